#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "libte/core/error.hpp"
#include "projections/feedback.hpp"

namespace temap {

/// No address gave the file. The message has a line for each address, with the reason.
class DownloadError : public te::InputError {
 public:
  using te::InputError::InputError;
};

struct RemoteFile {
  /// Each gives the same file. They are tried in this order.
  std::vector<std::string> addresses;
  /// 0 if it is not known.
  std::uintmax_t bytes = 0;
  std::string sha256;
};

/// The file appears at `target` only when it is whole and has the right hash, so two processes can
/// download it at once. An address that is busy, or that cuts the connection, is tried three times.
/// Throws DownloadError if every address fails, and InputError if the file cannot be written.
void download(const RemoteFile& file, const std::filesystem::path& target,
              const std::string& user_agent, const Feedback& feedback);

}  // namespace temap
