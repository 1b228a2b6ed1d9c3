#include "libte/gravity/relief.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include "libte/gravity/draped_attraction.hpp"
#include "libte/gravity/level_attraction.hpp"
#include "libte/grid/operations.hpp"

namespace te {

Relief::Relief(const Grid& elevation, const Field& ice_thickness, const Field& land) {
  // Resampling rings round an ice margin, so thin "ice" on the sea floor is not ice. Real ice
  // whose top is below sea level does not occur.
  water_ = combine([](double height, double dry) { return dry > 0.5 ? 0 : std::max(-height, 0.0); },
                   elevation, land);
  surface_ = combine(std::plus(), elevation, water_);
  if (summarise(ice_thickness).maximum > 0) {
    ice_ = combine([](double water, double ice) { return water > 0 ? 0 : std::max(ice, 0.0); },
                   water_, ice_thickness);
  }
}

Grid Relief::equivalent_topography(const Densities& densities) const {
  return combine(
      [&](double top, double water, double ice) {
        return top - water * (1 - densities.water / densities.rock) -
               ice * (1 - densities.ice / densities.rock);
      },
      surface_, water_, ice_);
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
  if (height) {
    std::vector<Body> bodies{{surface_, 0.0, densities.rock}, sea};
    if (!ice_.is_uniform())
      bodies.push_back({bodies.front().top, ice_base, densities.ice - densities.rock});
    return level_attraction(shape, bodies, *height, map_scale, progress);
  }

  Grid total(shape);
  const auto add = [&](const Grid& part, double factor) {
    for (std::size_t i = 0; i < total.size(); ++i) total[i] += factor * part[i];
  };
  if (ice_.is_uniform()) {
    add(draped_attraction(surface_, surface_, map_scale, progress.part(0, 0.5)), densities.rock);
  } else {
    add(draped_attraction(surface_, surface_, map_scale, progress.part(0, 0.25)), densities.ice);
    add(draped_attraction(ice_base.grid(), surface_, map_scale, progress.part(0.25, 0.5)),
        densities.rock - densities.ice);
  }
  if (summarise(water_).maximum > 0) {
    const Grid at_sea_level = level_attraction(shape, {sea}, 0, map_scale, progress.part(0.5, 0.8));
    const Grid rise = combine([](double top) { return std::max(top, 0.0); }, surface_);
    add(continue_upward(at_sea_level, rise, map_scale, progress.part(0.8, 1)), 1);
  }
  return total;
}

}  // namespace te
