#include "processing/arguments.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/file_reference.hpp"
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

const Parameter& Arguments::parameter(const std::string& name) const {
  const auto found = std::find_if(parameters_.begin(), parameters_.end(),
                                  [&](const Parameter& own) { return own.name == name; });
  if (found == parameters_.end()) throw std::logic_error("there is no --" + name);
  return *found;
}

bool Arguments::is_changed(const std::string& name) const {
  if (!has(name) || (parameter(name).type == Type::flag && !flag(name))) return false;
  const std::string& fallback = parameter(name).fallback;
  const std::optional<double> value = parse_number(text(name));
  return value ? value != parse_number(fallback) : text(name) != fallback;
}

std::string Arguments::text(const std::string& name) const {
  return has(name) ? values_.at(name) : "";
}

double Arguments::number(const std::string& name) const {
  const std::optional<double> value = parse_number(text(name));
  if (!value) throw std::logic_error("--" + name + " has no number");
  return *value;
}

RasterRequest Arguments::raster(const std::string& name, std::vector<std::string> likely_bands,
                                const std::string& item) const {
  RasterRequest request{.path = item.empty() ? text(name) : item,
                        .band = text(name + "-band"),
                        .likely_bands = std::move(likely_bands),
                        .crs = crs(name + "-crs"),
                        .fallback_crs = crs("input-crs"),
                        .no_data = NoData::parse(text(name + "-nodata")),
                        .columns = text(name + "-columns"),
                        .flag = name};
  const std::optional<FileReference> file = FileReference::parse(request.path);
  if (file && contains(file->after, "#")) {
    request.band = request.path.substr(request.path.rfind('#') + 1);
    request.path.resize(request.path.rfind('#'));
  }
  if (has("max-degree")) request.max_degree = integer("max-degree");
  const Measure measure = parameter(name).measure;
  if (measure == Measure::height || measure == Measure::depth)
    request.positive = measure == Measure::height ? "up" : "down";
  if (is_changed(name + "-sign"))
    request.sign =
        text(name + "-sign") == "keep" ? RasterRequest::Sign::keep : RasterRequest::Sign::reverse;
  return request;
}

TableRequest Arguments::table(const std::string& name,
                              std::vector<std::string> likely_layers) const {
  return {text(name),         text(name + "-layer"),   std::move(likely_layers),
          crs(name + "-crs"), text(name + "-columns"), name};
}

}  // namespace temap
