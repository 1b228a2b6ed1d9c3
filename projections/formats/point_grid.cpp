#include "projections/formats/point_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"

namespace temap {
namespace {

std::vector<double> distinct(const std::vector<Point>& points, double Point::*axis) {
  std::vector<double> values(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) values[i] = points[i].*axis;
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

std::vector<double> gaps_of(const std::vector<double>& values) {
  std::vector<double> gaps(values.size() - 1);
  for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = values[i + 1] - values[i];
  return gaps;
}

/// Joins coordinates that are one node's, written with different rounding.
std::vector<double> without_twins(const std::vector<double>& values) {
  std::vector<double> gaps = gaps_of(values);
  std::sort(gaps.begin(), gaps.end(), std::greater());
  // The usual gap is the median by length, which twins do not move; nor does one wide gap.
  double usual = 0, rest = (values.back() - values.front() - gaps.front()) / 2;
  for (std::size_t i = 1; i < gaps.size() && rest > 0; ++i) rest -= usual = gaps[i];
  std::vector<double> nodes{values.front()};
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] - values[i - 1] > 0.05 * usual) nodes.push_back(values[i]);
    if (values[i] - nodes.back() > 0.08 * usual) return values;
  }
  return nodes;
}

/// Puts back the rows or columns that a file leaves out, so that they become no-data.
std::vector<double> with_missing(const std::vector<double>& nodes, const std::string& name) {
  const std::vector<double> gaps = gaps_of(nodes);
  const double least = *std::min_element(gaps.begin(), gaps.end());
  double sum = 0, count = 0;
  for (const double gap : gaps) {
    sum += gap < 1.4 * least ? gap : 0;
    count += gap < 1.4 * least ? 1 : 0;
  }
  const double step = sum / count;
  const bool regular = 3 * count >= static_cast<double>(gaps.size()) &&
                       std::all_of(gaps.begin(), gaps.end(), [&](double gap) {
                         return std::abs(std::remainder(gap / step, 1)) < 0.15 + 0.003 * gap / step;
                       });
  std::vector<double> complete;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    // On an uneven axis, a gap is missing rows only if it is far wider than both its neighbours.
    const double beside = std::max(i > 0 ? gaps[i - 1] : 0, i + 1 < gaps.size() ? gaps[i + 1] : 0);
    const double pieces = regular ? std::round(gaps[i] / step)
                                  : (gaps[i] > 1.8 * beside ? std::round(gaps[i] / beside) : 1);
    te::require(static_cast<double>(complete.size()) + pieces <=
                    1e3 + 20.0 * static_cast<double>(nodes.size()),
                "the coordinates in '{}' jump from {:g} to {:g}, so it is not one grid", name,
                nodes[i], nodes[i + 1]);
    for (int n = 0; n < pieces; ++n) complete.push_back(nodes[i] + gaps[i] * n / pieces);
  }
  complete.push_back(nodes.back());
  return complete;
}

void join_turns(std::vector<Point>& points) {
  const std::vector<double> longitudes = distinct(points, &Point::x);
  if (longitudes.size() < 3 || longitudes.back() - longitudes.front() > 360.001) return;
  const std::vector<double> gaps = gaps_of(longitudes);
  const auto widest = std::max_element(gaps.begin(), gaps.end());
  const double usual =
      (longitudes.back() - longitudes.front() - *widest) / static_cast<double>(gaps.size() - 1);
  if (*widest < 1.5 * std::max(usual, 360 - (longitudes.back() - longitudes.front()))) return;
  const double last_to_move = longitudes[widest - gaps.begin()];
  for (Point& point : points) point.x += point.x <= last_to_move ? 360 : 0;
}

int nearest(const std::vector<double>& nodes, double value) {
  const auto above = std::lower_bound(nodes.begin() + 1, nodes.end() - 1, value);
  return static_cast<int>(above - nodes.begin()) - (value - *(above - 1) < *above - value ? 1 : 0);
}

}  // namespace

PointGrid::PointGrid(std::vector<Point> points, bool in_degrees, std::string name)
    : points_(std::move(points)), name_(std::move(name)) {
  if (in_degrees) join_turns(points_);
  x_ = distinct(points_, &Point::x);
  y_ = distinct(points_, &Point::y);
  te::require(x_.size() >= 2 && y_.size() >= 2, "'{}' is not a grid: its points lie on one line",
              name_);
  x_ = without_twins(x_);
  y_ = without_twins(y_);
  const auto require_grid = [&](double least_share) {
    const auto columns = static_cast<double>(x_.size()), rows = static_cast<double>(y_.size()),
               count = static_cast<double>(points_.size());
    te::require(count >= least_share * columns * rows && count > std::max(columns, rows),
                "the {} points of '{}' have {} different x and {} different y, so they are "
                "scattered and not a grid: run the grid algorithm on them first",
                count, name_, columns, rows);
    require_table_size(columns, rows, name_);
  };
  require_grid(0.1);
  x_ = with_missing(x_, name_);
  y_ = with_missing(y_, name_);
  require_grid(0.02);
}

Raster PointGrid::raster(const std::vector<double>& values, const Feedback& feedback) const {
  te::Grid grid({static_cast<int>(x_.size()), static_cast<int>(y_.size())}, te::kNaN);
  for (std::size_t i = 0; i < points_.size(); ++i) {
    double& node = grid(nearest(x_, points_[i].x), nearest(y_, points_[i].y));
    te::require(!(std::abs(node - values[i]) > 1e-6 * std::abs(node)),
                "'{}' gives both {:g} and {:g} at {:g}, {:g}: keep one value for each node", name_,
                node, values[i], points_[i].x, points_[i].y);
    if (std::isnan(node)) node = values[i];
  }
  if (points_.size() < grid.size())
    feedback.note(fmt::format("'{}' lists {} of its {} × {} nodes, and the rest are no-data.",
                              name_, points_.size(), x_.size(), y_.size()));
  return on_even_axes(std::move(grid), x_, y_, name_, feedback);
}

}  // namespace temap
