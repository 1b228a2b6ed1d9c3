#include "libte/grid/lattice.hpp"

#include <cmath>

namespace te {

Lattice Lattice::of_size(double size, const GridShape& nodes) {
  const auto step = [&](double spacing, int count) {
    return static_cast<int>(std::clamp(std::round(size / spacing), 1.0, 1.0 * count));
  };
  return {step(nodes.dx, nodes.columns), step(nodes.dy, nodes.rows)};
}

NodeBox Lattice::window(int column, int row, const GridShape& shape) const {
  const auto first = [](int cell, int step, int count) {
    return cell * step + static_cast<int>(std::floor((step - count) / 2.0));
  };
  return {first(column, step_x, shape.columns), first(row, step_y, shape.rows), shape.columns,
          shape.rows};
}

Grid Lattice::average(const Grid& grid) const {
  if (is_every_node()) return grid;
  return generate(cells(grid.shape()), [&](int column, int row) {
    double sum = 0;
    int count = 0;
    for (int j = row * step_y; j < (row + 1) * step_y; ++j) {
      for (int i = column * step_x; i < (column + 1) * step_x; ++i) {
        if (std::isnan(grid(i, j))) continue;
        sum += grid(i, j);
        ++count;
      }
    }
    return 2 * count >= step_x * step_y ? sum / count : kNaN;
  });
}

Field Lattice::average(const Field& field) const {
  return field.is_uniform() || is_every_node() ? field : Field(average(field.grid()));
}

Grid Lattice::centres(const Grid& grid) const {
  return generate(cells(grid.shape()), [&](int column, int row) {
    const int west = column * step_x + (step_x - 1) / 2, east = column * step_x + step_x / 2;
    const int south = row * step_y + (step_y - 1) / 2, north = row * step_y + step_y / 2;
    return (grid(west, south) + grid(east, south) + grid(west, north) + grid(east, north)) / 4;
  });
}

}  // namespace te
