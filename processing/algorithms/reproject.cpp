
#include <algorithm>
#include <string>
#include <utility>

#include "processing/algorithms/list.hpp"
#include "processing/plain_grid.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/plausibility.hpp"
#include "processing/preparation/reduction.hpp"
#include "processing/raster_result.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

Report run(const Arguments& arguments, const Feedback& feedback) {
  const auto source = open_plain_grid(arguments, feedback);
  const Frame frame = analysis_frame(arguments, {source.get()}, feedback);
  const std::string choice = arguments.text("resampling");
  const Kernel kernel = choice == "linear"
                            ? Kernel::linear
                            : (choice == "nearest" ? Kernel::nearest : Kernel::anti_aliased);
  // Filtering would smear an unmarked no-data value beyond recognition.
  if (dynamic_cast<const HarmonicSource*>(source.get()) == nullptr)
    check_no_data(read_for(*source, frame, kPixelsPerCell, feedback.progress.part(0, 0.2)).values,
                  *source, "input");
  RasterFile file = plain_grid_on(*source, frame, kernel, feedback.progress.part(0.2, 0.9));
  if (!source->frame.window_of(frame)) {
    const Crs lonlat = frame.crs.lonlat();
    Metadata& facts = file.bands.front().stated;
    const double own = parse_number(facts[stated::kMinWavelength]).value_or(0) * te::kKm;
    facts = with_min_wavelength(
        facts,
        std::max(own, 2 * cell_size(*source, Transformation(frame.crs, lonlat)(frame.centre()),
                                    lonlat)));
  }
  Report report = describe_frame(frame) + describe_values(file);
  write_result("reproject", arguments, std::move(file), feedback.progress.part(0.9, 1));
  return report;
}

}  // namespace

Algorithm reproject_algorithm() {
  return {
      .id = "reproject",
      .title = "Reproject for analysis",
      .group = kPrepareGroup,
      .help =
          "Resamples a grid, without aliasing, onto the conformal grid that an estimate would use. "
          "Grids that are given the same region, spacing and projection share their cells.",
      .parameters = concatenate({plain_grid_input(Type::raster),
                                 grid_parameters(),
                                 {{.name = "resampling",
                                   .type = Type::choice,
                                   .label = "Resampling",
                                   .fallback = "lanczos",
                                   .choices = {"lanczos", "linear", "nearest"},
                                   .help = "lanczos for what is analysed, linear for thicknesses, "
                                           "which must not overshoot, and nearest for classes."},
                                  threads_parameter(),
                                  geotiff_output("Reprojected grid")}}),
      .run = run,
  };
}

}  // namespace temap
