#include <utility>

#include "processing/algorithms/list.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_bands.hpp"

namespace temap::estimate_algorithm {
namespace {

struct Options {
  OptionReader& in;
  MapOptions map = read_map_options(in);
  int mask = read_mask(in, map.settings.spectra);
  Given output_crs = read_output_crs(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Elastic thickness");
};

Report run(const Options& options, const Feedback& feedback) {
  const auto& [survey, settings] = options.map;
  const Inputs inputs = open_inputs(survey.inputs, feedback);
  const Crs final_crs = output_crs(options.output_crs, inputs.topography.source->frame.crs);
  const Frame frame = analysis_frame(survey.grid, inputs.grids(), feedback);
  check_size(frame, settings.fit, feedback);

  RasterFile file =
      estimate_bands(prepare(survey, settings.spectra, inputs, frame, feedback.part(0, 0.35)),
                     settings, feedback.progress.part(0.35, 0.95));
  Report report = describe_frame(frame) + describe_te(file, feedback);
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
           "height, and choose a region well beyond your area: strong plates need 1000 km on every "
           "side.\n\n"
           "Band 1 is Te in km. The others give its limits, the load ratio, the noise and flags "
           "for "
           "doubtful nodes. Look at them before you believe a high Te on flat ground.",
       .tags = "wavelet, coherence, admittance, rigidity, posterior"},
      run);
}

}  // namespace temap::estimate_algorithm
