#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "libte/convolution/convolution.hpp"

#include "libte/convolution/trial_plates.hpp"
#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/framework/common_options.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_bands.hpp"

namespace temap::convolution_algorithm {
namespace {

using te::kKm;

struct Options {
  OptionReader& in;
  SurveyOptions survey = read_survey(in, Use::basic);
  RasterInput moho = in.raster({.name = "moho-observed",
                                .type = Type::raster,
                                .measure = Measure::depth,
                                .label = "Observed Moho",
                                .unit = "km",
                                .use = Use::basic,
                                .help = "Depths below sea level, to fit in place of --gravity."},
                               {"band", "unit", "sign"});
  RasterInput load = in.raster(
      {.name = "internal-load",
       .type = Type::raster,
       .measure = Measure::thickness,
       .label = "Known internal load",
       .unit = "m",
       .help = "The thickness of a sheet at --load-depth, negative for a lack of mass. No data "
               "means no load."},
      {"band", "unit", "sign"});
  Option<std::optional<double>> load_density = in.optional_number(
      {.name = "internal-load-density",
       .label = "Density of that load",
       .unit = "kg/m³",
       .minimum = -4000,
       .maximum = 4000,
       .help = "Its contrast with the rock round it. By default the top layer's density, as in the "
               "band internal_load of the algorithm loads."});
  double window = in.length({.name = "window",
                             .label = "Window",
                             .fallback = as_text(te::ConvolutionSettings().window / kKm),
                             .minimum = 0.1,
                             .use = Use::basic,
                             .help = "The side of the square in which each Te is fitted."});
  std::optional<double> step =
      in.optional_length(kStep.with("Rounded to whole nodes. By default an eighth of the window."))
          .value;
  te::FitSettings fit = read_search(in);
  Given output_crs = read_output_crs(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Elastic thickness");
};

/// In kg/m².
te::Field known_load(const Options& options, const Prepared& prepared, const Feedback& feedback) {
  Layer layer = open_layer(options.load, {"internal_load"}, feedback);
  if (!layer) return 0.0;
  read_unit(layer, Quantity::length, options.load, feedback);
  const double density =
      options.load_density.value.value_or(topography_density(prepared.survey.crust));
  if (!options.load_density.value)
    feedback.note(
        fmt::format("--internal-load is taken to be of {:.0f} kg/m³. For another contrast, give "
                    "--internal-load-density.",
                    density));
  if (!prepared.survey.crust.load_depth)
    feedback.note(
        "--internal-load is taken as relief on the Moho. For a load within the crust, give "
        "--load-depth.");
  return te::scaled(load_thickness(layer, options.load, prepared.frame, feedback), density);
}

Report run(const Options& options, const Feedback& feedback) {
  const bool fits_moho = options.moho.has_value();
  te::require(fits_moho != options.survey.inputs.gravity.field.has_value(),
              "give either --gravity or --moho-observed, to fit the plates to");
  te::require(options.load.has_value() || !options.load_density.is_changed,
              "--internal-load-density needs --internal-load");
  const Inputs inputs = open_inputs(options.survey.inputs, feedback);
  const Crs final_crs = output_crs(options.output_crs, inputs.topography.source->frame.crs);
  Sources sources = inputs.grids();
  const auto moho =
      fits_moho ? open_raster(options.moho.request({"moho", "moho_depth"}), feedback) : nullptr;
  if (fits_moho) sources.push_back(moho.get());
  const Frame frame = analysis_frame(options.survey.grid, sources, feedback);
  const double plates =
      10 + std::abs(std::log(options.fit.max_thickness / options.fit.min_thickness)) /
               te::TrialPlates::kStep;
  Prepared prepared =
      prepare(options.survey, {}, inputs, frame, feedback.part(0, 0.4), sizeof(float) * plates);

  te::KnownStructure known{known_load(options, prepared, feedback.part(0.4, 0.45))};
  if (fits_moho) {
    known.moho_depth = read_with_gaps(options.moho, *moho, kDepthRange, frame, feedback);
    if (!moho->frame.box_of(frame))
      prepared.min_wavelength = std::max(
          prepared.min_wavelength,
          2 * cell_size(*moho, Region::around(frame, inputs.lonlat()).centre(), inputs.lonlat()));
  }
  te::ConvolutionSettings settings{options.window, options.step, options.fit};
  settings.fit.min_wavelength = prepared.min_wavelength;
  te::TeMap map =
      te::fit_by_convolution(prepared.survey, known, settings, feedback.progress.part(0.45, 0.95));
  map.misfit = te::scaled(std::move(map.misfit), 1 / (fits_moho ? kKm : te::kMilligal));
  RasterFile file = bands_of(std::move(map), prepared);
  for (Band& band : file.bands) {
    if (band.name == "misfit") band.unit = fits_moho ? "km" : "mGal";
  }
  Report report = describe_frame(frame) + describe_te(file, options.output, feedback);
  write_te_map(options.output, std::move(file), 0, final_crs, feedback.progress.part(0.95, 1));
  return report;
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "convolution",
       .title = "Te by convolution",
       .group = kMapGroup,
       .help = "Maps Te by bending trial plates under the known loads. Each window takes the plate "
               "that best fits the gravity, or an observed Moho.\n\n"
               "Use it where the relief is the main load, as round a volcano. Internal loads that "
               "you do not give make Te read far too low, and the limits do not allow for them. "
               "Look at the band load_ratio, and on a continent prefer estimate.",
       .tags = "forward model, space domain, Moho, seamount, Braitenberg, Watts"},
      run);
}

}  // namespace temap::convolution_algorithm
