
#include <utility>

#include "processing/algorithms/list.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/reduction.hpp"
#include "processing/preparation/survey.hpp"
#include "processing/raster_result.hpp"

namespace temap {
namespace {

Report run(const Arguments& arguments, const Feedback& feedback) {
  const Inputs inputs = open_inputs(arguments, feedback);
  const Crs final_crs = output_crs(arguments, inputs.topography.source->frame.crs);
  const Frame frame = analysis_frame(arguments, inputs.grids(), feedback);
  const double density = topography_density(read_crust(arguments, frame, 35e3, feedback));
  Reduced reduced = reduce(inputs, frame, {.crust_density = density}, feedback.part(0, 0.95));
  Metadata facts{{stated::kTopographyKind, "equivalent"}};
  // Without their sediments, basins on land lie below zero too.
  if (!inputs.sediments)
    facts[stated::kSetting] = inputs.topography_is_dry ? "continental" : "flooded";
  RasterFile file{frame,
                  {make_band("topography", "m", std::move(reduced.topography), 1,
                             with_min_wavelength(facts, reduced.min_wavelength))}};
  write_result("topography", arguments, reprojected(std::move(file), final_crs),
               feedback.progress.part(0.95, 1));
  return describe_frame(frame) + Report{{"rock_density", density}};
}

}  // namespace

Algorithm topography_algorithm() {
  return {
      .id = "topography",
      .title = "Equivalent topography",
      .group = kPrepareGroup,
      .help =
          "Replaces sea water, ice and sediments by rock of the same mass, so that land and sea "
          "can be "
          "analysed together. Use the region and spacing that you give the Bouguer disturbance.",
      .parameters =
          concatenate({topography_parameters(),
                       grid_parameters(),
                       crust_density_parameters(),
                       {crust1_parameter(), surface_gravity_parameter(), output_crs_parameter(),
                        threads_parameter(), geotiff_output("Equivalent topography")}}),
      .run = run,
  };
}

}  // namespace temap
