#include "processing/preparation/units.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {

double unit_of(const RasterSource& source, Quantity quantity, const std::string& declared,
               double fallback, const std::string& flag, const Feedback& feedback) {
  const char* wanted = quantity == Quantity::length
                           ? "a length"
                           : (quantity == Quantity::density ? "a density" : "an acceleration");
  const std::optional<Unit> own = parse_unit(source.unit);
  if (const std::optional<Unit> chosen = parse_unit(declared)) {
    te::require(chosen->quantity == quantity, "--{}-unit is {}, but this input is {}", flag,
                declared, wanted);
    if (own && (std::abs(own->size / chosen->size - 1) > 1e-9 || own->quantity != quantity)) {
      feedback.warn(fmt::format("'{}' says that it is in {}, but is read in {} as --{}-unit asks.",
                                source.path, source.unit, declared, flag));
    }
    return chosen->size;
  }
  if (trimmed(source.unit).empty()) return fallback;
  te::require(own.has_value(),
              "'{}' is in '{}', which is not a unit that Temap knows: give --{}-unit", source.path,
              source.unit, flag);
  te::require(
      own->quantity == quantity,
      "--{} must be {}, but '{}' is in {}: check its band{}, and that the inputs are not swapped",
      flag, wanted, source.path, source.unit, flag == "gravity" ? " and --gravity-kind" : "");
  return own->size;
}

std::string range_advice(const std::string& flag, Quantity quantity, double unit,
                         std::pair<double, double> found, std::pair<double, double> allowed) {
  const bool is_reversed = found.first + found.second < 0;
  const double low = is_reversed ? -found.second : found.first,
               high = is_reversed ? -found.first : found.second;
  const auto fits = [&](double size) {
    // A unit that leaves every value next to nothing explains nothing.
    return low * size / unit >= allowed.first && high * size / unit <= allowed.second &&
           high * size / unit > allowed.second / 1000;
  };
  const std::string sign = is_reversed ? fmt::format("--{}-sign reverse", flag) : "";
  if (is_reversed && fits(unit)) return "if its sign is the other way, give " + sign;
  for (const char* name : {"m", "km", "kg/m3", "g/cm3"}) {
    const std::optional<Unit> other = parse_unit(name);
    if (other && other->quantity == quantity && fits(other->size))
      return fmt::format("if it is in {1}, give --{0}-unit {1}{2}", flag, name,
                         is_reversed ? " and " + sign : "");
  }
  return fmt::format("check --{0}-band, --{0}-nodata, --{0}-unit and --{0}-sign", flag);
}

}  // namespace temap
