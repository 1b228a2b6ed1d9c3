#include "processing/planet/mosaic.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/inversion/map_builder.hpp"
#include "processing/results/band_table.hpp"
#include "projections/crs/projection_choice.hpp"

namespace temap {
namespace {

bool is_chosen(const Band& band) {
  const TeBand* known = find_te_band(band.name);
  return known != nullptr && known->blending == TeBand::Blending::chosen;
}

}  // namespace

Frame Mosaic::frame_over(const Region& region, const Crs& lonlat, double spacing) {
  const double step = spacing / lonlat.equatorial_radius() / te::kDegree,
               columns = std::max(std::round(region.width() / step), 1.0),
               rows = std::max(std::round(region.height() / step), 1.0);
  require_size(columns, rows, spacing);
  return {lonlat,
          {region.west, region.width() / columns, 0, region.south, 0, region.height() / rows},
          static_cast<int>(columns),
          static_cast<int>(rows)};
}

Mosaic::Mosaic(const Frame& frame)
    : sums_{frame}, weights_(frame.shape()), heaviest_(frame.shape()) {}

void Mosaic::add_node(int column, int row, Point pixel, double weight, const RasterFile& map) {
  const Frame& own = map.frame;
  if (!own.holds(pixel)) return;
  const int nearest_x = std::min(static_cast<int>(pixel.x), own.columns - 1),
            nearest_y = std::min(static_cast<int>(pixel.y), own.rows - 1);
  const double x = std::clamp(pixel.x - 0.5, 0.0, own.columns - 1.0),
               y = std::clamp(pixel.y - 0.5, 0.0, own.rows - 1.0);
  const int west = static_cast<int>(x), south = static_cast<int>(y),
            east = std::min(west + 1, own.columns - 1), north = std::min(south + 1, own.rows - 1);
  const bool has_estimate = !std::isnan(map.bands.front().values(nearest_x, nearest_y));
  for (std::size_t n = 0; n < map.bands.size(); ++n) {
    const te::FloatGrid& values = map.bands[n].values;
    float& sum = sums_.bands[n].values(column, row);
    if (is_chosen_[n]) {
      if (weight > heaviest_(column, row) && (has_estimate || weights_(column, row) == 0))
        sum = values(nearest_x, nearest_y);
    } else if (has_estimate) {
      const auto along = [&](int at) {
        return values(west, at) + (x - west) * (values(east, at) - values(west, at));
      };
      const double value = along(south) + (y - south) * (along(north) - along(south));
      sum +=
          static_cast<float>(weight * (std::isnan(value) ? values(nearest_x, nearest_y) : value));
    }
  }
  if (!has_estimate) return;
  weights_(column, row) += static_cast<float>(weight);
  heaviest_(column, row) = std::max(heaviest_(column, row), static_cast<float>(weight));
}

void Mosaic::add(const Tile& tile, const RasterFile& map, const te::Progress& progress) {
  const Frame& frame = sums_.frame;
  for (std::size_t n = sums_.bands.size(); n < map.bands.size(); ++n) {
    is_chosen_.push_back(is_chosen(map.bands[n]));
    sums_.bands.push_back(
        {map.bands[n].name, map.bands[n].unit,
         te::FloatGrid(frame.shape(), is_chosen(map.bands[n]) ? static_cast<float>(te::kNaN) : 0)});
  }
  const Transformation original(frame.crs, map.frame.crs);
  te::Pool<Transformation> copies([&] { return std::make_unique<Transformation>(original); });
  const double radius = frame.crs.equatorial_radius(), least_cosine = std::cos(tile.reach / radius);
  te::parallel_for(
      frame.rows,
      [&](int row) {
        const double latitude = frame.node(0, row).y * te::kDegree,
                     centre = tile.centre.y * te::kDegree;
        const double fixed = std::sin(latitude) * std::sin(centre),
                     turning = std::cos(latitude) * std::cos(centre);
        std::vector<Point> points;
        std::vector<std::pair<int, double>> nodes;
        for (int column = 0; column < frame.columns && fixed + turning > least_cosine; ++column) {
          const double cosine =
              fixed + turning * std::cos((frame.node(column, row).x - tile.centre.x) * te::kDegree);
          if (cosine <= least_cosine) continue;
          points.push_back(frame.node(column, row));
          nodes.emplace_back(column, tile.weight(radius * std::acos(std::min(cosine, 1.0))));
        }
        if (!points.empty())
          copies.with([&](const Transformation& project) { project.apply(points); });
        for (std::size_t n = 0; n < points.size(); ++n)
          add_node(nodes[n].first, row, map.frame.to_pixel(points[n]), nodes[n].second, map);
      },
      progress);
}

RasterFile Mosaic::finish(const te::EstimateSettings& settings) {
  const double admittance_noise_threshold =
      settings.admittance_noise_threshold / find_te_band("admittance_noise")->size;
  te::require(!sums_.bands.empty(),
              "no tile has both gravity and topography: check their no-data values and extents");
  te::FloatGrid* flags = nullptr;
  for (Band& band : sums_.bands) {
    if (band.name == "flags") flags = &band.values;
    if (is_chosen(band)) continue;
    for (std::size_t n = 0; n < weights_.size(); ++n)
      band.values[n] =
          weights_[n] > 0 ? band.values[n] / weights_[n] : static_cast<float>(te::kNaN);
  }
  const te::FloatGrid &noise = sums_.find("noise")->values,
                      &admittance_noise = sums_.find("admittance_noise")->values;
  const Band* chance = sums_.find("fit_p_value");
  for (std::size_t n = 0; flags != nullptr && n < weights_.size(); ++n) {
    if (!(weights_[n] > 0)) continue;
    const bool is_poor = chance != nullptr && chance->values[n] < te::kPoorFitChance;
    const int others =
        (static_cast<int>((*flags)[n]) & ~(te::Flag::kNoise + te::Flag::kAdmittanceNoise)) |
        (is_poor ? te::Flag::kPoorFit : 0);
    (*flags)[n] = static_cast<float>(
        others + (noise[n] > settings.noise_threshold ? te::Flag::kNoise : 0) +
        (admittance_noise[n] > admittance_noise_threshold ? te::Flag::kAdmittanceNoise : 0));
  }
  return std::move(sums_);
}

}  // namespace temap
