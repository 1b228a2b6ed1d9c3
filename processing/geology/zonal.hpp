#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "libte/statistics/weighted.hpp"
#include "projections/raster/raster_writer.hpp"
#include "projections/vector/overlay.hpp"
#include "projections/vector/table.hpp"

namespace temap {

/// The nodes of a Te map under one polygon, or under a group of them. Areas are true, in m².
struct Zonal {
  double area = 0;
  /// With a Te, before any is left out; and of that, flagged as noise.
  double mapped = 0;
  double noisy = 0;
  /// Of the nodes that are kept.
  te::WeightedSample thickness;
  /// Of range_lower and range_upper, likewise. They are empty unless the map is a study's.
  std::array<te::WeightedSample, 2> range;
  /// The weighted sum and the weight of te_lower, te_upper, load_ratio and resolution.
  std::array<std::array<double, 2>, 4> sums{};
  double width = te::kNaN;
  /// Each kept node's index in the map, and its weight. Only a report needs them.
  std::vector<std::pair<std::uint32_t, float>> nodes;

  void add(const Zonal& other);
};

/// The fields that zonal_values gives.
std::vector<std::string> zonal_fields();
std::vector<double> zonal_values(Zonal& zonal, bool has_noise);

/// How far apart, in m, the points of an edge are put so that it keeps its course on a map.
double outline_step(const Frame& frame);

/// The rings of each polygon, in the frame's longitude and latitude.
std::vector<std::vector<Path>> rings_of(const Table& polygons, const Frame& frame,
                                        const te::Progress& progress);

/// Overlays polygons, given as rings in the map's longitude and latitude. Nodes with any of
/// `excluded_flags` are left out, and so is ground outside the area that the map records.
std::vector<Zonal> overlay_polygons(const RasterFile& map,
                                    const std::vector<std::vector<Path>>& polygons,
                                    int excluded_flags, const te::Progress& progress);

/// How many lie on the map. Throws InputError if none does.
double require_overlap(const std::vector<Zonal>& zonals, const Frame& frame,
                       const std::string& path);

}  // namespace temap
