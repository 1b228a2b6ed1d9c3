#include "libte/gravity/relief.hpp"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "libte/gravity/draped_attraction.hpp"
#include "libte/gravity/level_attraction.hpp"
#include "libte/grid/operations.hpp"

namespace te {

Relief::Relief(const Grid& elevation, const Field& ice_thickness, const Field& land,
               const Field& cavity) {
  // Resampling rings round an ice margin, so thin "ice" on the sea floor is not ice. Real ice
  // whose top is below sea level does not occur.
  water_ = combine([](double height, double dry) { return dry > 0.5 ? 0 : std::max(-height, 0.0); },
                   elevation, land);
  surface_ = combine(std::plus(), elevation, water_);
  const auto ashore = [&](const Field& thickness) {
    if (!(summarise(thickness).maximum > 0)) return Field();
    return Field(
        combine([](double water, double own) { return water > 0 ? 0 : std::max(own, 0.0); }, water_,
                thickness));
  };
  ice_ = ashore(ice_thickness);
  if (!ice_.is_uniform()) cavity_ = ashore(cavity);
}

Grid Relief::bed() const {
  return combine([](double top, double water, double ice,
                    double cavity) { return top - water - ice - cavity; },
                 surface_, water_, ice_, cavity_);
}

Grid Relief::equivalent_topography(const Densities& densities) const {
  return combine(
      [&](double top, double water, double ice, double cavity) {
        return top - (water + cavity) * (1 - densities.water / densities.rock) -
               ice * (1 - densities.ice / densities.rock);
      },
      surface_, water_, ice_, cavity_);
}

Grid Relief::slab_attraction(const Densities& densities) const {
  return scaled(equivalent_topography(densities), kSlab * densities.rock);
}

Grid Relief::attraction(const Densities& densities, std::optional<double> height,
                        const Field& map_scale, const Progress& progress) const {
  // Rock up to the surface, then water and ice as deficits against rock.
  const GridShape& shape = surface_.shape();
  const Body sea{0.0, scaled(water_, -1), densities.water - densities.rock};
  const Field ice_base = ice_.is_uniform() ? Field() : Field(combine(std::minus(), surface_, ice_));
  const Field cavity_base =
      cavity_.is_uniform() ? Field() : Field(combine(std::minus(), ice_base.grid(), cavity_));
  if (height) {
    std::vector<Body> bodies{{surface_, 0.0, densities.rock}, sea};
    if (!ice_.is_uniform())
      bodies.push_back({bodies.front().top, ice_base, densities.ice - densities.rock});
    if (!cavity_.is_uniform())
      bodies.push_back({ice_base, cavity_base, densities.water - densities.rock});
    return level_attraction(shape, bodies, *height, map_scale, progress);
  }

  // Each interface attracts by the rise in density across it.
  std::vector<std::pair<const Grid*, double>> interfaces{{&surface_, densities.ice}};
  if (!ice_.is_uniform()) interfaces.emplace_back(&ice_base.grid(), densities.water);
  if (!cavity_.is_uniform()) interfaces.emplace_back(&cavity_base.grid(), densities.rock);
  interfaces.back().second = densities.rock;
  Grid total(shape);
  const auto add = [&](const Grid& part) {
    for (std::size_t i = 0; i < total.size(); ++i) total[i] += part[i];
  };
  for (int n = 0; n < std::ssize(interfaces); ++n) {
    add(draped_attraction(
        *interfaces[n].first, interfaces[n].second - (n > 0 ? interfaces[n - 1].second : 0),
        surface_, map_scale, progress.part(0, 0.5).step(n, static_cast<int>(interfaces.size()))));
  }
  if (summarise(water_).maximum > 0) {
    const Grid at_sea_level = level_attraction(shape, {sea}, 0, map_scale, progress.part(0.5, 0.8));
    const Grid rise = combine([](double top) { return std::max(top, 0.0); }, surface_);
    add(continue_upward(at_sea_level, rise, map_scale, progress.part(0.8, 1)));
  }
  return total;
}

}  // namespace te
