#include "libte/statistics/weighted.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "libte/core/constants.hpp"

namespace te {

WeightedSample::Statistics WeightedSample::statistics() {
  if (entries_.empty()) return {0, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN};
  std::sort(entries_.begin(), entries_.end());
  std::vector<double> reached;
  double total = 0, sum = 0, squares = 0;
  for (const auto& [value, weight] : entries_) {
    reached.push_back(total += weight);
    sum += static_cast<double>(weight) * value;
  }
  for (const auto& [value, weight] : entries_) squares += weight * square(value - sum / total);
  const auto quantile = [&](double share) {
    const auto at = [&](double weight) {
      return entries_[std::lower_bound(reached.begin(), reached.end() - 1, weight) -
                      reached.begin()]
          .first;
    };
    return (static_cast<double>(at((share - 1e-7) * total)) + at((share + 1e-7) * total)) / 2;
  };
  return {total,
          sum / total,
          std::sqrt(squares / total),
          quantile(0.05),
          quantile(0.25),
          quantile(0.5),
          quantile(0.75),
          quantile(0.95),
          entries_.front().first,
          entries_.back().first};
}

}  // namespace te
