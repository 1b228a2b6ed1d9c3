#pragma once

#include <string>
#include <vector>

#include "projections/vector/overlay.hpp"

namespace temap {

/// The ground that a study is about. It may cross 180°, hold a pole, have holes, and have several
/// parts. Ground that two parts share counts once. Lengths are true metres.
class Area {
 public:
  /// Takes rings as Unprojector::rings gives them. An outline with very many points is simplified,
  /// so that a result can record it. Throws InputError if the rings enclose no ground.
  Area(const std::vector<Path>& rings, Crs lonlat);

  /// A box in longitude and latitude, or on a Cartesian plane.
  static Area of_box(const Region& box, const Crs& lonlat);
  /// From what text() gives.
  static Area of_text(const std::string& text, const Crs& lonlat);

  /// "x y,x y,..." for each ring, with semicolons between the rings.
  std::string text() const;
  const Crs& lonlat() const { return lonlat_; }
  /// In m².
  double size() const;

  /// The share of each cell of an upright frame that lies in the area.
  te::FloatGrid shares(const Frame& frame) const;
  /// The outline, in the frame's CRS, as exact as a small part of one of its cells. Edges between
  /// two parts are left out.
  std::vector<Path> outline_on(const Frame& frame) const;

  /// The smallest box in a projected or Cartesian CRS that holds the area.
  Region box_in(const Crs& crs) const;
  /// The middle of the smallest circle on the globe that holds the area.
  Point centre() const;
  /// To the area's farthest point.
  double reach_from(Point at) const;
  /// To the area's nearest point; or 0 for a point inside it.
  double distance_from(Point at) const;

 private:
  Area() = default;
  /// Points along every ring, close enough together to stand for it.
  Path border() const;
  std::vector<double> distances_from(Point at) const;

  std::vector<Path> rings_;
  Crs lonlat_;
};

}  // namespace temap
