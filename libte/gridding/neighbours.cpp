#include "libte/gridding/neighbours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "libte/core/constants.hpp"

namespace te {
namespace {

double along(const Sample& sample, int axis) { return axis == 0 ? sample.x : sample.y; }

void arrange(std::span<Sample> range, int axis) {
  if (range.size() < 2) return;
  const std::size_t middle = range.size() / 2;
  std::nth_element(
      range.begin(), range.begin() + static_cast<std::ptrdiff_t>(middle), range.end(),
      [&](const Sample& a, const Sample& b) { return along(a, axis) < along(b, axis); });
  arrange(range.first(middle), 1 - axis);
  arrange(range.subspan(middle + 1), 1 - axis);
}

struct Search {
  /// `gap` is how far the place lies outside the range's box, along each axis.
  void visit(std::span<const Sample> range, int axis, std::array<double, 2> gap) {
    if (range.empty() || square(gap[0]) + square(gap[1]) >= nearest.back()) return;
    const std::size_t middle = range.size() / 2;
    double found = square(range[middle].x - place.x) + square(range[middle].y - place.y);
    for (double& best : nearest) found = found < best ? std::exchange(best, found) : found;
    const double beyond = along(place, axis) - along(range[middle], axis);
    const std::array sides{range.first(middle), range.subspan(middle + 1)};
    visit(sides[beyond < 0 ? 0 : 1], 1 - axis, gap);
    gap[axis] = beyond;
    visit(sides[beyond < 0 ? 1 : 0], 1 - axis, gap);
  }

  Sample place;
  /// Squares of distances, rising.
  std::vector<double> nearest;
};

}  // namespace

Neighbours::Neighbours(std::vector<Sample> samples)
    : tree_(std::move(samples)),
      least_{kInfinity, kInfinity, 0},
      greatest_{-kInfinity, -kInfinity, 0} {
  for (const Sample& own : tree_) {
    least_ = {std::min(least_.x, own.x), std::min(least_.y, own.y), 0};
    greatest_ = {std::max(greatest_.x, own.x), std::max(greatest_.y, own.y), 0};
  }
  arrange(tree_, 0);
}

double Neighbours::distance(double x, double y, int rank) const {
  Search search{{x, y, 0}, std::vector(rank, kInfinity)};
  search.visit(tree_, 0,
               {std::max({least_.x - x, x - greatest_.x, 0.0}),
                std::max({least_.y - y, y - greatest_.y, 0.0})});
  return std::sqrt(search.nearest.back());
}

}  // namespace te
