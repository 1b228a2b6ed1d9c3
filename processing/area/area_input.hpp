#pragma once

#include <optional>
#include <string>

#include "processing/geology/province_overlay.hpp"
#include "processing/results/recorded_area.hpp"

namespace temap {

/// --area and its companions. `purpose` starts its help, and says what the algorithm does with it.
VectorInput read_area(OptionReader& in, const std::string& purpose, Use use = Use::basic);

/// Reads a box, a file of polygons or the names of provinces, for a map in `map_crs`. Names are
/// sought in `provinces`, or in the catalogue's if those have no value.
NamedArea open_area(const VectorInput& input, const Crs& map_crs, const ProvinceOptions& provinces,
                    const Feedback& feedback);

/// If the input has a value, the map is from now on described over that area. Throws InputError if
/// the map has no Te in it.
void restrict_to_area(RasterFile& map, const VectorInput& input, const ProvinceOptions& provinces,
                      const Feedback& feedback);

}  // namespace temap
