#pragma once

// A Te map as the input of a later algorithm.

#include "processing/cartography/palette.hpp"
#include "processing/framework/options.hpp"
#include "processing/results/quality.hpp"
#include "projections/raster/raster_writer.hpp"

namespace temap {

/// --te and its companions.
RasterInput read_te_input(OptionReader& in);

/// Te in km, and then the bands of --te that qualify it. Any raster of Te will do, not only
/// Temap's. If another band of a result is asked for, that comes first, in its own unit.
RasterFile open_te_result(const RasterInput& input, const Feedback& feedback);

/// Whether the first band is a Te.
bool holds_te(const RasterFile& result);
/// What the first band is, with its unit.
std::string legend_title(const RasterFile& result);

/// The topography that a result was made from. Throws InputError if that has moved or changed.
std::shared_ptr<const RasterSource> recorded_topography(const std::string& path);

/// --exclude, as the sum of the flags under which a node is left out.
int read_excluded_flags(OptionReader& in);
void require_flags(const RasterFile& result, int excluded_flags, const std::string& path);

/// How Te is coloured for print.
struct Colouring {
  Ramp ramp(const RasterFile& result) const;
  /// Or 0.
  int greyed_flag(const RasterFile& result) const;

  bool shades_relief;
  bool mutes_noise;
  std::optional<double> highest_te_km;
};
Colouring read_colouring(OptionReader& in);

}  // namespace temap
