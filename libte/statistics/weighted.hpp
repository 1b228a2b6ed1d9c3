#pragma once

#include <utility>
#include <vector>

#include "libte/grid/grid.hpp"

namespace te {

/// A sample whose values have weights, such as areas.
class WeightedSample {
 public:
  void add(float value, float weight) { entries_.emplace_back(value, weight); }
  void add(const WeightedSample& other) {
    entries_.insert(entries_.end(), other.entries_.begin(), other.entries_.end());
  }

  /// All NaN for an empty sample.
  struct Statistics {
    double weight = 0;
    double mean, deviation;
    /// Each is the value at which the weight reaches that share, or the middle of the two that it
    /// falls between.
    double q05, q25, median, q75, q95;
    double minimum, maximum;
  };

  Statistics statistics();

 private:
  std::vector<std::pair<float, float>> entries_;
};

/// The quantile that WeightedSample gives, without a copy or a sort of the values. Values that are
/// NaN are left out. NaN if none with a positive weight remains.
double weighted_quantile(const FloatGrid& values, const FloatGrid& weights, double share);

}  // namespace te
