#include "processing/report/report.hpp"

#include <fmt/format.h>

#include <utility>

#include "processing/cartography/caption.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/report/answer.hpp"
#include "processing/report/sections.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

Document::Plate te_plate(const TeMaps& maps, const std::vector<TypicalPlace>& places) {
  Map map = maps.main();
  for (const TypicalPlace& place : places)
    map.markers.emplace_back(maps.position(place.column, place.row), place.letter);
  std::string caption =
      "Figure 1. Te. A value beyond an end of the colour bar has that end's colour. ";
  if (!map.hatchings.empty()) caption += "Hatching shows the gravest doubt at each place. ";
  return {drawing_of(std::move(map), kPageWideMap),
          std::string(trimmed(caption + maps.coast_credit()))};
}

/// Nothing for a map that has only Te.
std::optional<Document::Plate> doubts_plate(const RasterFile& map, const TeMaps& maps) {
  const TeLimits limits(map);
  // A study's methods differ so much in the load ratio that it is not shown.
  const char* last = limits.is_a_range
                         ? "misfit"
                         : (map.find("fit_p_value") != nullptr ? "fit_p_value" : "load_ratio");
  std::vector<Drawing> panels;
  for (const Band* band :
       {limits.lower, limits.upper, map.find("resolution"), map.find("noise"), map.find(last)}) {
    if (band == nullptr) continue;
    const bool is_a_limit = band == limits.lower || band == limits.upper;
    const Band& scaled_to =
        !is_a_limit ? *band : (limits.is_a_range ? *limits.upper : map.bands.front());
    panels.push_back(drawing_of(maps.of_band(*band, ramp_of(scaled_to)), kPageWideMap / 2));
  }
  if (const Band* flags = map.find("flags"))
    panels.push_back(drawing_of(maps.of_flags(*flags), kPageWideMap / 2));
  if (panels.empty()) return std::nullopt;
  return Document::Plate{
      side_by_side(std::move(panels), 2),
      fmt::format("Figure 2. How sure the map is. The resolution is the width of the ground behind "
                  "an estimate. A node shows the first of its flags, in the order of the key.{}",
                  last == std::string("load_ratio")
                      ? " F is the internal load's share of the loading."
                      : "")};
}

}  // namespace

TeReport::TeReport(std::string path, const RasterFile& map, const RasterSource* topography,
                   const ProvinceOverlay* provinces, const te::Progress& progress)
    : path_(std::move(path)),
      map_(map),
      provinces_(provinces),
      findings_(findings_of(map, topography)),
      maps_(map, findings_.doubts, topography, provinces, progress) {}

std::string TeReport::methods() const {
  std::vector<std::string> parts{methods_paragraph(map_),
                                 provinces_ != nullptr ? provinces_->credit : "",
                                 maps_.coast_credit()};
  std::erase(parts, "");
  return join(parts, " ");
}

Drawing TeReport::printed_map() const {
  Map map = maps_.main();
  std::vector<std::string> parts{
      map.hatchings.empty()
          ? ""
          : "Hatching, in black or white, shows only the gravest doubt at each place.",
      findings_.resolution,
      data_credit(map_),
      provinces_ != nullptr ? provinces_->credit : "",
      maps_.coast_credit(),
      "Projection: " + map_.frame.crs.name() + "."};
  std::erase(parts, "");
  map.credit = join(parts, " ");
  return drawing_of(std::move(map), kPageWideMap);
}

Document TeReport::document(const ReportWords& words, const Feedback& feedback) const {
  Spectra spectra;
  std::vector<std::string> further_doubts;
  try {
    if (is_te_map(path_) && !is_convolution(map_.metadata))
      spectra = spectra_of(path_, map_, feedback);
  } catch (const te::InputError& error) {
    feedback.warn(fmt::format("The report has no spectra and no relief, since {}.", error.what()));
    further_doubts.emplace_back(
        "The map's inputs could not be read again, so its spectra are not shown.");
  }
  if (!spectra.disagreement.empty()) {
    feedback.warn(spectra.disagreement);
    further_doubts.push_back(spectra.disagreement);
  }

  const bool names_area = words.title == kUsualTitle && map_.metadata.contains(kAreaName);
  Document document{words.title + (names_area ? " of " + map_.metadata.at(kAreaName) : "")};
  add_answer(map_, findings_, further_doubts, document);
  if (provinces_ != nullptr) add_provinces(*provinces_, map_, findings_.doubts, document);
  document.blocks.emplace_back(te_plate(maps_, spectra.places));
  add_assumptions(map_, document);
  if (const auto plate = doubts_plate(map_, maps_)) document.blocks.emplace_back(*plate);
  if (spectra.plate) document.blocks.emplace_back(*spectra.plate);
  add_methods(map_, methods(), words.sources, document);
  return document;
}

}  // namespace temap
