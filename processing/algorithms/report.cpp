#include <optional>
#include <string>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/area/area_input.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/report/report.hpp"
#include "processing/results/te_result.hpp"
#include "projections/text.hpp"

namespace temap::report_algorithm {
namespace {

struct Options {
  OptionReader& in;
  RasterInput map = read_te_input(in);
  std::string title = in.text({.name = "title",
                               .label = "Title",
                               .fallback = kUsualTitle,
                               .use = Use::basic,
                               .help = "Of the report."})
                          .text;
  std::string sources = in.text({.name = "sources",
                                 .label = "Sources",
                                 .use = Use::basic,
                                 .help = "The credit for your data."})
                            .text;
  ProvinceOptions provinces =
      read_provinces(in, Use::basic, "Polygons to outline, and to give the Te of.");
  VectorInput area = read_area(
      in,
      "Describe only this ground. By default, the area that the map records, or else all of it.");
  int threads = in.threads();
  Output output = in.output({.name = "output",
                             .type = Type::file_output,
                             .label = "Report",
                             .choices = {"html", "pdf"},
                             .use = Use::required,
                             .help = "One file, which needs no other."});
};

/// Null if the map has none that can be drawn. The report itself says so if the inputs have moved.
std::shared_ptr<const RasterSource> topography_of(const std::string& path, const RasterFile& map) {
  try {
    return is_te_map(path) && !map.frame.crs.is_on_another_body() ? recorded_topography(path)
                                                                  : nullptr;
  } catch (const te::InputError&) {
    return nullptr;
  }
}

Report run(const Options& options, const Feedback& feedback) {
  const std::string& path = options.map.text;
  RasterFile map = open_te_result(options.map, feedback);
  te::require(holds_te(map), "a report is of Te, but --te-band is {}", map.bands.front().name);
  restrict_to_area(map, options.area, options.provinces, feedback.part(0, 0.05));
  std::optional<ProvinceOverlay> provinces;
  if (const VectorInput& input = options.provinces.input; input.has_value()) {
    provinces =
        overlay_provinces(read_province_polygons(input, map.frame.crs, feedback.part(0.05, 0.1)),
                          options.provinces, map, 0, {feedback.progress.part(0.1, 0.2)});
    require_overlap(provinces->zonals, map.frame, input.text);
  }
  const TeReport report(path, map, topography_of(path, map).get(),
                        provinces ? &*provinces : nullptr, feedback.progress.part(0.2, 0.4));
  const Document document =
      report.document({options.title, options.sources}, feedback.part(0.4, 0.8));
  (lowercase(options.output.text).ends_with(".pdf") ? write_pdf : write_html)(options.output.text,
                                                                              document);
  return report.findings().figures + Report{{"summary", report.findings().text()}};
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "report",
       .title = "Report on a Te map",
       .group = kGeologyGroup,
       .help = "Writes one HTML or PDF file with what a reviewer asks of a Te map. It has the map "
               "with its limits, resolution and flags, the spectra at three typical places, any "
               "provinces, the methods, every setting, and references.\n\n"
               "The spectra and the relief are rebuilt from the inputs that the map records, so "
               "those must be where they were, or have moved along with it.",
       .tags = "paper, html, pdf, methods, figure, references"},
      run);
}

}  // namespace temap::report_algorithm
