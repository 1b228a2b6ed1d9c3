#include "processing/results/te_result.hpp"

#include <algorithm>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/cartography/styles.hpp"
#include "processing/preparation/inputs.hpp"
#include "processing/preparation/units.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/provenance.hpp"

namespace temap {

RasterInput read_te_input(OptionReader& in) {
  return in.raster({.name = "te",
                    .type = Type::raster,
                    .measure = Measure::thickness,
                    .label = "Te map",
                    .unit = "km",
                    .use = Use::required,
                    .help = "A result of Temap, or any raster of Te in km."},
                   {"band", "unit"});
}

RasterFile open_te_result(const RasterInput& input, const Feedback& feedback) {
  const RasterRequest request = input.request({"te", "te_mean", "te_max"});
  const auto source = open_raster(request, {.warn = feedback.warn});
  require_known_format(source->stated, request.path);
  if (const TeBand* known = find_te_band(source->band);
      known != nullptr && !known->is_thickness && source->states("temap_algorithm")) {
    RasterFile file = read_whole(*source);
    add_bands(file, *source, request, {"noise", "flags", "resolution"});
    return file;
  }
  const std::optional<Unit> own = parse_unit(source->unit);
  te::require(
      !input.unit.empty() || source->unit.empty() || (own && own->quantity == Quantity::length),
      "--te must be in km, but the band '{}' of '{}' is in {}", source->band, request.path,
      source->unit);
  const double unit = unit_of(*source, Quantity::length, input.unit, te::kKm, "te", feedback);
  RasterFile file = read_whole(*source);
  add_bands(file, *source, request,
            {"te_lower", "te_upper", "load_ratio", "noise", "flags", "resolution", "fit_p_value",
             "misfit", "range_lower", "range_upper"});
  for (Band& band : file.bands) {
    const TeBand* known = find_te_band(band.name);
    if (&band != &file.bands.front() && (known == nullptr || !known->is_thickness)) continue;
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

Colouring read_colouring(OptionReader& in) {
  return {
      in.choice<bool>({.name = "relief",
                       .label = "Relief",
                       .help = "hillshade drapes Te on the topography that it was made from."},
                      {{"hillshade", true}, {"none", false}}),
      in.choice<bool>(
          {.name = "noise",
           .label = "Noisy areas",
           .help = "grey mutes the nodes that are flagged for noise in the curve that was fitted."},
          {{"grey", true}, {"show", false}}),
      in.optional_number({.name = "highest-te",
                          .label = "Top of the colour ramp",
                          .unit = "km",
                          .minimum = 1,
                          .maximum = 1000,
                          .help = "Set it to compare maps. By default it suits this one."})
          .value};
}

bool holds_te(const RasterFile& result) {
  const TeBand* known = find_te_band(result.bands.front().name);
  return known == nullptr || known->is_thickness || !result.metadata.contains("temap_algorithm");
}

std::string legend_title(const RasterFile& result) {
  const Band& band = result.bands.front();
  const bool is_named =
      result.metadata.contains("temap_algorithm") && find_te_band(band.name) != nullptr;
  return band_title(is_named ? band.name : "te") +
         (band.unit.empty() ? "" : " (" + band.unit + ")");
}

std::shared_ptr<const RasterSource> recorded_topography(const std::string& path) {
  return open_raster(recorded_options(path, [](OptionReader& in) {
                       return read_topography(in);
                     }).relief.request(kTopographyBands));
}

int read_excluded_flags(OptionReader& in) {
  return in.choice<int>(
      {.name = "exclude",
       .label = "Leave out",
       .use = Use::basic,
       .help = "noise leaves out nodes that are flagged for coherency noise; unmeasured also those "
               "on a bound, out of band or not converged; flagged, those with any flag."},
      {{"none", 0},
       {"noise", te::Flag::kNoise},
       {"unmeasured",
        te::Flag::kNoise + te::Flag::kOnBound + te::Flag::kOutOfBand + te::Flag::kNotConverged},
       {"flagged", ~0}});
}

void require_flags(const RasterFile& result, int excluded_flags, const std::string& path) {
  te::require(excluded_flags == 0 || result.find("flags") != nullptr,
              "--exclude needs the flags band of a Temap result, and '{}' has none", path);
}

Ramp Colouring::ramp(const RasterFile& result) const {
  Ramp ramp = ramp_of(result.bands.front());
  if (holds_te(result)) ramp = {Palette::sequential, 0, highest_te_km.value_or(ramp.to)};
  return ramp;
}

int Colouring::greyed_flag(const RasterFile& result) const {
  return mutes_noise && holds_te(result) && result.find("flags") != nullptr &&
                 (result.find("noise") != nullptr || is_convolution(result.metadata))
             ? noise_flag(result)
             : 0;
}

}  // namespace temap
