#include "system.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <thread>

#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cstdlib>
#include <filesystem>

#include "projections/files/gdal_data.hpp"

extern "C" int __wgetmainargs(int* count, wchar_t*** words, wchar_t*** environment, int expand,
                              void* settings);
#else
#include <sys/stat.h>
#include <unistd.h>
#endif
#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace temap {
namespace {

std::atomic<bool> cancelled = false;

void interrupt(int number) {
  cancelled = true;
  std::signal(number, SIG_DFL);
}

}  // namespace

void cancel() { cancelled = true; }
bool is_cancelled() { return cancelled; }

void cancel_on_signals() {
  std::signal(SIGINT, interrupt);
  std::signal(SIGTERM, interrupt);
}

#if defined(_WIN32)

std::vector<std::string> start_process(int /*count*/, char** /*words*/) {
  for (FILE* stream : {stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  static const UINT code_page = GetConsoleOutputCP();
  SetConsoleOutputCP(CP_UTF8);
  std::atexit([] { SetConsoleOutputCP(code_page); });

  std::wstring own(32768, 0);
  own.resize(GetModuleFileNameW(nullptr, own.data(), static_cast<DWORD>(own.size())));
  use_packaged_data((std::filesystem::path(own).parent_path() / "share").string());
  _putenv("PROJ_SKIP_READ_USER_WRITABLE_DIRECTORY=YES");

  int count = 0, settings = 0;
  wchar_t **wide = nullptr, **environment = nullptr;
  __wgetmainargs(&count, &wide, &environment, 0, &settings);
  std::vector<std::string> words;
  for (int n = 1; n < count; ++n) words.push_back(std::filesystem::path(wide[n]).string());
  return words;
}

void cancel_on_input() {
  HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
  if (GetFileType(input) != FILE_TYPE_PIPE) return;
  std::thread([input] {
    char byte = 0;
    DWORD count = 0;
    if (ReadFile(input, &byte, 1, &count, nullptr) != 0 && count > 0) cancel();
  }).detach();
}

bool errors_go_to_a_terminal() {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0;
}

#else

std::vector<std::string> start_process(int count, char** words) {
#if defined(__GLIBC__)
  // Grids are made and freed often, and fresh pages for each would cost a third of some runs.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
  // A write past the limit on a file's size then fails as on a full disk, and is cleaned up.
  std::signal(SIGXFSZ, SIG_IGN);
  return {words + 1, words + count};
}

void cancel_on_input() {
  std::signal(SIGPIPE, SIG_IGN);
  struct stat input {};
  if (fstat(STDIN_FILENO, &input) != 0 || !(S_ISFIFO(input.st_mode) || S_ISSOCK(input.st_mode)))
    return;
  std::thread([] {
    char byte = 0;
    if (read(STDIN_FILENO, &byte, 1) > 0) cancel();
  }).detach();
}

bool errors_go_to_a_terminal() { return isatty(STDERR_FILENO) != 0; }

#endif

}  // namespace temap
