#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "libte/core/error.hpp"

namespace te {

/// Reports how far a computation has come, and lets the caller stop it.
class Progress {
 public:
  /// Receives the fraction done and returns false to cancel. Several threads call it at once.
  using Listener = std::function<bool(double)>;

  Progress() = default;
  explicit Progress(Listener listener)
      : listener_(std::make_shared<Listener>(std::move(listener))) {}

  /// The stretch of this progress that a sub-task fills.
  Progress part(double from, double to) const {
    Progress stretch = *this;
    stretch.start_ = start_ + from * span_;
    stretch.span_ = (to - from) * span_;
    return stretch;
  }

  /// The index-th of `count` equal stretches.
  Progress step(int index, int count) const {
    return part(static_cast<double>(index) / count, (index + 1.0) / count);
  }

  /// Throws Cancelled if the listener says so.
  void report(double fraction) const {
    if (listener_ && !(*listener_)(start_ + fraction * span_)) throw Cancelled();
  }

 private:
  std::shared_ptr<Listener> listener_;
  double start_ = 0;
  double span_ = 1;
};

}  // namespace te
