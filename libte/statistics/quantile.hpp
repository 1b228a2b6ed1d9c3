#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace te {

/// The value of nearest rank. There must be at least one.
template <class T>
T nearest_quantile(std::vector<T> values, double share) {
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

inline double median(std::vector<double> values) {
  return nearest_quantile(std::move(values), 0.5);
}

}  // namespace te
