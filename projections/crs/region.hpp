#pragma once

#include <optional>
#include <string>
#include <vector>

#include "projections/crs/frame.hpp"

namespace temap {

/// A box in degrees, where `east` is above `west` even across 180°; or a box on a Cartesian plane.
struct Region {
  double west = 0;
  double east = 0;
  double south = 0;
  double north = 0;

  /// From "W/E/S/N". `crs` says whether those are degrees. `flag` is for messages.
  static Region parse(const std::string& text, const Crs& crs, const std::string& flag = "region");

  /// The smallest box that holds a frame, in the coordinates of `lonlat`.
  static Region around(const Frame& frame, const Crs& lonlat);

  /// The smallest box that holds the points that are not NaN. Its width is negative if none is.
  static Region holding(const std::vector<Point>& points);

  double width() const { return east - west; }
  double height() const { return north - south; }
  Point centre() const { return {(west + east) / 2, (south + north) / 2}; }

  /// A lattice of points over the box, its border included.
  std::vector<Point> sample_points() const;
  std::string text() const;
};

/// What two boxes share; the larger part, if they meet at both ends of a turn.
std::optional<Region> overlap(const Region& a, const Region& b, const Crs& crs);

}  // namespace temap
