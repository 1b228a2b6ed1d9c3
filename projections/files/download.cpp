#include "projections/files/download.hpp"

#include <algorithm>
#include <chrono>
#include <exception>
#include <fstream>
#include <optional>
#include <thread>

#include "libte/core/require.hpp"
#include "projections/files/http.hpp"
#include "projections/files/sha256.hpp"
#include "projections/files/staged_file.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr int kTries = 3;
/// In seconds. A server that asks for a longer wait is given up.
constexpr double kLongestWait = 60;

struct Attempt {
  /// Empty if the file is in place.
  std::string failure;
  /// If another try may succeed: the seconds to wait before it.
  std::optional<double> wait;
};

Attempt refusal_in(const HttpAnswer& answer) {
  if (answer.status < 400)
    return {answer.failure, answer.status == 200 ? std::optional(0.0) : std::nullopt};
  const std::string failure = fmt::format("the server answered with status {}", answer.status);
  if (answer.status != 429 && answer.status != 503) return {failure};
  const double wait = std::max(answer.wait.value_or(2), 0.0);
  if (wait <= kLongestWait) return {failure, wait};
  return {fmt::format("{}, and asks for a wait of {:.0f} seconds", failure, wait)};
}

Attempt try_address(const std::string& address, const RemoteFile& file,
                    const std::filesystem::path& target, const std::string& user_agent,
                    const te::Progress& progress) {
  StagedFile staged(target);
  std::ofstream stream(staged.path(), std::ios::binary);
  std::uintmax_t bytes = 0;
  std::string start;
  std::exception_ptr stopped;
  const auto is_too_long = [&] { return file.bytes > 0 && bytes > file.bytes; };
  const HttpAnswer answer = http_get(address, user_agent, [&](std::string_view piece) {
    try {
      if (bytes == 0) start = piece.substr(0, 200);
      bytes += piece.size();
      progress.report(static_cast<double>(bytes) /
                      static_cast<double>(std::max({file.bytes, bytes, std::uintmax_t{1}})));
    } catch (...) {  // An exception must not pass through libcurl.
      stopped = std::current_exception();
    }
    return !stopped && !is_too_long() && stream.write(piece.data(), std::ssize(piece)).good();
  });
  if (stopped) std::rethrow_exception(stopped);
  stream.close();
  te::require(stream.good(), "'{}' could not be written: the disk may be full", target.string());
  if (!answer.failure.empty() && !is_too_long()) return refusal_in(answer);

  const std::string hash = sha256_of(staged.path());
  if (hash == file.sha256) {
    staged.commit();
    return {};
  }
  if (contains(lowercase(start), "html"))
    return {"the server sent a web page in place of the file, as a proxy's login page does"};
  return {fmt::format("its SHA-256 hash is {}, but must be {}, so it is not the published file",
                      hash, file.sha256)};
}

void pause_for(double seconds, const te::Progress& progress) {
  for (int tenth = 0; tenth < 10 * seconds; ++tenth) {
    progress.report(0);
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

}  // namespace

void download(const RemoteFile& file, const std::filesystem::path& target,
              const std::string& user_agent, const Feedback& feedback) {
  std::string failures;
  for (const std::string& address : file.addresses) {
    for (int tries = 1;; ++tries) {
      const Attempt attempt = try_address(address, file, target, user_agent, feedback.progress);
      if (attempt.failure.empty()) return;
      if (!attempt.wait || tries == kTries) {
        failures += fmt::format("  {}: {}\n", address, attempt.failure);
        break;
      }
      feedback.note(fmt::format("{}: {}. Temap tries again in {:.0f} s.", address, attempt.failure,
                                *attempt.wait));
      pause_for(*attempt.wait, feedback.progress);
    }
  }
  throw DownloadError(failures);
}

}  // namespace temap
