#include "processing/te_result.hpp"

#include <algorithm>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/preparation/units.hpp"
#include "processing/provenance.hpp"
#include "processing/styles.hpp"

namespace temap {

Parameters te_result_input() {
  return raster_input({.name = "te",
                       .type = Type::raster,
                       .measure = Measure::thickness,
                       .label = "Te map",
                       .use = Use::required,
                       .help = "A result of Temap, or any raster of Te in km."},
                      {"band", "unit"});
}

RasterFile read_te_result(const Arguments& arguments, const Feedback& feedback) {
  const RasterRequest request = arguments.raster("te", {"te", "te_mean", "te_max"});
  const auto source = open_raster(request, {.warn = feedback.warn});
  require_known_format(source->stated, request.path);
  const std::optional<Unit> own = parse_unit(source->unit);
  te::require(arguments.is_changed("te-unit") || source->unit.empty() ||
                  (own && own->quantity == Quantity::length),
              "--te must be in km, but the band '{}' of '{}' is in {}", source->band, request.path,
              source->unit);
  const double unit =
      unit_of(*source, Quantity::length, arguments.text("te-unit"), te::kKm, "te", feedback);
  RasterFile file = read_whole(*source);
  add_bands(file, *source, request,
            {"te_lower", "te_upper", "load_ratio", "noise", "flags", "resolution"});
  for (Band& band : file.bands) {
    if (&band != &file.bands.front() && !band.name.starts_with("te_")) continue;
    band.values = te::scaled(std::move(band.values), unit / te::kKm);
    band.unit = "km";
  }

  const te::Summary range = te::summarise(te::Grid(file.bands.front().values));
  te::require(range.count > 0, "'{}' holds no Te: every cell is no-data", request.path);
  te::require(range.minimum >= 0 && range.maximum <= 1001,
              "'{}' runs from {:g} to {:g}, which is not Te in km: {}", request.path, range.minimum,
              range.maximum,
              range_advice("te", Quantity::length, unit,
                           {range.minimum * te::kKm, range.maximum * te::kKm}, {0, 1001e3}));
  const te::FloatGrid& values = file.bands.front().values;
  te::require(range.maximum != 999 || std::any_of(values.begin(), values.end(),
                                                  [](float own) { return own > 500 && own < 999; }),
              "'{}' holds 999, which looks like a no-data value that the file does not mark: give "
              "--te-nodata 999",
              request.path);
  return file;
}

Parameters drape_parameters() {
  return {
      {.name = "relief",
       .type = Type::choice,
       .label = "Relief",
       .fallback = "hillshade",
       .choices = {"hillshade", "none"},
       .help = "hillshade drapes Te on the topography that it was made from."},
      {.name = "noise",
       .type = Type::choice,
       .label = "Noisy areas",
       .fallback = "grey",
       .choices = {"grey", "show"},
       .help = "grey mutes the nodes that are flagged for coherency noise."},
      {.name = "highest-te",
       .type = Type::number,
       .label = "Top of the colour ramp",
       .unit = "km",
       .minimum = 1,
       .maximum = 1000,
       .help = "Set it to compare maps. By default it suits this one."},
  };
}

double top_of_ramp(const RasterFile& result, const Arguments& arguments) {
  return arguments.has("highest-te") ? arguments.number("highest-te")
                                     : ramp_of(result.bands.front()).to;
}

bool greys_noise(const RasterFile& result, const Arguments& arguments) {
  return arguments.text("noise") == "grey" && result.find("flags") != nullptr &&
         result.find("noise") != nullptr;
}

}  // namespace temap
