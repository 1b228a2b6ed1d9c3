#include "processing/preparation/crust.hpp"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/grid/holes.hpp"
#include "processing/preparation/units.hpp"
#include "projections/file_reference.hpp"
#include "projections/resample.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr ValueRange kDensityRange{"kg/m³", 1, 800, 6000};

std::vector<std::string> likely_bands(const std::string& flag) {
  return {flag.substr(0, flag.find('-')), replaced(flag, "-", "_")};
}

/// Depths and densities are read in the unit of their parameter, unless they name another.
te::Grid read_raster(const std::string& flag, const std::string& text, const ValueRange& range,
                     const Arguments& arguments, const Frame& frame, const Feedback& feedback) {
  const auto source = open_named_raster(flag, text, arguments, feedback);
  const Quantity quantity = range.unit_in_si == te::kKm ? Quantity::length : Quantity::density;
  const double size =
      unit_of(*source, quantity, arguments.text(flag + "-unit"), range.unit_in_si, flag, feedback);
  te::Grid values = te::scaled(resample(*source, frame, Kernel::linear), size);
  const te::Summary found = te::summarise(values);
  const double least = range.minimum * range.unit_in_si, most = range.maximum * range.unit_in_si;
  te::require(!(found.minimum < least || found.maximum > most),
              "--{} runs from {:.5g} to {:.5g}, but must be {:g} to {:g} {}: {}", flag,
              found.minimum / range.unit_in_si, found.maximum / range.unit_in_si, range.minimum,
              range.maximum, range.unit,
              range_advice(flag, quantity, size, {found.minimum, found.maximum}, {least, most}));
  const double covered = static_cast<double>(found.count) / static_cast<double>(values.size());
  te::require(covered > 0, "--{} '{}' has no data in the region", flag, text);
  if (covered < 0.9)
    feedback.warn(
        fmt::format("--{} covers only {:.0f}% of the map, and is continued smoothly over the rest.",
                    flag, 100 * covered));
  return te::fill_holes(std::move(values));
}

}  // namespace

Parameters crust_density_parameters() {
  return raster_input(
      {.name = "crust-density",
       .type = Type::value_or_raster,
       .measure = Measure::density,
       .label = "Crustal density",
       .unit = "kg/m³",
       .fallback = "auto",
       .help = "A number or a raster. With layers, that of the lowest. auto is CRUST1.0's, or else "
               "2800. The top layer's mean is the rock of the equivalent topography."},
      {"unit"});
}

Parameter crust1_parameter() {
  return {
      .name = "crust1",
      .type = Type::folder,
      .label = "CRUST1.0 folder",
      .help =
          "The folder with crust1.bnds and crust1.rho. It gives the Moho, three crystalline "
          "layers, their densities, the mantle's and the ice, wherever no other parameter does."};
}

Parameters crust_parameters() {
  return concatenate({
      raster_input(
          {.name = "moho-depth",
           .type = Type::value_or_raster,
           .measure = Measure::depth,
           .label = "Moho depth",
           .unit = "km",
           .fallback = "auto",
           .help =
               "Below sea level: a number, or a raster (FILE or FILE#BAND). auto is CRUST1.0's, or "
               "else follows the regional relief (see --setting), or is 7 km below the sea floor "
               "with --marine."},
          {"unit", "sign"}),
      crust_density_parameters(),
      raster_input({.name = "mantle-density",
                    .type = Type::value_or_raster,
                    .measure = Measure::density,
                    .label = "Mantle density",
                    .unit = "kg/m³",
                    .fallback = "auto",
                    .help = "A number or a raster. auto is CRUST1.0's, or else 3300."},
                   {"unit"}),
      raster_input(
          {.name = "layer-depths",
           .type = Type::value_or_raster,
           .measure = Measure::depth,
           .label = "Bases of upper layers",
           .unit = "km",
           .help =
               "The base of each layer above the lowest, from the top down, with commas between. "
               "Each is a number or a raster. none leaves out CRUST1.0's layers."}),
      raster_input({.name = "layer-densities",
                    .type = Type::value_or_raster,
                    .measure = Measure::density,
                    .label = "Densities of upper layers",
                    .unit = "kg/m³",
                    .help = "One for each of --layer-depths."}),
      raster_input(
          {.name = "load-depth",
           .type = Type::value_or_raster,
           .measure = Measure::depth,
           .label = "Depth of the internal load",
           .unit = "km",
           .fallback = "moho",
           .help = "moho (Forsyth); interface1, interface2 and so on, for the base of that layer "
                   "(McKenzie); or a number or a raster, for a thin sheet (Banks et al.)."}),
  });
}

Parameters uniform_crust_parameters() {
  const std::map<std::string, std::string> help{
      {"moho-depth", "Below sea level. auto is 35 km."},
      {"crust-density", "With layers, that of the lowest. auto is 2800."},
      {"mantle-density", "auto is 3300."},
      {"layer-depths",
       "The base of each layer above the lowest, from the top down, with commas between."},
      {"load-depth",
       "moho (Forsyth); interface1, interface2 and so on, for the base of that layer (McKenzie); "
       "or a number, for a thin sheet (Banks et al.)."}};
  Parameters parameters = crust_parameters();
  std::erase_if(parameters, [](const Parameter& parameter) { return !parameter.parent.empty(); });
  for (Parameter& parameter : parameters) {
    parameter.type = Type::text;
    if (help.contains(parameter.name)) parameter.help = help.at(parameter.name);
  }
  return parameters;
}

std::shared_ptr<RasterSource> open_named_raster(const std::string& flag, const std::string& text,
                                                const Arguments& arguments,
                                                const Feedback& feedback) {
  te::require(FileReference::parse(text) || contains(text, ":") || text.starts_with("/vsi"),
              "--{} is '{}', which is neither a number, nor one of its words, nor a file", flag,
              text);
  return open_raster(arguments.raster(flag, likely_bands(flag), text), feedback);
}

Parameters elastic_parameters() {
  return {
      {.name = "youngs-modulus",
       .type = Type::number,
       .label = "Young's modulus",
       .unit = "GPa",
       .fallback = "100",
       .minimum = 0.1,
       .maximum = 1000,
       .help = "Te goes as its inverse cube root."},
      {.name = "poissons-ratio",
       .type = Type::number,
       .label = "Poisson's ratio",
       .fallback = "0.25",
       .minimum = 0,
       .maximum = 0.5,
       .help = "Of the plate."},
  };
}

te::Elasticity read_elasticity(const Arguments& arguments) {
  return {arguments.number("youngs-modulus") * 1e9, arguments.number("poissons-ratio"),
          arguments.number("surface-gravity")};
}

te::Field read_value_or_raster(const std::string& flag, const std::string& text,
                               const ValueRange& range, const Arguments& arguments,
                               const Frame& frame, const Feedback& feedback) {
  const std::optional<double> number = parse_number(text);
  te::require(number || frame.columns > 0, "--{} is '{}', but must be a number here", flag, text);
  if (!number) return read_raster(flag, text, range, arguments, frame, feedback);
  te::require(*number >= range.minimum && *number <= range.maximum,
              "--{} is {}, but must be {:g} to {:g} {}{}", flag, text, range.minimum, range.maximum,
              range.unit, *number < 0 ? ": depths are positive downwards" : "");
  return *number * range.unit_in_si;
}

te::BasicCrust<te::Field> read_crust(const Arguments& arguments, const Frame& frame,
                                     const te::Field& default_moho, const Feedback& feedback) {
  const auto read = [&](const std::string& flag, const std::string& text, const ValueRange& range) {
    return read_value_or_raster(flag, text, range, arguments, frame, feedback);
  };
  const bool has_model = arguments.has("crust1");
  const auto from_model = [&](const std::string& band, const ValueRange& range) {
    return read("crust1", arguments.text("crust1") + "#" + band, range);
  };
  const auto value = [&](const std::string& flag, const std::string& band,
                         const te::Field& fallback, const ValueRange& range) {
    return arguments.is_changed(flag) ? read(flag, arguments.text(flag), range)
           : has_model                ? from_model(band, range)
                                      : fallback;
  };

  te::BasicCrust<te::Field> crust{.layers = {}};
  const bool single = arguments.text("layer-depths") == "none";
  const std::vector<std::string> depths = split(single ? "" : arguments.text("layer-depths"), ","),
                                 densities = split(arguments.text("layer-densities"), ",");
  te::require(depths.size() == densities.size(),
              "--layer-depths has {} values and --layer-densities has {}: give one of each for "
              "every layer above the lowest",
              depths.size(), densities.size());
  for (std::size_t n = 0; n < depths.size(); ++n)
    crust.layers.push_back({read("layer-densities", densities[n], kDensityRange),
                            read("layer-depths", depths[n], kDepthRange)});
  if (has_model && !arguments.has("layer-depths")) {
    crust.layers = {{from_model("upper_crust_density", kDensityRange),
                     from_model("upper_crust_base", kDepthRange)},
                    {from_model("middle_crust_density", kDensityRange),
                     from_model("middle_crust_base", kDepthRange)}};
  }
  crust.layers.push_back({value("crust-density", single ? "crust_density" : "lower_crust_density",
                                2800.0, kDensityRange),
                          value("moho-depth", "moho", default_moho, kDepthRange)});
  crust.mantle_density = value("mantle-density", "mantle_density", 3300.0, kDensityRange);

  const std::string load = arguments.text("load-depth");
  if (load.starts_with("interface") && (load == "interface" || parse_number(load.substr(9)))) {
    const double number = parse_number(load.substr(9)).value_or(1);
    te::require(number >= 1 && number < static_cast<double>(crust.layers.size()),
                "--load-depth is {}, but the crust has {} interfaces above the Moho: give "
                "--layer-depths and --layer-densities, or --crust1",
                load, crust.layers.size() - 1);
    crust.load_depth = crust.layers[static_cast<std::size_t>(number) - 1].base_depth;
  } else if (!load.empty() && load != "moho") {
    crust.load_depth = read("load-depth", load, kDepthRange);
  }
  return crust;
}

te::Crust read_uniform_crust(const Arguments& arguments) {
  const te::BasicCrust<te::Field> fields = read_crust(arguments, {}, 35e3, {});
  te::Crust crust{.layers = {}, .mantle_density = fields.mantle_density[0]};
  for (const auto& layer : fields.layers)
    crust.layers.push_back({layer.density[0], layer.base_depth[0]});
  if (fields.load_depth) crust.load_depth = (*fields.load_depth)[0];
  return crust;
}

}  // namespace temap
