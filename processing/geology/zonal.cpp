#include "processing/geology/zonal.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"
#include "processing/results/recorded_area.hpp"

namespace temap {
namespace {

/// Cuts a polygon's cover to an area, which has these shares of the map's cells.
void cut_to_area(Cover& cover, const te::FloatGrid& of_area) {
  // Two shares that add up to over 1 must overlap. A neighbour of the area has no such cell, but a
  // polygon that is smaller than a cell may have none either.
  bool overlaps = false;
  double before = 0, after = 0;
  for (int row = 0; row < cover.box.rows; ++row) {
    for (int column = 0; column < cover.box.columns; ++column) {
      float& share = cover.shares(column, row);
      const float inside = of_area(cover.box.column + column, cover.box.row + row);
      overlaps = overlaps || (share + inside > 1.05F);
      before += share;
      after += share = std::min(share, inside);
    }
  }
  if (!overlaps && after < 0.99 * before) cover = {};
}

}  // namespace

void Zonal::add(const Zonal& other) {
  area += other.area;
  mapped += other.mapped;
  noisy += other.noisy;
  thickness.add(other.thickness);
  for (std::size_t n = 0; n < range.size(); ++n) range[n].add(other.range[n]);
  nodes.insert(nodes.end(), other.nodes.begin(), other.nodes.end());
  for (std::size_t n = 0; n < sums.size(); ++n)
    sums[n] = {sums[n][0] + other.sums[n][0], sums[n][1] + other.sums[n][1]};
}

std::vector<std::string> zonal_fields() {
  return {"te_mean",       "te_median", "te_std",   "te_min",     "te_q05",   "te_q25",
          "te_q75",        "te_q95",    "te_max",   "te_lower",   "te_upper", "load_ratio",
          "resolution_km", "area_km2",  "coverage", "noise_share"};
}

std::vector<double> zonal_values(Zonal& zonal, bool has_noise) {
  const te::WeightedSample::Statistics found = zonal.thickness.statistics();
  std::vector<double> values{found.mean, found.median, found.deviation, found.minimum, found.q05,
                             found.q25,  found.q75,    found.q95,       found.maximum};
  for (const auto& [sum, weight] : zonal.sums) values.push_back(sum / weight);
  values.insert(values.end(),
                {zonal.area / 1e6, zonal.area > 0 ? std::min(found.weight / zonal.area, 1.0) : 0,
                 has_noise ? zonal.noisy / zonal.mapped : te::kNaN});
  return values;
}

double outline_step(const Frame& frame) { return std::min(frame.shape().dy / 2, 10 * te::kKm); }

std::vector<std::vector<Path>> rings_of(const Table& polygons, const Frame& frame,
                                        const te::Progress& progress) {
  const Unprojector unproject(polygons.crs, frame.crs.lonlat(), outline_step(frame));
  std::vector<std::vector<Path>> rings;
  for (const Feature& feature : polygons.features) {
    rings.push_back(unproject.rings(feature.geometry));
    progress.report(static_cast<double>(rings.size()) /
                    static_cast<double>(polygons.features.size()));
  }
  return rings;
}

std::vector<Zonal> overlay_polygons(const RasterFile& map,
                                    const std::vector<std::vector<Path>>& polygons,
                                    int excluded_flags, const te::Progress& progress) {
  const te::Grid areas = cell_areas(map.frame);
  const Band* flags = map.find("flags");
  const std::array averaged{map.find("te_lower"), map.find("te_upper"), map.find("load_ratio"),
                            map.find("resolution")};
  const std::array range{map.find("range_lower"), map.find("range_upper")};
  const std::optional<NamedArea> area = recorded_area(map);
  const te::FloatGrid of_area = area ? area->area.shares(map.frame) : te::FloatGrid();
  const Crs lonlat = map.frame.crs.lonlat();
  const Overlay original(map.frame);
  te::Pool<Overlay> overlays([&] { return std::make_unique<Overlay>(original); });

  std::vector<Zonal> zonals(polygons.size());
  te::parallel_for(
      static_cast<int>(polygons.size()),
      [&](int n) {
        Zonal& zonal = zonals[n];
        zonal.area = std::abs(true_area(polygons[n], lonlat));
        Cover cover;
        overlays.with([&](const Overlay& overlay) {
          cover = overlay.cover(polygons[n]);
          if (!cover.shares.empty()) zonal.width = overlay.width(cover);
        });
        if (area && !cover.shares.empty()) cut_to_area(cover, of_area);
        for (std::size_t cell = 0; cell < cover.shares.size(); ++cell) {
          const int column = cover.box.column + static_cast<int>(cell % cover.box.columns),
                    row = cover.box.row + static_cast<int>(cell / cover.box.columns);
          const double weight = cover.shares[cell] * areas(column, row);
          const float thickness = map.bands.front().values(column, row);
          const int marks = flags != nullptr && flags->values(column, row) >= 0
                                ? static_cast<int>(flags->values(column, row))
                                : 0;
          // A map that was masked has no Te where it is noisy.
          const bool is_noisy = (marks & te::Flag::kNoise) != 0;
          if (!(weight > 0) || (std::isnan(thickness) && !is_noisy)) continue;
          zonal.mapped += weight;
          zonal.noisy += is_noisy ? weight : 0;
          if (std::isnan(thickness) || (marks & excluded_flags) != 0) continue;
          zonal.thickness.add(thickness, static_cast<float>(weight));
          zonal.nodes.emplace_back(row * map.frame.columns + column, weight);
          for (std::size_t end = 0; end < range.size() && range[end] != nullptr; ++end)
            zonal.range[end].add(range[end]->values(column, row), static_cast<float>(weight));
          for (std::size_t band = 0; band < averaged.size(); ++band) {
            const double value =
                averaged[band] != nullptr ? averaged[band]->values(column, row) : te::kNaN;
            if (!std::isnan(value))
              zonal.sums[band] = {zonal.sums[band][0] + weight * value,
                                  zonal.sums[band][1] + weight};
          }
        }
      },
      progress);
  return zonals;
}

double require_overlap(const std::vector<Zonal>& zonals, const Frame& frame,
                       const std::string& path) {
  const auto mapped = std::count_if(zonals.begin(), zonals.end(),
                                    [](const Zonal& zonal) { return zonal.mapped > 0; });
  te::require(mapped > 0,
              "no polygon of '{}' lies on the Te map, which covers {} (W/E/S/N): check their CRS",
              path, Region::around(frame, frame.crs.lonlat()).text());
  return static_cast<double>(mapped);
}

}  // namespace temap
