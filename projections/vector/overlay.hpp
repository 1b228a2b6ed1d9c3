// Where polygons lie on a grid, by true area on the ellipsoid.
#pragma once

#include <vector>

#include "projections/vector/geometry.hpp"

namespace temap {

/// Whether a path in longitude and latitude steps across the seam, as from 170 to −170. A step of
/// over 240° is taken to go the short way round, unless it is a whole turn.
bool jumps_the_seam(const Path& path);

/// Brings shapes from their own CRS into longitude and latitude, or onto a Cartesian plane.
class Unprojector {
 public:
  /// Edges get points about every `step` metres, so that they keep their course.
  Unprojector(const Crs& own, const Crs& lonlat, double step);

  /// Longitudes run on without a jump. Points that have no image are left out.
  Path path(Path own) const;

  /// The rings of a polygon, closed through the pole if they go round it.
  std::vector<Path> rings(const Geometry& polygon) const;

 private:
  Crs own_;
  Crs lonlat_;
  Transformation transformation_;
  double step_;
};

/// In m². Holes count against it.
double true_area(const std::vector<Path>& rings, const Crs& lonlat);

/// The true area of each of a frame's cells, in m².
te::Grid cell_areas(const Frame& frame);

/// The share of each cell of a box that a polygon covers. Empty if it covers none.
struct Cover {
  /// The shares of all the cells of the frame, which has this shape.
  te::FloatGrid on(const te::GridShape& shape) const;

  te::NodeBox box;
  te::FloatGrid shares;
};

class Overlay {
 public:
  /// The frame is upright. One thread uses an object; a copy serves another.
  explicit Overlay(const Frame& frame);

  /// Of rings in the frame's longitude and latitude, on any turn.
  Cover cover(const std::vector<Path>& rings) const;

  /// The true diameter, in m, of the largest circle inside a cover.
  double width(const Cover& cover) const;

 private:
  Frame frame_;
  Region box_;
  Transformation project_;
};

}  // namespace temap
