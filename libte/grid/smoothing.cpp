#include "libte/grid/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "libte/grid/operations.hpp"

namespace te {
namespace {

/// Convolves each row with a Gaussian and transposes, so that two calls do both axes.
Grid blurred_and_turned(const Grid& grid, double deviation) {
  const GridShape& shape = grid.shape();
  const int reach = static_cast<int>(std::min(3 * deviation / shape.dx, shape.columns - 1.0));
  std::vector<double> weights(reach + 1);
  for (int n = 0; n <= reach; ++n) weights[n] = std::exp(-square(n * shape.dx / deviation) / 2);
  return generate({shape.rows, shape.columns, shape.dy, shape.dx}, [&](int row, int column) {
    double sum = 0;
    for (int n = std::max(column - reach, 0); n <= std::min(column + reach, shape.columns - 1); ++n)
      sum += weights[std::abs(n - column)] * grid(n, row);
    return sum;
  });
}

}  // namespace

Grid blurred(const Grid& grid, double deviation) {
  const auto sums = [&](const auto& value) {
    return blurred_and_turned(blurred_and_turned(combine(value, grid), deviation), deviation);
  };
  return combine([](double sum, double weight) { return weight > 0 ? sum / weight : kNaN; },
                 sums([](double value) { return std::isnan(value) ? 0 : value; }),
                 sums([](double value) { return std::isnan(value) ? 0.0 : 1.0; }));
}

double between_cells(const Grid& cells, const Lattice& lattice, double east, double north) {
  const double x = std::clamp(east / lattice.step_x - 0.5, 0.0, cells.columns() - 1.0),
               y = std::clamp(north / lattice.step_y - 0.5, 0.0, cells.rows() - 1.0);
  const int column = static_cast<int>(x), row = static_cast<int>(y),
            next = std::min(column + 1, cells.columns() - 1);
  const auto along = [&](int at) {
    return cells(column, at) + (x - column) * (cells(next, at) - cells(column, at));
  };
  return along(row) + (y - row) * (along(std::min(row + 1, cells.rows() - 1)) - along(row));
}

Grid on_nodes(const Grid& cells, const Lattice& lattice, const GridShape& nodes) {
  return generate(nodes, [&](int column, int row) {
    return between_cells(cells, lattice, column + 0.5, row + 0.5);
  });
}

}  // namespace te
