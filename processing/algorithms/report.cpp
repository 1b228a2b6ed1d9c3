#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/report/map_panels.hpp"
#include "processing/report/sections.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/findings.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/te_bands.hpp"
#include "processing/results/te_result.hpp"
#include "projections/text.hpp"

namespace temap::report_algorithm {
namespace {

/// Of the relief that the coasts are traced on, along the longer side.
constexpr int kCoastNodes = 800;

struct Options {
  OptionReader& in;
  RasterInput map = read_te_input(in);
  std::string title = in.text({.name = "title",
                               .label = "Title",
                               .fallback = "Effective elastic thickness",
                               .use = Use::basic,
                               .help = "Of the report."})
                          .text;
  std::string sources = in.text({.name = "sources",
                                 .label = "Sources",
                                 .use = Use::basic,
                                 .help = "The credit for your data."})
                            .text;
  VectorInput provinces = in.vector({.name = "provinces",
                                     .label = "Provinces",
                                     .use = Use::basic,
                                     .help = "Polygons to outline, and to give the Te of."});
  Given name_field = in.text({.name = "name-field",
                              .type = Type::field,
                              .label = "Name provinces by",
                              .use = Use::basic,
                              .help = "By default, the first field with name in its name.",
                              .parent = "provinces"});
  int threads = in.threads();
  Output output = in.output({.name = "output",
                             .type = Type::file_output,
                             .label = "Report",
                             .choices = {"html", "pdf"},
                             .use = Use::required,
                             .help = "One file, which needs no other."});
};

Document::Plate te_plate(const RasterFile& map, const MapPanels& maps,
                         const std::vector<TypicalPlace>& places,
                         const std::vector<Path>& provinces, bool has_coasts) {
  Panel panel =
      maps.of(legend_title(map), {te::Grid(map.bands.front().values), ramp_of(map.bands.front())});
  for (const TypicalPlace& place : places) {
    const Point at = maps.position(place.column, place.row);
    panel.notes.emplace_back(at.x, at.y, place.letter);
  }
  panel.series.push_back(maps.lines(provinces, 0xffffff));
  return {maps.figure({panel}),
          fmt::format("Figure 1. Te. Values past the end of the bar have its last colour.{}{}{}",
                      has_coasts ? " Black lines are the topography's sea level." : "",
                      provinces.empty() ? "" : " White lines are the provinces.",
                      map.frame.crs.is_on_a_globe() ? "" : " The axes are in km.")};
}

/// Nothing for a map that has only Te.
std::optional<Document::Plate> doubts_plate(const RasterFile& map, const MapPanels& maps) {
  std::vector<Panel> panels;
  for (const std::string name :
       {"te_lower", "te_upper", "resolution", "noise",
        map.find("fit_p_value") != nullptr ? "fit_p_value" : "load_ratio"}) {
    if (const Band* band = map.find(name))
      panels.push_back(maps.of(
          band_title(name) + (band->unit.empty() ? "" : " (" + band->unit + ")"),
          {te::Grid(band->values), ramp_of(name.starts_with("te_") ? map.bands.front() : *band)}));
  }
  if (const Band* flags = map.find("flags"))
    panels.push_back(maps.of_flags(*flags, noise_flag(map)));
  if (panels.empty()) return std::nullopt;
  return Document::Plate{
      maps.figure(std::move(panels)),
      std::string(
          "Figure 2. The limits have the colours of Te. The resolution is the width of the area "
          "behind an estimate. A node shows the first of its flags, in the order of the key.") +
          (map.find("fit_p_value") != nullptr ? ""
                                              : " F is the internal load's share of the loading.")};
}

Report run(const Options& options, const Feedback& feedback) {
  const std::string& path = options.map.text;
  const RasterFile map = open_te_result(options.map, feedback);
  te::require(holds_te(map), "a report is of Te, but --te-band is {}", map.bands.front().name);
  const std::string summary = findings(map);
  Document document{options.title, {Document::Paragraph{summary}}};
  if (const auto warnings =
          map.metadata.find(map.metadata.contains(kWarnings) ? kWarnings : kCaution);
      warnings != map.metadata.end()) {
    for (const std::string& warning : split(warnings->second, "\n"))
      document.blocks.emplace_back(Document::Paragraph{"The run warned: " + warning});
  }
  const auto place_of_maps = std::ssize(document.blocks);

  MapPanels maps(map.frame);
  std::vector<TypicalPlace> places;
  bool has_coasts = false;
  try {
    if (is_te_map(path) && !is_convolution(map.metadata)) {
      const std::vector<TypicalPlace> typical = typical_places(map);
      add_spectra(path, map, typical, document, feedback.part(0, 0.5));
      places = typical;
    }
    if (is_te_map(path) && map.frame.crs.is_on_earth()) {
      const Frame fine =
          map.frame.refined(std::max(1, kCoastNodes / std::max(map.frame.columns, map.frame.rows)));
      maps.add_coasts({fine, recorded_relief(path, fine, feedback.progress.part(0.5, 0.6))});
      has_coasts = true;
    }
  } catch (const te::InputError& error) {
    feedback.warn(fmt::format("The report has no spectra and no coasts, since {}.", error.what()));
    document.blocks.emplace_back(Document::Paragraph{
        "The map's inputs could not be read again, so its spectra are not shown."});
  }
  const std::vector<Path> provinces = options.provinces.has_value()
                                          ? add_provinces(options.provinces, options.name_field,
                                                          map, document, feedback.part(0.6, 0.8))
                                          : std::vector<Path>();
  if (const auto plate = doubts_plate(map, maps))
    document.blocks.insert(document.blocks.begin() + place_of_maps, *plate);
  document.blocks.insert(document.blocks.begin() + place_of_maps,
                         te_plate(map, maps, places, provinces, has_coasts));
  add_methods(map, options.sources, document);
  feedback.progress.report(0.85);
  (lowercase(options.output.text).ends_with(".pdf") ? write_pdf : write_html)(options.output.text,
                                                                              document);
  return {{"summary", summary}};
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
               "The spectra and the coasts are rebuilt from the inputs that the map records, so "
               "those must be where they were, or have moved along with it.",
       .tags = "paper, html, pdf, methods, figure, references"},
      run);
}

}  // namespace temap::report_algorithm
