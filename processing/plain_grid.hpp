// A grid that passes through an algorithm with its meaning unchanged.
#pragma once

#include <memory>

#include "processing/algorithm.hpp"
#include "projections/formats/harmonic_source.hpp"
#include "projections/raster_writer.hpp"
#include "projections/resample.hpp"

namespace temap {

/// --input, of this type, and its companions.
Parameters plain_grid_input(Type type);

std::shared_ptr<RasterSource> open_plain_grid(const Arguments& arguments, const Feedback& feedback);

/// The grid on a frame, with its unit, what it states of itself and its observation heights.
RasterFile plain_grid_on(const RasterSource& source, const Frame& frame, Kernel kernel,
                         const te::Progress& progress);

/// The range of the first band, and how many of its cells have no data.
Report describe_values(const RasterFile& file);

}  // namespace temap
