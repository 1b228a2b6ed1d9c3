#pragma once

#include <vector>

#include "processing/arguments.hpp"
#include "projections/region.hpp"

namespace temap {

using Sources = std::vector<const RasterSource*>;

/// --region, --projection and --spacing.
Parameters grid_parameters();

/// The true size in metres of a source's cells: their longer side, near a point of `lonlat`.
double cell_size(const RasterSource& source, Point near, const Crs& lonlat);

/// --region, or else where the sources overlap. Throws InputError if a source misses it.
Region wanted_region(const Arguments& arguments, const Sources& sources);

/// The spacing in metres that --spacing gives, or a round one that suits the sources.
double wanted_spacing(const Arguments& arguments, const Sources& sources, const Region& region,
                      double longest_side);

/// The conformal or Cartesian frame to analyse on: the sources' own if they share one and the user
/// asks for no other, and otherwise the smallest rectangle that holds the region.
Frame analysis_frame(const Arguments& arguments, const Sources& sources, const Feedback& feedback);

}  // namespace temap
