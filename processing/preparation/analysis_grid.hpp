#pragma once

#include <vector>

#include "processing/framework/options.hpp"
#include "projections/crs/region.hpp"

namespace temap {

using Sources = std::vector<const RasterSource*>;

struct GridOptions {
  Given region;
  /// Empty for degrees.
  std::string region_crs;
  std::optional<double> spacing;
  Given projection;
};

inline constexpr Declaration kRegion{
    .name = "region",
    .type = Type::region,
    .label = "Region",
    .unit = "W/E/S/N",
    .use = Use::basic,
    .help =
        "In degrees, and may cross 180°; on a Cartesian grid, in its own coordinates. The map is "
        "the smallest rectangle that holds it. By default, where the inputs overlap."};

inline constexpr Declaration kSpacing{
    .name = "spacing",
    .label = "Grid spacing",
    .minimum = 0.01,
    .maximum = 500,
    .help = "Of the analysis grid. By default, about the cell size of the coarser input."};

GridOptions read_grid(OptionReader& in, const Declaration& region = kRegion,
                      const Declaration& spacing = kSpacing);

/// The true size in metres of a source's cells: their longer side, near a point of `lonlat`.
double cell_size(const RasterSource& source, Point near, const Crs& lonlat);

/// The cells that all the sources have, if they lie on one conformal or Cartesian grid.
std::optional<Frame> shared_frame(const Sources& sources);

/// The box in `lonlat` that an option's W/E/S/N stands for. `own_crs` is empty for degrees. A
/// Cartesian grid is related to no other system, so a box on it is in its own coordinates.
Region asked_region(const Given& option, const std::string& own_crs, const Crs& lonlat);

/// --region, or else where the sources overlap. Throws InputError if a source misses it.
Region wanted_region(const GridOptions& options, const Sources& sources);

/// The spacing in metres that --spacing gives, or a round one that suits the sources.
double wanted_spacing(const GridOptions& options, const Sources& sources, const Region& region,
                      double longest_side);

/// The conformal or Cartesian frame to analyse on: the sources' own if they share one and the user
/// asks for no other, and otherwise the smallest rectangle that holds the region.
Frame analysis_frame(const GridOptions& options, const Sources& sources, const Feedback& feedback);

}  // namespace temap
