#pragma once

#include <string>

#include "projections/raster_source.hpp"

namespace temap {

enum class Quantity { length, acceleration };

/// The size in SI of the unit that a source's values are in: the user's `declared` one unless that
/// is "auto" or empty, else the file's, else `fallback`. It is never guessed from the values.
/// `flag` names the parameter in messages.
double unit_of(const RasterSource& source, Quantity quantity, const std::string& declared,
               double fallback, const std::string& flag, const Feedback& feedback);

/// The size in kg/m³ of the unit of a source of densities.
double density_unit(const RasterSource& source);

}  // namespace temap
