#include "libte/inversion/sites.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/parallel.hpp"
#include "libte/core/require.hpp"

namespace te {

TE_VECTORISED PlateTerms Sites::terms(const Lanes& true_wavenumber) const {
  PlateTerms terms;
  Lanes size{};
  TE_EACH_LANE (i) terms.interfaces[i] = 0;
  for (const Interface& interface : interfaces) {
    TE_EACH_LANE (i) {
      const float part =
          interface.contrast[i] * lane_exp(-lesser(true_wavenumber[i] * interface.depth[i], 60));
      terms.interfaces[i] += part;
      size[i] += std::abs(part);
    }
  }
  TE_EACH_LANE (i) {
    const float k = true_wavenumber[i];
    const float load = lane_exp(-lesser(k * load_depth[i], 60));
    terms.wavenumber[i] = k;
    terms.stiffness[i] = square(square(k * flexural_length[i]));
    terms.buoyancy[i] = buoyancy[i];
    terms.surface[i] = lane_exp(-k * surface_depth[i]);
    terms.gain[i] = greater(load, size[i]);
    terms.interfaces[i] /= terms.gain[i];
    terms.load[i] = load / terms.gain[i];
  }
  return terms;
}

PlateTerms Sites::terms_on_map(double map_wavenumber) const {
  Lanes wavenumber;
  TE_EACH_LANE (i) wavenumber[i] = map_scale[i] * static_cast<float>(map_wavenumber);
  return terms(wavenumber);
}

TE_VECTORISED Lanes Sites::transition_wavelength(const Lanes& log_thickness,
                                                 const Lanes& load_ratio) const {
  // Bisect ln(k·flexural length), which the load ratio and the crust move by less than ±3.
  Lanes position{}, unit, cube, wavenumber;
  TE_EACH_LANE (i) {
    unit[i] = lane_exp(-0.75F * log_thickness[i]) / flexural_length[i];
    cube[i] = lane_exp(3 * log_thickness[i]);
  }
  float step = 2;
  for (int halving = 0; halving < 15; ++halving, step /= 2) {
    TE_EACH_LANE (i) wavenumber[i] = unit[i] * lane_exp(position[i]);
    const PlateTerms at = terms(wavenumber);
    TE_EACH_LANE (i) {
      const LaneResponse response(at, i, compliance(at, i, cube[i]));
      position[i] +=
          response.moments(square(load_ratio[i]), 1).squared_coherency() > 0.5F ? step : -step;
    }
  }
  Lanes wavelength;
  TE_EACH_LANE (i) wavelength[i] = static_cast<float>(2 * kPi) / (unit[i] * lane_exp(position[i]));
  return wavelength;
}

void Sites::set_edges(const Coverage& coverage, const Lattice& lattice, int column, int row,
                      int count) {
  const GridShape& shape = coverage.shape();
  for (int lane = 0; lane < kLanes; ++lane) {
    const double x = (column + std::min(lane, count - 1) + 0.5) * lattice.step_x,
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

SiteMap::SiteMap(const Survey& survey, const Lattice& lattice, const Field& shortest)
    : crust_(survey.crust),
      elasticity_(survey.elasticity),
      height_(survey.height),
      reduction_density_(survey.reduction_density) {
  bool uniform = true;
  const auto on_cells = [&](const Field& field) {
    require(field.is_uniform() || field.grid().shape() == survey.bouguer.shape(),
            "the map scale and the crust must be on the grid of the data");
    uniform = uniform && field.is_uniform();
    return lattice.average(field);
  };
  for (auto& layer : crust_.layers) layer = {on_cells(layer.density), on_cells(layer.base_depth)};
  crust_.mantle_density = on_cells(crust_.mantle_density);
  crust_.water_depth = on_cells(crust_.water_depth);
  if (crust_.load_depth) crust_.load_depth = on_cells(*crust_.load_depth);
  flooding_density_ = on_cells(survey.flooding_density);

  const GridShape cells = uniform ? GridShape{1, 1} : lattice.cells(survey.bouguer.shape());
  for (int row = 0; row < cells.rows; ++row) {
    for (int column = 0; column < cells.columns; ++column) validate(crust_at(column, row));
  }
  map_scale_ = on_cells(survey.map_scale);
  shortest_ = on_cells(shortest);
}

Crust SiteMap::crust_at(int column, int row) const {
  Crust crust{.layers = {},
              .mantle_density = crust_.mantle_density(column, row),
              .fluid_density = crust_.fluid_density + flooding_density_(column, row),
              .water_depth = crust_.water_depth(column, row)};
  for (const auto& layer : crust_.layers)
    crust.layers.push_back({layer.density(column, row), layer.base_depth(column, row)});
  if (crust_.load_depth) crust.load_depth = (*crust_.load_depth)(column, row);
  return crust;
}

Sites SiteMap::block(int column, int row, int count) const {
  const auto& layers = crust_.layers;
  const Field& load_depth = crust_.load_depth ? *crust_.load_depth : layers.back().base_depth;
  const double rigidity = elasticity_.rigidity(kKm);
  Sites sites;
  sites.interfaces.resize(layers.size());
  for (int lane = 0; lane < kLanes; ++lane) {
    const int at = column + std::min(lane, count - 1);
    const auto set = [lane](Lanes& lanes, double value) {
      lanes[lane] = static_cast<float>(value);
    };
    // Equivalent topography is the sea floor's relief times Δρ₀ over the rock's density, so the
    // same mass, and the same gravity, stands for fewer metres of it.
    const double rock = layers.front().density(at, row),
                 fluid = crust_.fluid_density + flooding_density_(at, row), top = rock - fluid;
    set(sites.shortest, shortest_(at, row));
    set(sites.map_scale, map_scale_(at, row));
    set(sites.slab, kSlab * (rock - crust_.fluid_density) / kMilligal);
    set(sites.reduction, (reduction_density_ - fluid) / top);
    set(sites.flexural_length,
        std::sqrt(std::sqrt(rigidity / (elasticity_.surface_gravity * top))));
    set(sites.buoyancy, (crust_.mantle_density(at, row) - fluid) / top);
    set(sites.surface_depth, crust_.water_depth(at, row) + height_);
    set(sites.load_depth, load_depth(at, row) + height_);
    for (std::size_t n = 0; n < layers.size(); ++n) {
      const Field& below = n + 1 < layers.size() ? layers[n + 1].density : crust_.mantle_density;
      set(sites.interfaces[n].contrast, (below(at, row) - layers[n].density(at, row)) / top);
      set(sites.interfaces[n].depth, layers[n].base_depth(at, row) + height_);
    }
  }
  return sites;
}

}  // namespace te
