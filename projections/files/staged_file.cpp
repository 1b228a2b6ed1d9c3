#include "projections/files/staged_file.hpp"

#if defined(_WIN32)
#include <windows.h>
#else
#include <unistd.h>
#endif

#include <fstream>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"

namespace temap {

namespace fs = std::filesystem;

namespace {

#if defined(_WIN32)
/// Whether Windows gives this right to a file or folder, or else fails for another reason than
/// this.
bool is_not_stopped_by(DWORD reason, const fs::path& path, DWORD right) {
  HANDLE file =
      CreateFileW(path.c_str(), right, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  return file != INVALID_HANDLE_VALUE ? CloseHandle(file) != 0 : GetLastError() != reason;
}
bool can_write_in(const fs::path& folder) {
  return is_not_stopped_by(ERROR_ACCESS_DENIED, folder, FILE_ADD_FILE);
}
bool can_replace(const fs::path& path) {
  return is_not_stopped_by(ERROR_SHARING_VIOLATION, path, DELETE);
}
#else
bool can_write_in(const fs::path& folder) { return access(folder.c_str(), W_OK) == 0; }
bool can_replace(const fs::path& /*path*/) { return true; }
#endif

}  // namespace

StagedFile::StagedFile(fs::path final_path) : final_(std::move(final_path)) {
  require_replaceable(final_);
  // Random, since several machines may write into one folder.
  partial_ = final_.parent_path() / fmt::format(".temap-partial-{:08x}{}", std::random_device()(),
                                                final_.extension().string());
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  for (const char* suffix : {"", ".aux.xml", "-journal", "-wal", "-shm"})
    fs::remove(partial_.string() + suffix, ignored);
}

void StagedFile::commit() { fs::rename(partial_, final_); }

StagedFolder::StagedFolder(fs::path final_folder)
    : final_(std::move(final_folder)),
      partial_(final_ / fmt::format(".temap-partial-{:08x}", std::random_device()())),
      is_new_(!fs::exists(final_)) {
  require_folder_writable(final_);
  fs::create_directories(partial_);
}

StagedFolder::~StagedFolder() {
  std::error_code ignored;
  fs::remove_all(partial_, ignored);
  if (is_new_) fs::remove(final_, ignored);
}

void StagedFolder::require_replaceable() const {
  for (const fs::path& file : fs::directory_iterator(partial_))
    temap::require_replaceable(final_ / file.filename());
}

void StagedFolder::commit() {
  const std::vector<fs::path> files{fs::directory_iterator(partial_), fs::directory_iterator()};
  // An earlier raster's statistics and overviews would be shown in place of the new one's.
  for (const fs::path& file : files) {
    if (file.extension() == ".tif") remove_sidecars(final_ / file.filename());
  }
  for (const fs::path& file : files) fs::rename(file, final_ / file.filename());
}

void remove_sidecars(const fs::path& raster) {
  std::error_code ignored;
  for (const char* suffix : {".aux.xml", ".ovr", ".msk"})
    fs::remove(raster.string() + suffix, ignored);
}

void require_folder_writable(const fs::path& path) {
  std::error_code ignored;
  fs::path existing = fs::absolute(path);
  while (!fs::exists(existing, ignored) && existing.has_relative_path())
    existing = existing.parent_path();
  te::require(fs::is_directory(existing, ignored),
              "the folder '{}' cannot be made, since '{}' is a file: choose another name",
              path.string(), existing.string());
  te::require(can_write_in(existing),
              "the folder '{}' cannot be written: there is no permission to write in '{}'",
              path.string(), existing.string());
}

void require_writable(const fs::path& path) {
  std::error_code ignored;
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  te::require(fs::is_directory(folder, ignored),
              "'{}' cannot be written: the folder '{}' does not exist", path.string(),
              folder.string());
  te::require(!fs::exists(path, ignored) || fs::is_regular_file(path, ignored),
              "'{}' cannot be written: it is not an ordinary file", path.string());
  te::require(can_write_in(folder),
              "'{}' cannot be written: there is no permission to write in '{}'", path.string(),
              folder.string());
}

void require_replaceable(const fs::path& path) {
  require_writable(path);
  te::require(can_replace(path),
              "'{}' is open in another program: close it there, or remove its layers from QGIS, or "
              "choose another name",
              path.string());
}

void write_text_file(const fs::path& path, std::string_view text) {
  StagedFile staged(path);
  std::ofstream file(staged.path(), std::ios::binary);
  file << text;
  file.close();
  if (!file)
    throw std::runtime_error(
        fmt::format("'{}' could not be written: the disk may be full", path.string()));
  staged.commit();
}

}  // namespace temap
