
#include <cmath>
#include <functional>
#include <vector>

#include "libte/anisotropy/anisotropy.hpp"

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/estimate_settings.hpp"
#include "processing/geology/axis_layer.hpp"
#include "processing/preparation/survey.hpp"
#include "processing/raster_result.hpp"
#include "processing/table_result.hpp"
#include "processing/te_bands.hpp"
#include "projections/map_factors.hpp"

namespace temap {
namespace {

using Cell = te::AnisotropyCell;
using te::kDegree;
using te::kKm;

te::AnisotropySettings read_settings(const Arguments& arguments) {
  te::AnisotropySettings settings{.fans = arguments.integer("fans"),
                                  .fan_width = arguments.number("fan-width") * kDegree,
                                  .average_model = arguments.text("fan-model") == "average",
                                  .null_plates = arguments.integer("null-plates")};
  settings.estimate.spectra = read_wavelet(arguments);
  settings.whole_area = arguments.flag("whole-area");
  te::require(!settings.whole_area || (!arguments.has("cell-size") && !arguments.has("step")),
              "--whole-area makes one cell, so it takes no --cell-size or --step");
  settings.estimate.spectra.cell_size = arguments.optional_length("cell-size");
  settings.estimate.spectra.step = arguments.optional_length("step");
  settings.estimate.fit = read_coherence_fit(arguments);
  settings.estimate.fit.loads =
      arguments.text("method") == "bcd" ? te::LoadModel::deconvolved : te::LoadModel::uniform;
  te::validate({.fit = settings.estimate.fit});
  return settings;
}

RasterFile bands_of(const te::AnisotropyMap& map, const Frame& nodes) {
  RasterFile file{nodes.cells({map.step_x, map.step_y})};
  Path centres;
  for (std::size_t n = 0; n < map.cells.size(); ++n)
    centres.push_back(file.frame.node(static_cast<int>(n % file.frame.columns),
                                      static_cast<int>(n / file.frame.columns)));
  const std::vector<MapFactors> factors = map_factors(nodes.crs, centres);
  const auto add = [&](const char* name, const char* unit,
                       const std::function<double(const Cell&)>& value, double size = 1) {
    file.bands.push_back(make_band(name, unit, te::combine(value, map.cells), size));
  };
  const auto add_azimuth = [&](const char* name,
                               const std::function<double(const Cell&)>& direction) {
    add(name, "degree", direction, kDegree);
    te::FloatGrid& values = file.bands.back().values;
    for (std::size_t n = 0; n < values.size(); ++n)
      values[n] =
          static_cast<float>(std::fmod(810 - values[n] + factors[n].convergence / kDegree, 180));
  };
  add("te_max", "km", &Cell::te_max, kKm);
  add("te_min", "km", &Cell::te_min, kKm);
  add_azimuth("weak_azimuth", &Cell::weak_direction);
  add("anisotropy", "", &Cell::anisotropy);
  add("te_max_error", "km", &Cell::te_max_error, kKm);
  add("te_min_error", "km", &Cell::te_min_error, kKm);
  add("weak_azimuth_error", "degree", &Cell::weak_direction_error, kDegree);
  add("anisotropy_error", "", &Cell::anisotropy_error);
  add("p_value", "", &Cell::p_value);
  add("load_ratio", "", [](const Cell& cell) { return cell.load_ratio / (1 + cell.load_ratio); });
  add("misfit", "", &Cell::misfit);
  add("flags", "", &Cell::flags);
  add("topography_anisotropy", "", [](const Cell& cell) { return cell.topography.anisotropy; });
  add_azimuth("topography_azimuth", [](const Cell& cell) { return cell.topography.direction; });
  add("gravity_anisotropy", "", [](const Cell& cell) { return cell.gravity.anisotropy; });
  add_azimuth("gravity_azimuth", [](const Cell& cell) { return cell.gravity.direction; });
  add("shortest_wavelength", "km", &Cell::shortest_wavelength, kKm);
  return file;
}

Report run(const Arguments& arguments, const Feedback& feedback) {
  te::AnisotropySettings settings = read_settings(arguments);
  if (arguments.has("axes")) require_room_for(arguments.text("axes"), {kAxisLayer});
  const Prepared prepared = prepare(arguments, feedback.part(0, 0.1));
  settings.estimate.fit.min_wavelength = prepared.min_wavelength;
  const te::AnisotropyMap map =
      te::estimate_anisotropy(prepared.survey, settings, feedback.progress.part(0.1, 0.99));
  const RasterFile file = bands_of(map, prepared.frame);

  const double level = arguments.number("significance");
  const auto share = [&](const auto& holds) {
    return te::summarise(te::combine(
                             [&](const Cell& cell) {
                               return std::isnan(cell.te_max) ? te::kNaN : (holds(cell) ? 1 : 0);
                             },
                             map.cells))
        .mean;
  };
  const auto median = [&](const char* band) {
    return te::approximate_quantile(file.find(band)->values, 0.5);
  };
  Report report = describe_frame(file.frame) +
                  Report{{"cell_size_km", map.cell_size / kKm},
                         {"median_te_max_km", median("te_max")},
                         {"median_te_min_km", median("te_min")},
                         {"median_anisotropy", median("anisotropy")},
                         {"share_not_converged",
                          share([](const Cell& cell) { return cell.flags >= te::kNotConverged; })}};
  report = report + describe_shortest_wavelength(file, feedback);
  if (settings.null_plates > 0)
    report.emplace_back("share_significant",
                        share([&](const Cell& cell) { return cell.p_value < level; }));
  if (map.cells.size() == 1)
    report =
        report + Report{{"weak_azimuth", median("weak_azimuth")}, {"p_value", median("p_value")}};
  write_result("anisotropy", arguments, file);
  return arguments.has("axes")
             ? report +
                   write_result("anisotropy", arguments,
                                {axis_layer(file, arguments.text("symbols") == "ellipses", level)},
                                "axes")
             : report;
}

}  // namespace

Algorithm anisotropy_algorithm() {
  return {
      .id = "anisotropy",
      .title = "Mechanical anisotropy",
      .group = kMapGroup,
      .help =
          "Maps how Te varies with direction, by fitting an orthotropic plate to the coherence in "
          "several directions. Azimuths are clockwise from true north.\n\n"
          "Isotropic plates show anisotropy by chance. Believe an axis only where p_value is "
          "small, and where it does not just follow topography_azimuth or gravity_azimuth. One "
          "cell in twenty passes the test by chance, and neighbours pass together.",
      .parameters = concatenate(
          {survey_parameters(),
           {{.name = "cell-size",
             .type = Type::number,
             .label = "Cell size",
             .unit = "km",
             .minimum = 0.01,
             .use = Use::basic,
             .help = "Spectra are averaged over cells of this size. Smaller cells show more "
                     "detail, and less that is significant. By default half the map's shorter "
                     "side, up to 2500 km."},
            {.name = "step",
             .type = Type::number,
             .label = "Distance between cells",
             .unit = "km",
             .minimum = 0.01,
             .help =
                 "Cells overlap if this is under their size. It is rounded to an odd fraction of "
                 "that. By default about a thirteenth of the map's shorter side, up to 400 km."},
            {.name = "whole-area",
             .type = Type::flag,
             .label = "One estimate for the whole area",
             .help = "In place of cells."},
            {.name = "method",
             .type = Type::choice,
             .label = "Loads",
             .fallback = "bcd",
             .choices = {"bcd", "bcu"},
             .help = "bcd deconvolves the loads. bcu has one f, fitted or fixed. --load-depth "
                     "chooses between Forsyth's model and that of Banks et al."},
            {.name = "fans",
             .type = Type::integer,
             .label = "Fans",
             .fallback = "6",
             .minimum = 3,
             .maximum = 36,
             .help = "They are spread evenly over 180°."},
            {.name = "fan-width",
             .type = Type::number,
             .label = "Width of a fan",
             .unit = "°",
             .fallback = "90",
             .minimum = 5,
             .maximum = 150,
             .help = "Narrower fans resolve direction better, and are noisier."},
            {.name = "fan-model",
             .type = Type::choice,
             .label = "Model in a fan",
             .fallback = "average",
             .choices = {"average", "centre"},
             .help = "centre is the paper's fit, which draws the two thicknesses together."},
            {.name = "weights",
             .type = Type::choice,
             .label = "Weights",
             .fallback = "errors",
             .choices = {"errors", "inverse-wavenumber", "none"},
             .help = "errors weighs each coherence by its expected scatter. The paper divides each "
                     "residual by its wavenumber."},
            {.name = "null-plates",
             .type = Type::integer,
             .label = "Isotropic plates for the test",
             .fallback = "100",
             .minimum = 0,
             .maximum = 10000,
             .help = "They give the p-values and the errors, and take nearly all the time. 0 "
                     "leaves those out."},
            {.name = "significance",
             .type = Type::number,
             .label = "Significance level",
             .fallback = "0.05",
             .minimum = 0,
             .maximum = 1,
             .help = "Axes with a higher p-value are drawn faded."},
            {.name = "symbols",
             .type = Type::choice,
             .label = "Draw axes as",
             .fallback = "bars",
             .choices = {"bars", "ellipses"},
             .help = "Bars along the weak axis, scaled by anisotropy; or ellipses of Te."}},
           only(estimate_parameters(),
                {"k0", "scales-per-octave", "edges", "max-wavelength", "short-wavelengths",
                 "min-te", "max-te", "fixed-load-ratio", "coherence"}),
           {threads_parameter(),
            geotiff_output("Anisotropy"),
            {.name = "axes",
             .type = Type::vector_output,
             .label = "Weak axes",
             .choices = {"gpkg", "sqlite", "csv"},
             .use = Use::basic,
             .help = "The same as a styled vector layer."}}}),
      .run = run,
  };
}

}  // namespace temap
