#include "libte/conditions/conditions.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"
#include "libte/plate/crust_values.hpp"

namespace te {

void Conditions::set_edges(const Coverage& coverage, const Lattice& lattice, int first, int row,
                           int count) {
  const GridShape& shape = coverage.shape();
  for (int lane = 0; lane < kLanes; ++lane) {
    const double x = (first + std::min(lane, count - 1) + 0.5) * lattice.step_x,
                 y = (row + 0.5) * lattice.step_y;
    std::array<double, 4> distances{x * shape.dx, (shape.columns - x) * shape.dx, y * shape.dy,
                                    (shape.rows - y) * shape.dy};
    if (!coverage.is_complete())
      *std::min_element(distances.begin(), distances.end()) =
          coverage.edge_distance(static_cast<int>(x), static_cast<int>(y));
    for (std::size_t side = 0; side < 4; ++side)
      edges[side][lane] = static_cast<float>(distances[side]);
  }
}

void Conditions::set_places(const GridShape& cells, int first, int row, int count) {
  for (int lane = 0; lane < kLanes; ++lane)
    east[lane] = static_cast<float>((first + std::min(lane, count - 1) + 0.5) * cells.dx);
  north = broadcast((row + 0.5) * cells.dy);
}

ConditionMap::ConditionMap(const Survey& survey, const Lattice& lattice, const Field& shortest)
    : elasticity_(survey.elasticity),
      height_(survey.height),
      reduction_density_(survey.reduction_density),
      radius_(survey.radius) {
  const auto on_cells = [&](const Field& field) {
    require(field.is_uniform() || field.grid().shape() == survey.bouguer.shape(),
            "the map scale and the crust must be on the grid of the data");
    return lattice.average(field);
  };
  const auto of_crust = [&](const Field& field) {
    crust_is_uniform_ = crust_is_uniform_ && field.is_uniform();
    return on_cells(field);
  };
  crust_ = transformed<Field>(survey.crust, of_crust);
  flooding_density_ = of_crust(survey.flooding_density);

  const GridShape cells =
      crust_is_uniform_ ? GridShape{1, 1} : lattice.cells(survey.bouguer.shape());
  Crust crust;
  for (int row = 0; row < cells.rows; ++row) {
    for (int column = 0; column < cells.columns; ++column) {
      set_crust(column, row, crust);
      validate(crust);
    }
  }
  map_scale_ = on_cells(survey.map_scale);
  shortest_ = on_cells(shortest);
}

void ConditionMap::set_crust(int column, int row, Crust& crust) const {
  assign(
      crust_, [&](const Field& field) { return field(column, row); }, crust);
  crust.fluid_density += flooding_density_(column, row);
}

void ConditionMap::set_block(int first, int row, int count, Conditions& block) const {
  Crust crust;
  Column<double> own;
  Column<Lanes>& column = block.column;
  column.interfaces.resize(crust_.layers.size());
  for (int lane = 0; lane < kLanes; ++lane) {
    const int at = first + std::min(lane, count - 1);
    const auto set = [lane](Lanes& lanes, double value) {
      lanes[lane] = static_cast<float>(value);
    };
    if (lane == 0 || !crust_is_uniform_) {
      set_crust(at, row, crust);
      set_column(crust, elasticity_, height_, own, radius_);
      column.shell = own.shell;
    }
    set(column.flexural_length, own.flexural_length);
    set(column.gravitation, own.gravitation);
    set(column.buoyancy, own.buoyancy);
    set(column.surface_depth, own.surface_depth);
    set(column.load_depth, own.load_depth);
    for (std::size_t n = 0; n < own.interfaces.size(); ++n) {
      set(column.interfaces[n].contrast, own.interfaces[n].contrast);
      set(column.interfaces[n].depth, own.interfaces[n].depth);
    }
    // Equivalent topography is the sea floor's relief times Δρ₀ over the rock's density, so the
    // same mass, and the same gravity, stands for fewer metres of it.
    const double rock = crust.layers.front().density, fluid = crust.fluid_density;
    set(block.slab, kSlab * (rock - crust_.fluid_density) / kMilligal);
    set(block.bouguer_density, (reduction_density_ - fluid) / (rock - fluid));
    set(block.moho_depth, crust.layers.back().base_depth);
    set(block.top_density, rock);
    set(block.top_contrast, rock - fluid);
    set(block.shortest, shortest_(at, row));
    set(block.map_scale, map_scale_(at, row));
  }
}

}  // namespace te
