#include "processing/arguments.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {

Arguments::Arguments(Parameters parameters, const Values& values)
    : parameters_(std::move(parameters)) {
  for (const auto& value : values) {
    te::require(
        std::any_of(parameters_.begin(), parameters_.end(),
                    [&](const Parameter& parameter) { return parameter.name == value.first; }),
        "there is no parameter --{}", value.first);
  }
  for (const Parameter& parameter : parameters_) {
    const auto given = values.find(parameter.name);
    const std::string& text =
        given != values.end() && !given->second.empty() ? given->second : parameter.fallback;
    te::require(!text.empty() || parameter.use != Use::required, "--{} is required. {}",
                parameter.name, parameter.help);
    if (text.empty()) continue;
    parameter.check(text);
    values_[parameter.name] = text;
  }
}

bool Arguments::is_changed(const std::string& name) const {
  const auto parameter = std::find_if(parameters_.begin(), parameters_.end(),
                                      [&](const Parameter& own) { return own.name == name; });
  if (!has(name) || (parameter->type == Type::flag && !flag(name))) return false;
  const std::optional<double> value = parse_number(text(name));
  return value ? value != parse_number(parameter->fallback) : text(name) != parameter->fallback;
}

std::string Arguments::text(const std::string& name) const {
  return has(name) ? values_.at(name) : "";
}

double Arguments::number(const std::string& name) const {
  const std::optional<double> value = parse_number(text(name));
  if (!value) throw std::logic_error("--" + name + " has no number");
  return *value;
}

RasterRequest Arguments::raster_at(const std::string& path) const {
  return {.path = path, .fallback_crs = has("input-crs") ? Crs::parse(text("input-crs")) : Crs()};
}

RasterRequest Arguments::raster(const std::string& name,
                                std::vector<std::string> likely_bands) const {
  RasterRequest request = raster_at(text(name));
  request.band = text(name + "-band");
  request.likely_bands = std::move(likely_bands);
  if (has(name + "-crs")) request.crs = Crs::parse(text(name + "-crs"));
  request.no_data = NoData::parse(text(name + "-nodata"));
  if (has("max-degree")) request.max_degree = integer("max-degree");
  return request;
}

TableRequest Arguments::table(const std::string& name,
                              std::vector<std::string> likely_layers) const {
  return {text(name), text(name + "-layer"), std::move(likely_layers),
          has(name + "-crs") ? Crs::parse(text(name + "-crs")) : Crs()};
}

}  // namespace temap
