#pragma once

#include <vector>

#include "projections/vector/geometry.hpp"

namespace temap {

struct SharedEdge {
  /// Indices of the two polygons, rising.
  std::size_t first;
  std::size_t second;
  std::vector<Path> lines;
};

/// The stretches along which polygons' rings run within `tolerance` of each other. They need not
/// share vertices. The rings are in `lonlat`, with no segment much longer than `step`.
std::vector<SharedEdge> shared_edges(const std::vector<std::vector<Path>>& polygons,
                                     const Crs& lonlat, double step, double tolerance,
                                     const te::Progress& progress = {});

}  // namespace temap
