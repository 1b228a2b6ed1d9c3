#pragma once

#include "processing/preparation/analysis_grid.hpp"
#include "projections/vector/area.hpp"

namespace temap {

/// The analysis grid for an area with a margin, in m, as far as the sources reach. Sources that
/// share a conformal or Cartesian grid keep it. Others get a stereographic projection about the
/// middle of the area, which serves across 180° and over a pole too. Throws InputError if a source
/// misses the area, or if the area is too large for one plane.
Frame frame_round(const Area& area, double margin, const GridOptions& options,
                  const Sources& sources);

}  // namespace temap
