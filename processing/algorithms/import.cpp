
#include <utility>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/plain_grid.hpp"
#include "processing/raster_result.hpp"
#include "projections/formats/axes.hpp"
#include "projections/region.hpp"

namespace temap {
namespace {

Report run(const Arguments& arguments, const Feedback& feedback) {
  const auto source = open_plain_grid(arguments, feedback);
  const Frame frame = source->frame.upright();
  require_table_size(frame.columns, frame.rows, source->path);
  if (source->frame.is_rotated())
    feedback.note("The grid is rotated, so it is resampled onto upright cells.");
  RasterFile file = plain_grid_on(*source, frame, Kernel::point, feedback.progress.part(0, 0.8));
  const Point first = frame.node(0, 0), last = frame.node(frame.columns - 1, frame.rows - 1);
  Report report = Report{{"crs", frame.crs.name()},
                         {"columns", 1.0 * frame.columns},
                         {"rows", 1.0 * frame.rows},
                         {"nodes", Region{first.x, last.x, first.y, last.y}.text()}} +
                  describe_values(file);
  write_result("import", arguments, std::move(file), feedback.progress.part(0.8, 1));
  return report;
}

}  // namespace

Algorithm import_algorithm() {
  return {
      .id = "import",
      .title = "Import a grid",
      .group = kPrepareGroup,
      .help =
          "Converts a grid that QGIS cannot open into a GeoTIFF. The cells and the unit stay as "
          "they are, and what an ICGEM header says of the gravity goes with them.",
      .parameters = concatenate(
          {plain_grid_input(Type::file), {threads_parameter(), geotiff_output("Imported grid")}}),
      .run = run,
  };
}

}  // namespace temap
