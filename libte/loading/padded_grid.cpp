#include "libte/loading/padded_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "libte/grid/fft.hpp"

namespace te {

PaddedGrid::PaddedGrid(const GridShape& map, Lattice lattice, double gap)
    : map_(map), lattice_(lattice), shape_(lattice.cells(map)) {
  const auto pad = [&](int& cells, double spacing) {
    const double wanted = cells + 4 + gap / spacing;
    require(wanted < 1e6,
            "the plate bends for {:.0f} km, which is too far for nodes {:g} km apart: choose a "
            "larger spacing",
            gap / kKm, spacing / kKm);
    const int inner = std::exchange(cells, 2 * fast_length(static_cast<int>(wanted / 2) + 1));
    return (cells - inner) / 2;
  };
  margin_x_ = pad(shape_.columns, shape_.dx);
  margin_y_ = pad(shape_.rows, shape_.dy);
}

PaddedGrid::Between PaddedGrid::between(int node, int step, int margin) {
  const double place = (node + 0.5) / step - 0.5 + margin;
  return {static_cast<int>(place), place - std::floor(place)};
}

Field PaddedGrid::continued(const Field& field) const {
  if (field.is_uniform()) return field;
  const auto nearest = [](int cell, int step, int nodes) {
    return std::clamp(cell * step + step / 2, 0, nodes - 1);
  };
  return generate(shape_, [&](int column, int row) {
    return field(nearest(column - margin_x_, lattice_.step_x, map_.columns),
                 nearest(row - margin_y_, lattice_.step_y, map_.rows));
  });
}

Grid PaddedGrid::spread(const Grid& values) const {
  Grid sums(shape_);
  for (int row = 0; row < map_.rows; ++row) {
    const auto [y, north] = between(row, lattice_.step_y, margin_y_);
    for (int column = 0; column < map_.columns; ++column) {
      const auto [x, east] = between(column, lattice_.step_x, margin_x_);
      const double value = values(column, row) / lattice_.step_x / lattice_.step_y;
      sums(x, y) += value * (1 - east) * (1 - north);
      sums(x + 1, y) += value * east * (1 - north);
      sums(x, y + 1) += value * (1 - east) * north;
      sums(x + 1, y + 1) += value * east * north;
    }
  }
  return sums;
}

Grid PaddedGrid::on_map(const Grid& values) const {
  return generate(map_, [&](int column, int row) {
    const auto [x, east] = between(column, lattice_.step_x, margin_x_);
    const auto [y, north] = between(row, lattice_.step_y, margin_y_);
    return std::lerp(std::lerp(values(x, y), values(x + 1, y), east),
                     std::lerp(values(x, y + 1), values(x + 1, y + 1), east), north);
  });
}

double PaddedGrid::sharpening(double kx, double ky) const {
  return 1 + (square(kx) * (square(shape_.dx) - square(map_.dx)) +
              square(ky) * (square(shape_.dy) - square(map_.dy))) /
                 6;
}

}  // namespace te
