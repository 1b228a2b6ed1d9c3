#pragma once

#include <memory>
#include <string>
#include <vector>

#include "projections/crs/frame.hpp"
#include "projections/crs/region.hpp"

class OGRGeometry;

namespace temap {

using Path = std::vector<Point>;

/// Points, lines or polygons; or nothing. Copies share one shape, which never changes.
class Geometry {
 public:
  Geometry() = default;
  /// Takes ownership. Curves become straight segments, and heights are dropped.
  explicit Geometry(OGRGeometry* owned);

  static Geometry point(Point at);
  static Geometry lines(const std::vector<Path>& paths);
  static Geometry polygon(const Path& ring);
  /// The union of polygons.
  static Geometry merged(const std::vector<Geometry>& polygons);

  bool is_empty() const;
  /// 0 for points, 1 for lines and 2 for polygons; −1 if empty.
  int dimension() const;
  Region bounds() const;

  /// Each point, line or ring. Outer rings run anticlockwise, and holes clockwise.
  std::vector<Path> paths() const;

  /// Empty if it is.
  std::string wkt() const;

  bool is_valid() const;
  /// The polygons of a valid geometry that covers the same ground.
  Geometry repaired() const;

  const OGRGeometry* to_gdal() const { return shape_.get(); }

 private:
  std::shared_ptr<const OGRGeometry> shape_;
};

/// Each polygon's parts that lie near a frame, in the frame's CRS. Drawn whole, polygons on the far
/// side of the globe would be stretched right across the map.
std::vector<Geometry> near_frame(const std::vector<Geometry>& polygons, const Crs& own,
                                 const Frame& frame);

/// A path without the points that lie within `tolerance` of its course without them.
Path simplified(const Path& path, double tolerance);

/// A path with points added, so that no segment is longer than `step`.
Path densified(const Path& path, double step);

}  // namespace temap
