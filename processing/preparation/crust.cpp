#include "processing/preparation/crust.hpp"

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/grid/holes.hpp"
#include "libte/plate/crust_values.hpp"
#include "processing/preparation/inputs.hpp"
#include "processing/preparation/units.hpp"
#include "projections/files/file_reference.hpp"
#include "projections/resampling/resample.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr ValueRange kDensityRange{"kg/m³", 1, 800, 6000};

std::vector<std::string> likely_bands(const std::string& flag) {
  if (flag == "topography") return kTopographyBands;
  if (flag == "correlation-map") return {"load_correlation"};
  if (flag == "unexpressed-map") return {"unexpressed_ratio"};
  return {flag.substr(0, flag.find('-')), replaced(flag, "-", "_")};
}

}  // namespace

te::Grid read_with_gaps(const RasterInput& input, const RasterSource& source,
                        const ValueRange& range, const Frame& frame, const Feedback& feedback) {
  const std::string& flag = input.name;
  const Quantity quantity =
      std::string_view(range.unit).ends_with('m') ? Quantity::length : Quantity::density;
  const double size = unit_of(source, quantity, input.unit, range.unit_in_si, flag, feedback);
  te::Grid values = te::scaled(resample(source, frame, Kernel::linear), size);
  const te::Summary found = te::summarise(values);
  const double least = range.minimum * range.unit_in_si, most = range.maximum * range.unit_in_si;
  te::require(!(found.minimum < least || found.maximum > most),
              "--{} runs from {:.5g} to {:.5g}, but must be {:g} to {:g} {}: {}", flag,
              found.minimum / range.unit_in_si, found.maximum / range.unit_in_si, range.minimum,
              range.maximum, range.unit,
              range_advice(flag, quantity, size, {found.minimum, found.maximum}, {least, most}));
  te::require(found.count > 0, "--{} '{}' has no data in the region", flag, source.path);
  return values;
}

te::Grid read_raster(const RasterInput& input, const std::string& text, const ValueRange& range,
                     const Frame& frame, const Feedback& feedback) {
  return continued(
      read_with_gaps(input, *open_named_raster(input, text, feedback), range, frame, feedback),
      input.name, feedback);
}

te::Grid continued(te::Grid values, const std::string& flag, const Feedback& feedback) {
  const double covered =
      static_cast<double>(te::summarise(values).count) / static_cast<double>(values.size());
  if (covered < 0.9)
    feedback.warn(
        fmt::format("--{} covers only {:.0f}% of the map, and is continued smoothly over the rest.",
                    flag, 100 * covered));
  return te::fill_holes(std::move(values));
}

std::shared_ptr<RasterSource> open_named_raster(const RasterInput& input, const std::string& text,
                                                const Feedback& feedback) {
  te::require(FileReference::parse(text) || contains(text, ":") || text.starts_with("/vsi"),
              "--{} is '{}', which is neither a number, nor one of its words, nor a file",
              input.name, text);
  return open_raster(input.request(likely_bands(input.name), text), feedback);
}

te::Field read_value_or_raster(const RasterInput& input, const std::string& text,
                               const ValueRange& range, const Frame& frame,
                               const Feedback& feedback) {
  const std::optional<double> number = parse_number(text);
  te::require(number || frame.columns > 0, "--{} is '{}', but must be a number here", input.name,
              text);
  if (!number) return read_raster(input, text, range, frame, feedback);
  te::require(
      *number >= range.minimum && *number <= range.maximum,
      "--{} is {}, but must be {:g} to {:g} {}{}", input.name, text, range.minimum, range.maximum,
      range.unit,
      *number < 0 && input.measure == Measure::depth ? ": depths are positive downwards" : "");
  return *number * range.unit_in_si;
}

te::BasicCrust<te::Field> crust_on(const Frame& frame, const CrustOptions& options,
                                   const RasterInput& crust1, const Feedback& feedback,
                                   const te::Crust& usual) {
  const auto read = [&](const RasterInput& input, const std::string& text,
                        const ValueRange& range) {
    return read_value_or_raster(input, text, range, frame, feedback);
  };
  const bool has_model = crust1.has_value();
  const auto from_model = [&](const std::string& band, const ValueRange& range) {
    return read(crust1, crust1.text + "#" + band, range);
  };
  const auto value = [&](const RasterInput& input, const std::string& band, double fallback,
                         const ValueRange& range) {
    return input.is_changed ? read(input, input.text, range)
           : has_model      ? from_model(band, range)
                            : fallback;
  };

  te::BasicCrust<te::Field> crust{.layers = {}};
  const bool single = options.layer_depths.text == "none";
  const std::vector<std::string> depths = split(single ? "" : options.layer_depths.text, ","),
                                 densities = split(options.layer_densities.text, ",");
  te::require(depths.size() == densities.size(),
              "--layer-depths has {} values and --layer-densities has {}: give one of each for "
              "every layer above the lowest",
              depths.size(), densities.size());
  for (std::size_t n = 0; n < depths.size(); ++n)
    crust.layers.push_back({read(options.layer_densities, densities[n], kDensityRange),
                            read(options.layer_depths, depths[n], kDepthRange)});
  if (has_model && !options.layer_depths.has_value()) {
    crust.layers = {{from_model("upper_crust_density", kDensityRange),
                     from_model("upper_crust_base", kDepthRange)},
                    {from_model("middle_crust_density", kDensityRange),
                     from_model("middle_crust_base", kDepthRange)}};
  }
  crust.layers.push_back(
      {value(options.density, single ? "crust_density" : "lower_crust_density",
             usual.layers[0].density, kDensityRange),
       value(options.moho_depth, "moho", usual.layers[0].base_depth, kDepthRange)});
  for (auto& layer : crust.layers) {
    const auto changed = [&](double density) { return density + options.density_change; };
    if (options.density_change != 0)
      layer.density = layer.density.is_uniform() ? te::Field(changed(layer.density[0]))
                                                 : te::combine(changed, layer.density.grid());
  }
  crust.mantle_density =
      value(options.mantle_density, "mantle_density", usual.mantle_density, kDensityRange);

  const std::string& load = options.load_depth.text;
  if (load.starts_with("interface") && (load == "interface" || parse_number(load.substr(9)))) {
    const double number = parse_number(load.substr(9)).value_or(1);
    te::require(number >= 1 && number < static_cast<double>(crust.layers.size()),
                "--load-depth is {}, but the crust has {} interfaces above the Moho: give "
                "--layer-depths and --layer-densities, or --crust1",
                load, crust.layers.size() - 1);
    crust.load_depth = crust.layers[static_cast<std::size_t>(number) - 1].base_depth;
  } else if (!load.empty() && load != "moho") {
    crust.load_depth = read(options.load_depth, load, kDepthRange);
  }
  return crust;
}

te::Crust uniform_crust(const CrustOptions& options, const te::Crust& usual) {
  return te::transformed<double>(crust_on({}, options, {}, {}, usual),
                                 [](const te::Field& field) { return field[0]; });
}

}  // namespace temap
