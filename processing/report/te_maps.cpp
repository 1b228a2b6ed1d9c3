#include "processing/report/te_maps.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "processing/cartography/hillshade.hpp"
#include "processing/report/base_map.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/recorded_area.hpp"
#include "processing/results/te_result.hpp"
#include "projections/resampling/resample.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// Cells along the map's longer side: for its colours, for its hatching, and for placing names.
constexpr int kColourCells = 900, kHatchCells = 400, kNameCells = 170;
/// A doubt that holds in a smaller share of the area is not hatched.
constexpr double kLeastHatched = 0.005;
constexpr std::uint32_t kNoDataColour = 0xe4e4e4;

/// The same ground in about so many cells along its longer side.
Frame with_cells(const Frame& frame, int count) {
  const double factor = 1.0 * count / std::max(frame.columns, frame.rows);
  Frame other = frame;
  other.columns = std::max(static_cast<int>(std::lround(frame.columns * factor)), 2);
  other.rows = std::max(static_cast<int>(std::lround(frame.rows * factor)), 2);
  other.affine[1] *= 1.0 * frame.columns / other.columns;
  other.affine[5] *= 1.0 * frame.rows / other.rows;
  return other;
}

te::BasicGrid<std::uint32_t> coloured(const te::Grid& values, const Ramp& ramp,
                                      const te::Field& light, const te::Field& inside) {
  return te::generate<std::uint32_t>(values.shape(), [&](int column, int row) {
    const double value = values(column, row);
    const std::uint32_t colour =
        std::isnan(value) ? kNoDataColour
                          : colour_at(ramp.palette, (value - ramp.from) / (ramp.to - ramp.from));
    return paler(lit(colour, light(column, row)), 0.55 * (1 - inside(column, row)));
  });
}

/// Each place has the hatching of its gravest doubt only, since several would hide the colours.
std::vector<Hatching> hatchings_of(const RasterFile& result, const std::vector<Doubt>& doubts,
                                   const std::optional<NamedArea>& area) {
  const Frame frame = with_cells(result.frame, kHatchCells);
  te::FloatGrid left = area ? area->area.shares(frame) : te::FloatGrid(frame.shape(), 1);
  const double whole = std::accumulate(left.begin(), left.end(), 0.0);
  std::vector<Hatching> hatchings;
  for (const DoubtLabel& label : doubt_labels(doubts)) {
    te::Grid holds(result.frame.shape());
    for (std::size_t n = 0; n < holds.size(); ++n) holds[n] = label.holds(n) ? 1 : 0;
    te::FloatGrid where(sample({result.frame, holds}, frame, Kernel::linear));
    for (std::size_t n = 0; n < where.size(); ++n)
      where[n] = where[n] > 0.5 && left[n] > 0.5 ? 1 : 0;
    if (std::accumulate(where.begin(), where.end(), 0.0) < kLeastHatched * whole) continue;
    for (std::size_t n = 0; n < where.size(); ++n) left[n] -= where[n];
    hatchings.push_back(
        {capitalised(label.words), label.number % kHatchPatterns, std::move(where)});
  }
  return hatchings;
}

/// Those in the area come first, and the larger before the smaller.
std::vector<PlaceName> names_of(const ProvinceOverlay& provinces, const Frame& of_map,
                                const std::optional<NamedArea>& area) {
  const Frame frame = with_cells(of_map, kNameCells);
  const Overlay overlay(frame);
  std::map<std::string, std::vector<Path>> rings;
  const auto add = [&](const std::string& name, const std::vector<Path>& own) {
    rings[name].insert(rings[name].end(), own.begin(), own.end());
  };
  for (std::size_t row = 0; row < provinces.rings.size() && provinces.names >= 0; ++row)
    add(provinces.name_of(row), provinces.rings[row]);
  for (const auto& [name, own] : provinces.others) add(name, own);
  rings.erase("");

  const te::FloatGrid inside = area ? area->area.shares(frame) : te::FloatGrid(frame.shape(), 1);
  std::multimap<double, PlaceName, std::greater<>> by_size;
  for (const auto& [name, own] : rings) {
    te::FloatGrid ground = overlay.cover(own).on(frame.shape());
    const double cells = std::accumulate(ground.begin(), ground.end(), 0.0),
                 cells_inside =
                     std::inner_product(ground.begin(), ground.end(), inside.begin(), 0.0);
    if (cells < 2) continue;
    const bool is_in_area = cells_inside > std::min(0.3 * cells, 150.0);
    for (std::size_t n = 0; n < ground.size() && is_in_area; ++n)
      ground[n] *= 0.85F + 0.15F * inside[n];
    by_size.emplace(is_in_area ? 1e6 + cells_inside : cells,
                    PlaceName{name, std::move(ground), is_in_area});
  }
  std::vector<PlaceName> names;
  for (auto& entry : by_size) names.push_back(std::move(entry.second));
  return names;
}

std::vector<Path> edges_of(const ProvinceOverlay& provinces, const Frame& frame) {
  const Crs lonlat = frame.crs.lonlat();
  const Region box = Region::around(frame, lonlat);
  std::vector<Path> near;
  const auto add = [&](const std::vector<Path>& rings) {
    std::copy_if(rings.begin(), rings.end(), std::back_inserter(near), [&](const Path& ring) {
      return overlap(box, Region::holding(ring), lonlat).has_value();
    });
  };
  for (const std::vector<Path>& rings : provinces.rings) add(rings);
  for (const auto& other : provinces.others) add(other.second);
  return polygon_edges(near, frame);
}

}  // namespace

TeMaps::TeMaps(const RasterFile& result, const std::vector<Doubt>& doubts,
               const RasterSource* topography, const ProvinceOverlay* provinces,
               const te::Progress& progress)
    : result_(result) {
  const Frame &frame = result.frame, fine = with_cells(frame, kColourCells);
  const std::optional<NamedArea> area = recorded_area(result);
  const te::Grid relief = topography != nullptr ? resample(*topography, fine, Kernel::anti_aliased,
                                                           progress.part(0, 0.4))
                                                : te::Grid();
  const auto base = std::make_shared<BaseMap>(base_map_of(frame));
  if (auto coasts = frame.crs.is_on_earth() ? real_coasts(frame) : std::nullopt) {
    base->coasts = std::move(*coasts);
    coast_credit_ = "The coasts are from GSHHG (Wessel & Smith 1996).";
  } else if (frame.crs.is_on_earth() && !relief.empty()) {
    base->coasts = sea_level_lines({fine, relief});
    coast_credit_ = "The coasts are the topography's sea level, since GSHHG is not installed.";
  }
  if (base->coasts.empty()) coast_credit_.clear();
  if (area) base->outline = MapPositions(frame).of_own(area->area.outline_on(fine));
  if (provinces != nullptr) base->provinces = edges_of(*provinces, frame);
  progress.report(0.7);

  const Band& thickness = result.bands.front();
  main_ = {
      .base = base, .title = legend_title(result), .ramp = ramp_of(thickness), .is_main = true};
  main_.colours = coloured(sample({frame, te::Grid(thickness.values)}, fine, Kernel::linear),
                           main_.ramp, relief.empty() ? te::Field() : hillshade(relief),
                           area ? te::Grid(area->area.shares(fine)) : te::Field(1.0));
  main_.hatchings = hatchings_of(result, doubts, area);
  if (provinces != nullptr) main_.names = names_of(*provinces, frame, area);
}

Point TeMaps::position(int column, int row) const {
  return MapPositions(result_.frame).of_pixel({column + 0.5, row + 0.5});
}

Map TeMaps::of_band(const Band& band, const Ramp& ramp) const {
  return {main_.base, band_title(band.name) + (band.unit.empty() ? "" : " (" + band.unit + ")"),
          coloured(te::Grid(band.values), ramp, 0.0, 1.0), ramp};
}

Map TeMaps::of_flags(const Band& flags) const {
  using te::Flag;
  std::vector<std::pair<int, std::uint32_t>> kinds{
      {Flag::kOnBound, 0x000000},
      {Flag::kNotConverged, kGreyInk},
      {Flag::kOutOfBand, kInks[1]},
      {Flag::kNearTrench, 0x2b2b7a},
      {Flag::kPoorFit, 0x7a1f1f},
      {Flag::kAdmittanceDisagrees, 0xf0e442},
      {Flag::kMantleSupport, 0xc9a27e},
      {Flag::kFilled, kInks[2]},
      {Flag::kNearEdge, kInks[5]},
      {Flag::kTwoMinima, kInks[3]},
      {noise_flag(result_) & ~Flag::kPoorFit, kInks[4]},
      {Flag::kOpenLimit, kInks[0]}};
  std::erase_if(kinds, [&](const auto& kind) {
    return std::none_of(flags.values.begin(), flags.values.end(),
                        [&](float own) { return has_flag(own, kind.first); });
  });
  Map map{main_.base, "Flags"};
  for (const auto& [bit, colour] : kinds) map.classes.emplace_back(te_flag(bit).words, colour);
  map.classes.emplace_back("none of these", 0xeeeeee);
  map.colours = te::generate<std::uint32_t>(flags.values.shape(), [&](int column, int row) {
    const float own = flags.values(column, row);
    const auto gravest = std::find_if(kinds.begin(), kinds.end(),
                                      [&](const auto& kind) { return has_flag(own, kind.first); });
    return std::isnan(own) ? 0xffffffU : map.classes[gravest - kinds.begin()].second;
  });
  return map;
}

}  // namespace temap
