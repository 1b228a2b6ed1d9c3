#include "processing/results/recorded_area.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "processing/cartography/styles.hpp"
#include "processing/framework/version.hpp"
#include "processing/results/map_weights.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr const char *kAreaOutline = "area_outline", *kAnalysisGrid = "analysis_grid",
                     *kAnalysisCrs = "analysis_crs";

}  // namespace

void record_area(RasterFile& map, const NamedArea& area) {
  if (map.metadata[kAreaOutline] != area.area.text()) map.metadata.erase(kAssumptions);
  map.metadata[kAreaOutline] = area.area.text();
  map.metadata[kAreaName] = area.name;
  map.metadata["temap_format_version"] = std::to_string(kAreaFormatVersion);
  Band& thickness = map.bands.front();
  const MapWeights weights(map);
  te::require(!std::isnan(weights.median(thickness.values)),
              "there is no Te in --area, {}. The map covers {} (W/E/S/N)", area.name,
              Region::around(map.frame, map.frame.crs.lonlat()).text());
  set_ramp_round(thickness, weights.quantile(thickness.values, 0.02),
                 weights.quantile(thickness.values, 0.98));
}

std::optional<NamedArea> recorded_area(const RasterFile& map) {
  if (!map.metadata.contains(kAreaOutline) || !map.metadata.contains(kAreaName))
    return std::nullopt;
  return NamedArea{Area::of_text(map.metadata.at(kAreaOutline), map.frame.crs.lonlat()),
                   map.metadata.at(kAreaName)};
}

void record_analysis_frame(Metadata& metadata, const Frame& frame) {
  metadata[kAnalysisGrid] =
      fmt::format("{} {} {}", frame.columns, frame.rows, fmt::join(frame.affine, " "));
  metadata[kAnalysisCrs] = frame.crs.wkt();
}

std::optional<Frame> recorded_analysis_frame(const Metadata& metadata) {
  if (!metadata.contains(kAnalysisGrid) || !metadata.contains(kAnalysisCrs)) return std::nullopt;
  const std::vector<double> numbers = parse_numbers(metadata.at(kAnalysisGrid), " ");
  te::require(
      numbers.size() == 8 && std::min(numbers[0], numbers[1]) >= 1 && numbers[0] * numbers[1] < 1e9,
      "the recorded analysis grid is damaged");
  Frame frame{Crs::parse(metadata.at(kAnalysisCrs)),
              {},
              static_cast<int>(numbers[0]),
              static_cast<int>(numbers[1])};
  std::copy(numbers.begin() + 2, numbers.end(), frame.affine.begin());
  return frame;
}

}  // namespace temap
