#pragma once

// The lines that all the maps of one frame share.

#include <vector>

#include "processing/cartography/map.hpp"

namespace temap {

/// Takes coordinates to the positions of map.hpp.
class MapPositions {
 public:
  /// The frame is upright.
  explicit MapPositions(const Frame& frame);

  /// The position of the north edge.
  double height() const {
    return frame_.rows * frame_.affine[5] / (frame_.columns * frame_.affine[1]);
  }
  Point of_pixel(Point pixel) const {
    return {pixel.x / frame_.columns, pixel.y / frame_.rows * height()};
  }
  /// Of paths in the frame's CRS.
  std::vector<Path> of_own(std::vector<Path> paths) const;
  /// Of paths in longitude and latitude. Stretches far off the map are left out.
  std::vector<Path> of_lonlat(const std::vector<Path>& paths) const;

 private:
  Frame frame_;
  Transformation project_;
};

/// With its graticule and its scale.
BaseMap base_map_of(const Frame& frame);

/// GSHHG's coasts, as positions; or nothing, if GSHHG is not installed.
std::optional<std::vector<Path>> real_coasts(const Frame& frame);
/// The level line of 0 in a relief that covers the frame.
std::vector<Path> sea_level_lines(const Raster& relief);

/// The edges of polygons, from their rings in longitude and latitude. A polygon that is cut along
/// 180°, or closed through a pole, has no edge there.
std::vector<Path> polygon_edges(const std::vector<Path>& rings, const Frame& frame);

}  // namespace temap
