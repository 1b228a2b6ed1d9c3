#pragma once

// Checks that the values agree with what was declared of them. They never change a unit or a kind:
// they refuse what cannot be, and warn of what is unlikely. Grids are in SI units.

#include "processing/preparation/inputs.hpp"

namespace temap {

/// Refuses a raster that has no data, or that uses an unmarked no-data value such as −9999.
/// `values` are as the file has them.
void check_no_data(const te::Grid& values, const RasterSource& source, const std::string& flag);

/// Refuses one band of one file as both topography and gravity.
void require_two_grids(const Inputs& inputs);

/// Refuses the same under two names, or in two units.
void require_two_fields(const te::Grid& gravity, const te::Grid& elevation, const Inputs& inputs);

void check_topography(const te::Grid& elevation, const Inputs& inputs, const Feedback& feedback);

/// For gravity as it was read, whatever its kind.
void check_gravity(const te::Grid& gravity, const Inputs& inputs, const Feedback& feedback);

/// For observed gravity after normal gravity is removed.
void check_disturbance(const te::Grid& disturbance, const Inputs& inputs, const Feedback& feedback);

/// Looks for swapped inputs and for a mistaken kind, in how gravity follows the topography.
void check_pair(const te::Grid& gravity, const te::Grid& topography, const Inputs& inputs,
                const Feedback& feedback);

}  // namespace temap
