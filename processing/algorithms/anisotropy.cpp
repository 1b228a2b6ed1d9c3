#include <cmath>
#include <functional>
#include <vector>

#include "libte/anisotropy/anisotropy.hpp"

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/framework/common_options.hpp"
#include "processing/geology/axis_layer.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/preparation/survey.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/table_result.hpp"
#include "processing/results/te_bands.hpp"
#include "projections/crs/map_factors.hpp"

namespace temap::anisotropy_algorithm {
namespace {

using Cell = te::AnisotropyCell;
using te::kDegree;
using te::kKm;

/// The defaults are libte's.
te::AnisotropySettings read_settings(OptionReader& in) {
  te::AnisotropySettings settings;
  te::SpectralSettings& spectra = settings.estimate.spectra;
  te::FitSettings& fit = settings.estimate.fit;
  spectra.cell_size =
      in
          .optional_length(kCellSize.with(
              "Spectra are averaged over cells of this size. Smaller cells show more detail, and "
              "less that is significant. By default half the map's shorter side, up to 2500 km.",
              Use::basic))
          .value;
  spectra.step =
      in
          .optional_length(kStep.with(
              "Cells overlap if this is under their size. It is rounded to an odd fraction of "
              "that. By default about a thirteenth of the map's shorter side, up to 400 km."))
          .value;
  settings.whole_area = in.flag({.name = "whole-area",
                                 .label = "One estimate for the whole area",
                                 .help = "In place of cells."});
  te::require(!settings.whole_area || (!spectra.cell_size && !spectra.step),
              "--whole-area makes one cell, so it takes no --cell-size or --step");
  fit.loads = in.choice<te::LoadModel>(
      {.name = "method",
       .label = "Loads",
       .help = "bcd deconvolves the loads. bcu has one f, fitted or fixed. --load-depth chooses "
               "between Forsyth's model and that of Banks et al."},
      {{"bcd", te::LoadModel::deconvolved}, {"bcu", te::LoadModel::uniform}});
  settings.fans = in.integer({.name = "fans",
                              .label = "Fans",
                              .fallback = as_text(settings.fans),
                              .minimum = 3,
                              .maximum = 36,
                              .help = "They are spread evenly over 180°."});
  settings.fan_width =
      kDegree * in.number({.name = "fan-width",
                           .label = "Width of a fan",
                           .unit = "°",
                           .fallback = as_text(settings.fan_width / kDegree),
                           .minimum = 5,
                           .maximum = 150,
                           .help = "Narrower fans resolve direction better, and are noisier."});
  settings.average_model = in.choice<bool>(
      {.name = "fan-model",
       .label = "Model in a fan",
       .help = "centre is the paper's fit, which draws the two thicknesses together."},
      {{"average", true}, {"centre", false}});
  fit.weighting =
      in.choice<te::Weighting>({.name = "weights",
                                .label = "Weights",
                                .help = "errors weighs each coherence by its expected scatter. The "
                                        "paper divides each residual by its wavenumber."},
                               {{"errors", te::Weighting::jackknife},
                                {"inverse-wavenumber", te::Weighting::inverse_wavenumber},
                                {"none", te::Weighting::none}});
  settings.null_plates = in.integer({.name = "null-plates",
                                     .label = "Isotropic plates for the test",
                                     .fallback = as_text(settings.null_plates),
                                     .minimum = 0,
                                     .maximum = 10000,
                                     .help = "They give the p-values and the errors, and take "
                                             "nearly all the time. 0 leaves those out."});
  read_coherence_settings(in, settings.estimate);
  if (!in.is_declaring()) te::validate({.fit = fit});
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

struct Options {
  OptionReader& in;
  SurveyOptions survey = read_survey(in);
  te::AnisotropySettings settings = read_settings(in);
  double significance = in.number({.name = "significance",
                                   .label = "Significance level",
                                   .fallback = "0.05",
                                   .minimum = 0,
                                   .maximum = 1,
                                   .help = "Axes with a higher p-value are drawn faded."});
  bool draws_ellipses = in.choice<bool>(
      {.name = "symbols",
       .label = "Draw axes as",
       .help = "Bars along the weak axis, scaled by anisotropy; or ellipses of Te."},
      {{"bars", false}, {"ellipses", true}});
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Anisotropy");
  Output axes = in.output({.name = "axes",
                           .type = Type::vector_output,
                           .label = "Weak axes",
                           .choices = {"gpkg", "sqlite", "csv"},
                           .use = Use::basic,
                           .help = "The same as a styled vector layer."});
};

Report run(const Options& options, const Feedback& feedback) {
  te::AnisotropySettings settings = options.settings;
  if (options.axes.has_value()) require_room_for(options.axes.text, {kAxisLayer});
  const Prepared prepared =
      prepare(options.survey, settings.estimate.spectra, feedback.part(0, 0.1));
  settings.estimate.fit.min_wavelength = prepared.min_wavelength;
  const te::AnisotropyMap map =
      te::estimate_anisotropy(prepared.survey, settings, feedback.progress.part(0.1, 0.99));
  const RasterFile file = bands_of(map, prepared.frame);

  const double level = options.significance;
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
  Report report =
      describe_frame(file.frame) + Report{{"cell_size_km", map.cell_size / kKm},
                                          {"median_te_max_km", median("te_max")},
                                          {"median_te_min_km", median("te_min")},
                                          {"median_anisotropy", median("anisotropy")},
                                          {"share_not_converged", share([](const Cell& cell) {
                                             return cell.flags >= te::Flag::kNotConverged;
                                           })}};
  report = report + describe_shortest_wavelength(file, feedback);
  if (settings.null_plates > 0)
    report.emplace_back("share_significant",
                        share([&](const Cell& cell) { return cell.p_value < level; }));
  if (map.cells.size() == 1)
    report =
        report + Report{{"weak_azimuth", median("weak_azimuth")}, {"p_value", median("p_value")}};
  write_result(options.output, file);
  return options.axes.has_value()
             ? report +
                   write_result(options.axes, {axis_layer(file, options.draws_ellipses, level)})
             : report;
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "anisotropy",
       .title = "Mechanical anisotropy",
       .group = kMapGroup,
       .help =
           "Maps how Te varies with direction, by fitting an orthotropic plate to the coherence in "
           "several directions. Azimuths are clockwise from true north.\n\n"
           "Isotropic plates show anisotropy by chance. Believe an axis only where p_value is "
           "small, and where it does not just follow topography_azimuth or gravity_azimuth. One "
           "cell in twenty passes the test by chance, and neighbours pass together.",
       .tags = "weak axis, direction, orthotropic"},
      run);
}

}  // namespace temap::anisotropy_algorithm
