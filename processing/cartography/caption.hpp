// How a result was made, in words, from its metadata. Its bands are not read.
#pragma once

#include <string>

#include "projections/raster/raster_writer.hpp"

namespace temap {

/// For a printed map. `greyed_flag` may be 0. Without `sources` it names the input files.
std::string map_caption(const RasterFile& result, int greyed_flag, const std::string& sources);

/// A sentence that names the topography and the gravity, with any citations; or nothing.
std::string data_credit(const RasterFile& result);

/// For the methods of a paper. It names every setting that is not the default.
std::string methods_paragraph(const RasterFile& result);

}  // namespace temap
