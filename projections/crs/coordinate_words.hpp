#pragma once

// Coordinates as a reader expects them, such as 25°E. On a Cartesian plane they are in km.

#include <string>

#include "projections/crs/region.hpp"

namespace temap {

/// `is_x` tells a longitude from a latitude.
std::string coordinate_words(double value, bool is_x, const Crs& lonlat);

/// Such as "25.1°E, 27.4°S".
std::string place_words(Point at, const Crs& lonlat);

/// Such as "15°E to 35°E, 35°S to 20°S".
std::string box_words(const Region& box, const Crs& lonlat);

}  // namespace temap
