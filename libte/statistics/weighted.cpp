#include "libte/statistics/weighted.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <vector>

#include "libte/core/constants.hpp"

namespace te {
namespace {

/// A weight that is within this share of the total from a quantile's counts as reaching it.
constexpr double kQuantileTie = 1e-7;

/// Whole numbers that have the order of the floats.
std::uint32_t rank_of(float value) {
  std::uint32_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return std::signbit(value) ? ~bits : bits | 0x80000000U;
}

/// The least value at which the weight reaches this share of the total. It finds the high half of
/// that value's rank, and then the low half.
double value_reaching(const FloatGrid& values, const FloatGrid& weights, double share) {
  std::vector<double> sums(0x10000);
  std::vector<float> examples(sums.size());
  double wanted = 0;
  std::uint32_t found = 0;
  for (const bool is_high : {true, false}) {
    std::fill(sums.begin(), sums.end(), 0);
    for (std::size_t n = 0; n < values.size(); ++n) {
      const std::uint32_t rank = rank_of(values[n]), bin = is_high ? rank >> 16U : rank & 0xffffU;
      if (!(weights[n] > 0) || std::isnan(values[n]) || (!is_high && rank >> 16U != found))
        continue;
      sums[bin] += weights[n];
      examples[bin] = values[n];
    }
    const double total = std::accumulate(sums.begin(), sums.end(), 0.0);
    if (total == 0) return kNaN;
    if (is_high) wanted = share * total;
    double before = 0, reached = 0;
    for (std::uint32_t bin = 0; bin < sums.size() && (reached == 0 || reached < wanted); ++bin) {
      if (sums[bin] == 0) continue;
      found = bin;
      before = std::exchange(reached, reached + sums[bin]);
    }
    wanted -= before;
  }
  return examples[found];
}

}  // namespace

double weighted_quantile(const FloatGrid& values, const FloatGrid& weights, double share) {
  return (value_reaching(values, weights, share - kQuantileTie) +
          value_reaching(values, weights, share + kQuantileTie)) /
         2;
}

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
    return (static_cast<double>(at((share - kQuantileTie) * total)) +
            at((share + kQuantileTie) * total)) /
           2;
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
