#include "processing/catalogue/data_store.hpp"

#include <algorithm>
#include <cstdlib>

#include "libte/core/require.hpp"
#include "processing/framework/version.hpp"
#include "projections/files/download.hpp"
#include "projections/files/sha256.hpp"

namespace temap {
namespace {

namespace fs = std::filesystem;

fs::path folder_in_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

fs::path path_of(const fs::path& root, const DataSet& set, const DataSet::File& file) {
  return fs::absolute(root / set.folder / file.name).lexically_normal();
}

/// A damaged file in the cache counts as missing. Anywhere else it is the user's, and is refused.
bool is_in_place(const fs::path& root, const DataSet& set, const DataSet::File& file) {
  const fs::path path = path_of(root, set, file);
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return false;
  if (sha256_of(path) == file.sha256) return true;
  te::require(root == cache_folder(),
              "'{}' is not the published file of {}, since its SHA-256 hash is different. Move it "
              "away; or to use it as your own data, give its path in place of the name",
              path.string(), set.name);
  return false;
}

}  // namespace

fs::path cache_folder() {
  if (const fs::path own = folder_in_variable("XDG_CACHE_HOME"); own.is_absolute())
    return own / "temap";
#if defined(_WIN32)
  return folder_in_variable("LOCALAPPDATA") / "temap" / "cache";
#elif defined(__APPLE__)
  return folder_in_variable("HOME") / "Library" / "Caches" / "temap";
#else
  return folder_in_variable("HOME") / ".cache" / "temap";
#endif
}

std::optional<std::string> local_copy(const DataSet& set) {
  for (const fs::path& root : {folder_in_variable("TEMAP_DATA"), cache_folder()}) {
    if (!root.empty() &&
        std::all_of(set.files.begin(), set.files.end(),
                    [&](const DataSet::File& file) { return is_in_place(root, set, file); }))
      return path_of(root, set, set.files.front()).string();
  }
  return std::nullopt;
}

std::string fetch_into(const fs::path& root, const DataSet& set, const Feedback& feedback) {
  std::vector<DataSet::File> missing = set.files;
  std::erase_if(missing, [&](const DataSet::File& file) { return is_in_place(root, set, file); });
  const fs::path first = path_of(root, set, set.files.front()), folder = first.parent_path();
  if (missing.empty()) return first.string();
  feedback.note(fmt::format("Downloading {} ({}) into '{}': {} ({}). Its licence is {}.", set.name,
                            set.size(), folder.string(), set.title, set.credit,
                            set.licence.empty() ? "not stated" : set.licence));
  std::error_code error;
  fs::create_directories(folder, error);
  te::require<DownloadError>(
      !error,
      "the folder '{}' cannot be made ({}): set XDG_CACHE_HOME to one that you can write in",
      folder.string(), error.message());
  const int count = static_cast<int>(missing.size());
  for (int n = 0; n < count; ++n) {
    RemoteFile remote{set.addresses, missing[n].bytes, missing[n].sha256};
    for (std::string& address : remote.addresses) address += "/" + missing[n].name;
    try {
      download(remote, path_of(root, set, missing[n]), std::string("temap/") + version(),
               {feedback.progress.step(n, count), feedback.note, feedback.warn});
    } catch (const DownloadError& failures) {
      std::string addresses;
      for (int rest = n; rest < count; ++rest)
        addresses += fmt::format(" {}/{}", set.addresses.at(0), missing[rest].name);
      throw DownloadError(fmt::format(
          "{} could not be downloaded.\n{}Check the network and the proxy. Or get{} in another "
          "way, and put {} into the folder '{}'",
          set.name, failures.what(), addresses, n + 1 < count ? "them" : "it", folder.string()));
    }
  }
  return first.string();
}

std::string fetch(const DataSet& set, const Feedback& feedback) {
  const std::optional<std::string> path = local_copy(set);
  return path ? *path : fetch_into(cache_folder(), set, feedback);
}

bool remove_from(const fs::path& root, const DataSet& set) {
  bool had_any = false;
  for (const DataSet::File& file : set.files) {
    // Outside the cache, this refuses to delete a file that is the user's own.
    is_in_place(root, set, file);
    std::error_code error;
    had_any = fs::remove(path_of(root, set, file), error) || had_any;
    te::require(!error, "'{}' cannot be removed: {}", path_of(root, set, file).string(),
                error.message());
  }
  return had_any;
}

}  // namespace temap
