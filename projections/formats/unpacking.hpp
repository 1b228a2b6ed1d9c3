#pragma once

#include <filesystem>
#include <memory>
#include <string>

namespace temap {

/// A compressed file or an archive, unpacked into a temporary folder that goes when this does.
class Unpacked {
 public:
  enum class Content { raster, vector };

  /// Null unless the file is packed by gzip, bzip2, xz, zstd, compress, zip or tar. While one
  /// lives, the same file is not unpacked again. Throws InputError if it is damaged, or does not
  /// hold exactly one dataset.
  static std::shared_ptr<const Unpacked> of(const std::string& path, Content content);

  Unpacked(const std::string& path, Content content);
  Unpacked(const Unpacked&) = delete;
  Unpacked& operator=(const Unpacked&) = delete;
  ~Unpacked();

  /// Of the dataset, with its sidecars beside it.
  const std::string& path() const { return path_; }

 private:
  std::filesystem::path folder_;
  std::string path_;
};

}  // namespace temap
