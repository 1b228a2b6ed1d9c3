#include <utility>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/area/area_input.hpp"
#include "processing/area/area_map.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_bands.hpp"

namespace temap::estimate_algorithm {
namespace {

struct Options {
  OptionReader& in;
  MapOptions map = read_map_options(in);
  VectorInput area = read_area(in,
                               "The ground to map and to describe. Without --region, Temap adds "
                               "the margin that the plate needs.");
  std::optional<double> margin = read_margin(in);
  int mask = read_mask(in, map.settings.spectra);
  Given output_crs = read_output_crs(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Elastic thickness");
};

/// The map, and the figures of its grid.
using Mapped = std::pair<RasterFile, Report>;

Mapped map_region(const Options& options, const Inputs& inputs,
                  const std::optional<NamedArea>& area, const Feedback& feedback) {
  const auto& [survey, settings] = options.map;
  const Frame frame = analysis_frame(survey.grid, inputs.grids(), feedback);
  check_size(frame, settings.fit, feedback);
  RasterFile file =
      estimate_bands(prepare(survey, settings.spectra, inputs, frame, feedback.part(0, 0.35)),
                     settings, feedback.progress.part(0.35, 1));
  if (area) record_area(file, *area);
  return {std::move(file), describe_frame(frame)};
}

Mapped map_area(const Options& options, const Inputs& inputs, const NamedArea& named,
                const Feedback& feedback) {
  const AreaMap area(named, options.margin, options.map, inputs, feedback.part(0, 0.2));
  const Prepared prepared = area.prepare(options.map.survey, feedback.part(0.2, 0.5));
  check_size(prepared.frame, options.map.settings.fit, feedback);
  return {area.estimate(prepared, area.options().settings, feedback.progress.part(0.5, 1)),
          area.describe()};
}

Report run(const Options& options, const Feedback& feedback) {
  const bool chooses_region =
      options.area.has_value() && !options.map.survey.grid.region.has_value();
  te::require(chooses_region || !options.margin, "--margin needs --area, and no --region");
  const Inputs inputs = open_inputs(options.map.survey.inputs, feedback);
  const RasterSource& topography = *inputs.topography.source;
  const Crs final_crs = output_crs(options.output_crs, topography.frame.crs);
  std::optional<NamedArea> area;
  if (options.area.has_value())
    area = open_area(options.area, topography.frame.crs, {}, feedback.part(0, 0));

  auto [file, grid] = area && chooses_region
                          ? map_area(options, inputs, *area, feedback.part(0, 0.95))
                          : map_region(options, inputs, area, feedback.part(0, 0.95));
  Report report = grid + describe_te(file, options.output, feedback, &topography);
  write_te_map(options.output, std::move(file), options.mask, final_crs,
               feedback.progress.part(0.95, 1));
  return report;
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "estimate",
       .title = "Estimate elastic thickness",
       .group = kMapGroup,
       .help =
           "Maps the effective elastic thickness (Te) of the lithosphere from topography and "
           "gravity. A strong plate holds up wide loads that a weak one lets sink, so Te shows in "
           "the wavelength at which gravity begins to mirror the topography.\n\n"
           "Give the two grids as you downloaded them, say what kind of gravity it is and at what "
           "height, and give your area. Or give a region well beyond your area: strong plates need "
           "1000 km on every side.\n\n"
           "Band 1 is Te in km. The others give its limits, the load ratio, the noise and flags "
           "for "
           "doubtful nodes. Look at them before you believe a high Te on flat ground.",
       .tags = "wavelet, coherence, admittance, rigidity, posterior"},
      run);
}

}  // namespace temap::estimate_algorithm
