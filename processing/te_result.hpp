#pragma once

// A Te map as the input of a later algorithm.

#include "processing/arguments.hpp"
#include "projections/raster_writer.hpp"

namespace temap {

/// --te and its companions.
Parameters te_result_input();

/// Te in km, and then the bands of --te that qualify it. Any raster of Te will do, not only
/// Temap's.
RasterFile read_te_result(const Arguments& arguments, const Feedback& feedback);

/// How Te is coloured for print: --relief, --noise and --highest-te.
Parameters drape_parameters();
double top_of_ramp(const RasterFile& result, const Arguments& arguments);
bool greys_noise(const RasterFile& result, const Arguments& arguments);

}  // namespace temap
