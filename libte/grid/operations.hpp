#pragma once

#include <algorithm>
#include <cstddef>

#include "libte/core/constants.hpp"
#include "libte/core/parallel.hpp"
#include "libte/grid/field.hpp"

namespace te {

/// A grid of value(column, row), computed on all threads.
template <class T = double, class Function>
BasicGrid<T> generate(const GridShape& shape, const Function& value,
                      const Progress& progress = {}) {
  BasicGrid<T> grid(shape);
  parallel_for(
      shape.rows,
      [&](int row) {
        for (int column = 0; column < shape.columns; ++column) {
          grid(column, row) = static_cast<T>(value(column, row));
        }
      },
      progress);
  return grid;
}

/// A grid of function(first[node], others[node]...). The others are grids or fields.
template <class Function, class First, class... Others>
Grid combine(const Function& function, const First& first, const Others&... others) {
  return generate(first.shape(), [&](int column, int row) {
    return function(first(column, row), others(column, row)...);
  });
}

template <class T>
BasicGrid<T> scaled(BasicGrid<T> grid, double factor) {
  for (T& value : grid) value = static_cast<T>(value * factor);
  return grid;
}

/// Statistics of the values that are not NaN.
struct Summary {
  std::size_t count = 0;
  double minimum = kNaN;
  double maximum = kNaN;
  double mean = kNaN;
  double deviation = kNaN;
};
Summary summarise(const Grid& grid);
Summary summarise(const Field& field);

/// Pearson's coefficient over the nodes where both grids have a value.
double correlation(const Grid& a, const Grid& b);

/// Whether one grid is a linear function of the other, but for rounding.
inline bool are_copies(const Grid& a, const Grid& b) {
  return square(correlation(a, b)) > 1 - 1e-7;
}

/// The value under which `share` of a grid's values lie, from at most 65,536 of them, evenly
/// spread.
double approximate_quantile(const FloatGrid& grid, double share);

/// The variance of the values in a square, `width` across, round each cell's centre.
FloatGrid local_variance(const Grid& grid, double width, int step_x, int step_y);

/// A rectangle of nodes.
struct NodeBox {
  int column = 0;
  int row = 0;
  int columns = 0;
  int rows = 0;
};
Grid crop(const Grid& grid, const NodeBox& box);

/// The nearest box of the same size that lies on a grid, which must be as large.
inline NodeBox moved_within(const NodeBox& box, const GridShape& shape) {
  return {std::clamp(box.column, 0, shape.columns - box.columns),
          std::clamp(box.row, 0, shape.rows - box.rows), box.columns, box.rows};
}

/// Subtracts the least-squares plane.
Grid without_plane(const Grid& grid);

/// The index that a line of `count` nodes, mirrored about both ends, has at `index`.
constexpr int mirrored_index(int index, int count) {
  const int folded = ((index % (2 * count)) + 2 * count) % (2 * count);
  return folded < count ? folded : 2 * count - 1 - folded;
}

}  // namespace te
