#include <utility>

#include "processing/algorithms/list.hpp"
#include "processing/estimate_settings.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/raster_result.hpp"
#include "processing/te_bands.hpp"

namespace temap {
namespace {

Report run(const Arguments& arguments, const Feedback& feedback) {
  const te::EstimateSettings settings = read_estimate_settings(arguments);
  const Inputs inputs = open_inputs(arguments, feedback);
  const Crs final_crs = output_crs(arguments, inputs.topography.source->frame.crs);
  const Frame frame = analysis_frame(arguments, inputs.grids(), feedback);

  RasterFile file = estimate_bands(prepare(arguments, inputs, frame, feedback.part(0, 0.35)),
                                   settings, feedback.progress.part(0.35, 0.95));
  Report report = describe_frame(frame) + describe_te(file, feedback);
  apply_mask(file, arguments);
  write_result("estimate", arguments,
               reprojected(std::move(file), final_crs, feedback.progress.part(0.95, 0.97)),
               feedback.progress.part(0.97, 1));
  return report;
}

}  // namespace

Algorithm estimate_algorithm() {
  return {
      .id = "estimate",
      .title = "Estimate elastic thickness",
      .group = kMapGroup,
      .help =
          "Maps the effective elastic thickness (Te) of the lithosphere from topography and "
          "gravity. A strong plate holds up wide loads that a weak one lets sink, so Te shows in "
          "the wavelength at which gravity begins to mirror the topography.\n\n"
          "Give the two grids as you downloaded them, say what kind of gravity it is and at what "
          "height, and choose a region well beyond your area: strong plates need 1000 km on every "
          "side.\n\n"
          "Band 1 is Te in km. The others give its limits, the load ratio, the noise and flags for "
          "doubtful nodes. Look at them before you believe a high Te on flat ground.",
      .parameters = concatenate({survey_parameters(),
                                 estimate_parameters(),
                                 {mask_parameter(), output_crs_parameter(), threads_parameter(),
                                  geotiff_output("Elastic thickness")}}),
      .run = run,
  };
}

}  // namespace temap
