#include "libte/grid/holes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/grid/operations.hpp"

namespace te {
namespace {

bool has_holes(const Grid& grid) {
  return std::any_of(grid.begin(), grid.end(), [](double value) { return std::isnan(value); });
}

Grid halved(const Grid& grid) {
  const GridShape& shape = grid.shape();
  return generate({(shape.columns + 1) / 2, (shape.rows + 1) / 2, 2 * shape.dx, 2 * shape.dy},
                  [&](int column, int row) {
                    double sum = 0;
                    int count = 0;
                    for (int j = 2 * row; j < std::min(2 * row + 2, shape.rows); ++j) {
                      for (int i = 2 * column; i < std::min(2 * column + 2, shape.columns); ++i) {
                        if (std::isnan(grid(i, j))) continue;
                        sum += grid(i, j);
                        ++count;
                      }
                    }
                    return count > 0 ? sum / count : kNaN;
                  });
}

using States = BasicGrid<Coverage::State>;

void flood_from_border(States& states) {
  std::vector<std::pair<int, int>> front;
  const auto visit = [&](int column, int row) {
    if (column < 0 || row < 0 || column >= states.columns() || row >= states.rows()) return;
    if (states(column, row) != Coverage::State::hole) return;
    states(column, row) = Coverage::State::outside;
    front.emplace_back(column, row);
  };
  for (int column = 0; column < states.columns(); ++column) {
    visit(column, 0);
    visit(column, states.rows() - 1);
  }
  for (int row = 0; row < states.rows(); ++row) {
    visit(0, row);
    visit(states.columns() - 1, row);
  }
  while (!front.empty()) {
    const auto [column, row] = front.back();
    front.pop_back();
    visit(column - 1, row);
    visit(column + 1, row);
    visit(column, row - 1);
    visit(column, row + 1);
  }
}

}  // namespace

FloatGrid distance_from_zeros(FloatGrid distance) {
  const GridShape& shape = distance.shape();
  for (float& value : distance) value = value == 0 ? 0 : static_cast<float>(kInfinity);
  const double diagonal = std::hypot(shape.dx, shape.dy);
  for (const int way : {1, -1}) {
    for (int j = 0; j < shape.rows; ++j) {
      for (int i = 0; i < shape.columns; ++i) {
        const int column = way > 0 ? i : shape.columns - 1 - i;
        const int row = way > 0 ? j : shape.rows - 1 - j;
        double best = distance(column, row);
        if (i > 0) best = std::min(best, distance(column - way, row) + shape.dx);
        if (j > 0) {
          best = std::min(best, distance(column, row - way) + shape.dy);
          if (i > 0) best = std::min(best, distance(column - way, row - way) + diagonal);
          if (i + 1 < shape.columns)
            best = std::min(best, distance(column + way, row - way) + diagonal);
        }
        distance(column, row) = static_cast<float>(best);
      }
    }
  }
  return distance;
}

Grid fill_holes(Grid grid, const Progress& progress) {
  if (!has_holes(grid)) return grid;
  require(grid.size() > 1, "a grid with no data at all cannot be filled");

  // The filled half-size grid is the first guess, which relaxation then smooths.
  const Grid coarse = fill_holes(halved(grid), progress.part(0, 0.25));
  std::vector<std::pair<int, int>> holes;
  for (int row = 0; row < grid.rows(); ++row) {
    for (int column = 0; column < grid.columns(); ++column) {
      if (!std::isnan(grid(column, row))) continue;
      grid(column, row) = coarse(column / 2, row / 2);
      holes.emplace_back(column, row);
    }
  }
  // Red and black nodes alternate, so that a sweep has no preferred direction.
  std::stable_partition(holes.begin(), holes.end(),
                        [](const auto& node) { return (node.first + node.second) % 2 == 0; });
  const double along_x = 0.5 / (1 + square(grid.shape().dx / grid.shape().dy));
  const double along_y = 0.5 - along_x;
  const int east = grid.columns() - 1, north = grid.rows() - 1;
  constexpr int kSweeps = 24;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const auto& [i, j] : holes) {
      grid(i, j) = along_x * (grid(std::max(i - 1, 0), j) + grid(std::min(i + 1, east), j)) +
                   along_y * (grid(i, std::max(j - 1, 0)) + grid(i, std::min(j + 1, north)));
    }
    progress.report(0.25 + 0.75 * sweep / kSweeps);
  }
  return grid;
}

Coverage::Coverage(const Grid& first, const Grid& second) : shape_(first.shape()) {
  if (!has_holes(first) && !has_holes(second)) return;
  states_ = generate<State>(shape_, [&](int column, int row) {
    return std::isnan(first(column, row) + second(column, row)) ? State::hole : State::data;
  });
  flood_from_border(states_);
  outside_distance_ = distance_from_zeros(generate<float>(
      shape_, [&](int column, int row) { return states_(column, row) != State::outside; }));
  missing_sums_ = BasicGrid<std::int32_t>({shape_.columns + 1, shape_.rows + 1});
  for (int row = 0; row < shape_.rows; ++row) {
    std::int32_t in_row = 0;
    for (int column = 0; column < shape_.columns; ++column) {
      in_row += states_(column, row) == State::data ? 0 : 1;
      missing_sums_(column + 1, row + 1) = missing_sums_(column + 1, row) + in_row;
    }
  }
}

double Coverage::edge_distance(int column, int row) const {
  const double border = std::min((std::min(column, shape_.columns - 1 - column) + 0.5) * shape_.dx,
                                 (std::min(row, shape_.rows - 1 - row) + 0.5) * shape_.dy);
  return is_complete() ? border : std::min<double>(border, outside_distance_(column, row));
}

double Coverage::missing_share(int column, int row, double half_width) const {
  if (is_complete()) return 0;
  const int reach_x = static_cast<int>(std::min<double>(half_width / shape_.dx, shape_.columns));
  const int reach_y = static_cast<int>(std::min<double>(half_width / shape_.dy, shape_.rows));
  const int west = std::max(column - reach_x, 0),
            east = std::min(column + reach_x + 1, shape_.columns);
  const int south = std::max(row - reach_y, 0), north = std::min(row + reach_y + 1, shape_.rows);
  const double missing = missing_sums_(east, north) - missing_sums_(west, north) -
                         missing_sums_(east, south) + missing_sums_(west, south);
  return missing / (east - west) / (north - south);
}

}  // namespace te
