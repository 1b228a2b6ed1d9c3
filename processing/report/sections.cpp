#include "processing/report/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "processing/inspection/presentation.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/report/references.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/quality.hpp"
#include "processing/results/recorded_settings.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

std::vector<TypicalPlace> typical_places(const RasterFile& map) {
  using te::Flag;
  const te::FloatGrid& thickness = map.bands.front().values;
  const Band* flags = map.find("flags");
  const MapWeights areas(map);
  std::vector<std::size_t> nodes;
  for (const int doubts :
       {Flag::kOnBound + Flag::kOutOfBand + Flag::kNearEdge + Flag::kFilled, Flag::kOnBound, 0}) {
    for (std::size_t n = 0; n < thickness.size(); ++n) {
      if (areas[n] > 0 && !std::isnan(thickness[n]) &&
          (flags == nullptr || !has_flag(flags->values[n], doubts)))
        nodes.push_back(n);
    }
    if (!nodes.empty()) break;
  }
  std::vector<TypicalPlace> places{{"A", "a weak"}, {"B", "a middling"}, {"C", "a strong"}};
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](std::size_t a, std::size_t b) { return thickness[a] < thickness[b]; });
  std::vector<double> reached;
  reached.reserve(nodes.size());
  for (const std::size_t node : nodes)
    reached.push_back((reached.empty() ? 0 : reached.back()) + areas[node]);
  for (std::size_t n = 0; n < places.size(); ++n) {
    const double wanted = reached.back() * static_cast<double>(1 + 4 * n) / 10;
    const std::size_t node =
        nodes[std::lower_bound(reached.begin(), reached.end() - 1, wanted) - reached.begin()];
    places[n].column = static_cast<int>(node % thickness.columns());
    places[n].row = static_cast<int>(node / thickness.columns());
  }
  return places;
}

/// The longitudes and latitudes of 5 × 5 nodes.
Path spread_over(const RasterFile& map, const Transformation& unproject) {
  Path points;
  for (int n = 0; n < 25; ++n)
    points.push_back(unproject(map.frame.node(map.frame.columns * (1 + n % 5 * 2) / 10,
                                              map.frame.rows * (1 + n / 5 * 2) / 10)));
  return points;
}

}  // namespace

Spectra spectra_of(const std::string& path, const RasterFile& map, const Feedback& feedback) {
  RecordedResult result(path);
  Spectra spectra{typical_places(map)};
  const Transformation unproject(map.frame.crs, result.lonlat());
  std::vector<Place> checked;
  Figure figure{.columns = 3, .panel_width = 200, .panel_height = 160};
  std::string caption =
      "Figure 3. The spectra at the places that are marked in Figure 1, with their errors.";
  for (const TypicalPlace& own : spectra.places) {
    const Point at = unproject(map.frame.node(own.column, own.row));
    const Place place = result.at(at, {feedback.progress}).at_points({at}).front();
    if (place.found.scales.empty()) continue;
    checked.push_back(place);
    const std::vector<Panel> panels = place_figure(place).panels;
    for (std::size_t n = 0; n < 3; ++n)
      figure.panels.emplace_back(panels[n]).title.insert(0, own.letter + ": ");
    caption += fmt::format(" {} is {} place, at {}: {}.", own.letter, own.kind, place.name,
                           place_summary(place, !TeLimits(map).is_a_range));
  }
  if (!result.is_a_mosaic()) {
    const Path points = spread_over(map, unproject);
    const std::vector<Place> more =
        result.at(points.front(), {}).at_points(points, feedback.progress.part(1, 1));
    checked.insert(checked.end(), more.begin(), more.end());
  }
  spectra.disagreement = result.disagreement(checked);
  if (!figure.panels.empty())
    spectra.plate = {drawing_of(figure), std::string(trimmed(caption + " " + result.remark()))};
  return spectra;
}

void add_methods(const RasterFile& map, const std::string& methods, const std::string& sources,
                 Document& document) {
  document.blocks.insert(document.blocks.end(),
                         {Document::Heading{"Methods"}, Document::Paragraph{methods}});
  if (!sources.empty()) document.blocks.emplace_back(Document::Paragraph{"Data: " + sources});
  Document::Listing listing{{0.34, 0.26, 0.3, 0.1}, {{"Setting", "Flag", "Value", "Default"}}};
  for (const RecordedSetting& setting : recorded_settings(map.metadata))
    listing.rows.push_back({setting.parameter.label, "--" + setting.parameter.name, setting.value,
                            setting.is_default ? "yes" : "no"});
  if (listing.rows.size() == 1) return;
  document.blocks.emplace_back(Document::Heading{"References"});
  for (const Reference& reference : references_in(methods))
    document.blocks.emplace_back(Document::Paragraph{reference.text(), reference.doi});
  document.blocks.insert(document.blocks.end(), {Document::Heading{"Every setting"}, listing});
}

}  // namespace temap
