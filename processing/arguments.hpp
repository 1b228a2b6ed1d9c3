#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "processing/parameter.hpp"
#include "projections/raster_source.hpp"
#include "projections/vector/table.hpp"

namespace temap {

/// Values by parameter name, as a user would type them.
using Values = std::map<std::string, std::string>;

/// The checked values of an algorithm's parameters, with defaults filled in.
class Arguments {
 public:
  /// Throws InputError for an unknown, missing or invalid value. Empty values count as missing.
  Arguments(Parameters parameters, const Values& values);

  const Parameters& parameters() const { return parameters_; }
  const Parameter& parameter(const std::string& name) const;
  const Values& values() const { return values_; }

  bool has(const std::string& name) const { return values_.contains(name); }
  /// Whether the value differs from the default. QGIS passes defaults as if the user had chosen
  /// them.
  bool is_changed(const std::string& name) const;

  /// Empty if there is no value.
  std::string text(const std::string& name) const;
  /// In the parameter's own unit.
  double number(const std::string& name) const;
  int integer(const std::string& name) const { return static_cast<int>(number(name)); }
  bool flag(const std::string& name) const { return text(name) == "true"; }
  /// A length in km, as metres.
  double length(const std::string& name) const { return number(name) * te::kKm; }
  std::optional<double> optional_length(const std::string& name) const {
    return has(name) ? std::optional(length(name)) : std::nullopt;
  }

  /// Unknown if there is no value.
  Crs crs(const std::string& name) const { return has(name) ? Crs::parse(text(name)) : Crs(); }

  /// The FILE or FILE#BAND of a raster parameter, with its companions and --input-crs. `item` is
  /// one of a list, in place of the whole value.
  RasterRequest raster(const std::string& name, std::vector<std::string> likely_bands = {},
                       const std::string& item = "") const;
  /// The file of a vector parameter, with its companions.
  TableRequest table(const std::string& name, std::vector<std::string> likely_layers = {}) const;

 private:
  Parameters parameters_;
  Values values_;
};

}  // namespace temap
