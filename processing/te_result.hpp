#pragma once

// A Te map as the input of a later algorithm.

#include "processing/arguments.hpp"
#include "projections/raster_writer.hpp"

namespace temap {

/// --te and its companions.
Parameters te_result_input();

/// Every band of --te, with Te first and in km. Any raster of Te will do, not only Temap's.
RasterFile read_te_result(const Arguments& arguments);

/// How Te is coloured for print: --relief, --noise and --highest-te.
Parameters drape_parameters();
double top_of_ramp(const RasterFile& result, const Arguments& arguments);
bool greys_noise(const RasterFile& result, const Arguments& arguments);

}  // namespace temap
