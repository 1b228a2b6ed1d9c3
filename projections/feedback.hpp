#pragma once

#include <functional>
#include <string>

#include "libte/core/progress.hpp"

namespace temap {

/// Where a run tells its user what it is doing.
struct Feedback {
  using Sink = std::function<void(const std::string&)>;

  te::Progress progress;
  Sink note = [](const std::string&) {};
  Sink warn = [](const std::string&) {};

  Feedback part(double from, double to) const { return {progress.part(from, to), note, warn}; }
};

}  // namespace temap
