#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace temap {

/// A file that is written beside its final name and renamed when whole, so that a failure or a
/// cancel leaves an earlier file as it was.
class StagedFile {
 public:
  explicit StagedFile(std::filesystem::path final_path);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  /// Removes the partial file, unless it was committed.
  ~StagedFile();

  /// Where to write. It has the final name's extension.
  std::string path() const { return partial_.string(); }
  void commit();

 private:
  std::filesystem::path final_;
  std::filesystem::path partial_;
};

/// The same for several files of one folder: none is replaced until all are whole. The folder's
/// other files are never touched.
class StagedFolder {
 public:
  /// Makes the folder if it is missing.
  explicit StagedFolder(std::filesystem::path final_folder);
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  /// Removes what was not committed, and the folder too if this made it and it is empty.
  ~StagedFolder();

  /// Where to write the file of this name.
  std::string path(const std::string& name) const { return (partial_ / name).string(); }
  /// Throws InputError if commit() could not replace one of the earlier files.
  void require_replaceable() const;
  void commit();

 private:
  std::filesystem::path final_;
  std::filesystem::path partial_;
  bool is_new_;
};

/// Throws InputError unless `path` is a folder that can be written in, or one can be made there.
void require_folder_writable(const std::filesystem::path& path);

/// Throws InputError unless a file can be made at `path`.
void require_writable(const std::filesystem::path& path);

/// The same, and also if another program holds the file, which on Windows stops its being replaced.
void require_replaceable(const std::filesystem::path& path);

/// Removes the statistics, overviews and mask that GDAL may keep beside a raster.
void remove_sidecars(const std::filesystem::path& raster);

void write_text_file(const std::filesystem::path& path, std::string_view text);

}  // namespace temap
