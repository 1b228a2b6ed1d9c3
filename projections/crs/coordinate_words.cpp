#include "projections/crs/coordinate_words.hpp"

#include <fmt/format.h>

#include <cmath>

namespace temap {

std::string coordinate_words(double value, bool is_x, const Crs& lonlat) {
  if (!lonlat.is_on_a_globe()) return fmt::format("{:g}", value * lonlat.unit() / te::kKm);
  if (is_x) value = std::remainder(value, 360);
  const char* side = is_x ? (value < 0 ? "W" : "E") : (value < 0 ? "S" : "N");
  return fmt::format("{:.5g}°{}", std::abs(value),
                     value == 0 || std::abs(value) == 180 ? "" : side);
}

std::string place_words(Point at, const Crs& lonlat) {
  return coordinate_words(std::round(10 * at.x) / 10, true, lonlat) + ", " +
         coordinate_words(std::round(10 * at.y) / 10, false, lonlat);
}

std::string box_words(const Region& box, const Crs& lonlat) {
  const std::string across = coordinate_words(box.west, true, lonlat) + " to " +
                             coordinate_words(box.east, true, lonlat),
                    up = coordinate_words(box.south, false, lonlat) + " to " +
                         coordinate_words(box.north, false, lonlat);
  if (!lonlat.is_on_a_globe()) return fmt::format("x {} km, y {} km", across, up);
  return box.width() >= 360 ? up : across + ", " + up;
}

}  // namespace temap
