// Gravity and geoids as their producers define them (Barthelmes 2013), turned into a free-air
// field. Grids are in SI units and have no holes.
#pragma once

#include "processing/preparation/inputs.hpp"

namespace temap {

/// The gravity disturbance on the level of a geoid or a height anomaly. `ground` is the top of the
/// land, and zero at sea. The geoid holds no wavelength under `shortest`.
te::Grid disturbance_of(te::Grid geoid, const te::Grid& ground, double shortest,
                        const Inputs& inputs, const te::Field& map_scale,
                        const te::Progress& progress);

/// A simple Bouguer anomaly with its slab put back. That slab has rock in place of any ice.
te::Grid without_slab_correction(const te::Grid& bouguer, const te::Grid& elevation,
                                 const Inputs& inputs);

}  // namespace temap
