// Units as files and people spell them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace temap {

enum class Quantity { length, acceleration, density, angle };

struct Unit {
  Quantity quantity;
  /// In SI; for an angle, in degrees, and negative if it counts to the west or the south.
  double size;
};

/// Such as "km", "US survey foot", "1e-5 m s-2", "g/cc" or "degrees_west".
std::optional<Unit> parse_unit(std::string_view text);

/// Splits "height (km)", "g [mGal]" or "height_km" into a name and a unit, which may be empty.
std::pair<std::string, std::string> name_and_unit(const std::string& title);

/// The unit in a title such as "elevation (ft)", if its brackets hold one and not some remark.
std::string unit_in_title(const std::string& title);

}  // namespace temap
