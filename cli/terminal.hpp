#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "projections/feedback.hpp"

namespace temap {

/// Shows a run on standard error: notes, warnings and, on a terminal, a progress bar. Ctrl-C and
/// SIGTERM cancel the run, so that no partial file is left; a second one ends the process at once.
class Terminal {
 public:
  explicit Terminal(bool quiet);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  Feedback feedback();
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void draw(double fraction);
  void erase();

  bool quiet_;
  bool has_bar_;
  int percent_ = -1;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
};

}  // namespace temap
