// The rock, water and ice whose attraction a Bouguer correction removes.
#pragma once

#include "processing/preparation/work_grid.hpp"

namespace temap {

/// The outer radius of Hayford's zones, to which terrain corrections are customarily taken.
inline constexpr double kTerrainMargin = 166.7e3;

/// The size in m of a layer's cells, once it is on a frame.
double resampled_cell(const Layer& layer, const Frame& frame);

/// `elevation` is the topography on the grid, and may have holes.
te::Relief relief_on(const WorkGrid& grid, const te::Grid& elevation, const Inputs& inputs,
                     const Feedback& feedback);

/// Tells the user what the terrain correction lacks.
void describe_terrain(const WorkGrid& grid, const te::Grid& elevation, const Feedback& feedback);

}  // namespace temap
