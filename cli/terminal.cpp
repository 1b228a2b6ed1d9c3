#include "terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>

namespace temap {
namespace {

std::atomic<bool> interrupted = false;

void interrupt(int number) {
  interrupted = true;
  std::signal(number, SIG_DFL);
}

}  // namespace

Terminal::Terminal(bool quiet) : quiet_(quiet), has_bar_(!quiet && isatty(STDERR_FILENO) != 0) {
  std::signal(SIGINT, interrupt);
  std::signal(SIGTERM, interrupt);
}

Terminal::~Terminal() { erase(); }

Feedback Terminal::feedback() {
  return {
      .progress = te::Progress([this](double fraction) {
        if (has_bar_) draw(fraction);
        return !interrupted;
      }),
      .note =
          [this](const std::string& text) {
            const std::scoped_lock lock(mutex_);
            erase();
            if (!quiet_) fmt::print(stderr, "{}\n", text);
          },
      .warn =
          [this](const std::string& text) {
            const std::scoped_lock lock(mutex_);
            erase();
            fmt::print(stderr, "warning: {}\n", text);
            warnings_.push_back(text);
          },
  };
}

void Terminal::draw(double fraction) {
  constexpr int kWidth = 40;
  const std::scoped_lock lock(mutex_);
  const int percent = static_cast<int>(100 * fraction);
  if (percent <= percent_) return;
  percent_ = percent;
  fmt::print(stderr, "\r[{:<{}}] {:3}%", std::string(percent * kWidth / 100, '#'), kWidth, percent);
}

void Terminal::erase() {
  if (percent_ >= 0) std::fputs("\r\033[K", stderr);
  percent_ = -1;
}

}  // namespace temap
