#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

class OGRSpatialReference;
class OGRCoordinateTransformation;

namespace temap {

struct Point {
  double x = 0;
  double y = 0;
};

/// A coordinate reference system, with x east or longitude first whatever its authority says.
/// It holds only text, so threads can share it.
class Crs {
 public:
  enum class Kind { unknown, geographic, projected, cartesian };

  Crs() = default;
  explicit Crs(const OGRSpatialReference& reference);

  /// An authority code, WKT or PROJ string; or "m" or "km" for a plain Cartesian plane.
  static Crs parse(const std::string& text);
  static Crs wgs84();
  /// Longitude and latitude on any body.
  static Crs on_ellipsoid(double radius, double flattening = 0);
  static Crs cartesian(double metres_per_unit = 1);

  Kind kind() const { return kind_; }
  bool is_known() const { return kind_ != Kind::unknown; }
  bool is_on_a_globe() const { return kind_ == Kind::geographic || kind_ == Kind::projected; }
  bool is_on_earth() const;
  bool is_on_another_body() const { return is_on_a_globe() && !is_on_earth(); }
  bool is_in_degrees() const;
  /// Metres, or radians for a geographic system.
  double unit() const { return unit_; }
  double equatorial_radius() const { return radius_; }
  double flattening() const { return flattening_; }
  const std::string& name() const { return name_; }
  const std::string& wkt() const { return wkt_; }
  /// Whether longitude counts to the west, as it does in many planetographic systems.
  bool is_westward() const { return is_westward_; }
  /// How far x moves in one turn of longitude: 360 in degrees, and 0 unless x is known to repeat.
  double turn() const { return is_in_degrees() ? 360 : turn_; }
  /// The same system, known to repeat along x if it is a cylinder and these x pass its edge.
  Crs reaching(double west, double east) const;

  /// East longitude and latitude on the same body: WGS 84 on the Earth. A planetocentric system
  /// counts as its body's equatorial sphere.
  Crs lonlat() const;
  /// A projection in metres on the same body, from PROJ terms such as "+proj=merc +lon_0=10".
  Crs projected(const std::string& terms, const std::string& name) const;

  /// A new object for GDAL, which the caller owns.
  std::shared_ptr<OGRSpatialReference> to_gdal() const;

  bool is_same(const Crs& other) const;

 private:
  Kind kind_ = Kind::unknown;
  std::string wkt_;
  std::string name_;
  double unit_ = 1;
  double radius_ = 0;
  double flattening_ = 0;
  bool is_westward_ = false;
  double turn_ = 0;
};

/// Converts points between two systems. One thread uses an object; a copy serves another.
class Transformation {
 public:
  /// Throws InputError if nothing relates the two.
  Transformation(const Crs& from, const Crs& to);
  Transformation(const Transformation& other);
  Transformation& operator=(const Transformation&) = delete;
  ~Transformation();

  /// Points that have no image become NaN.
  void apply(std::vector<Point>& points) const;
  Point operator()(Point point) const;

 private:
  /// Between systems on one body that is not the Earth, PROJ knows no datums. So points go to their
  /// own longitude and latitude, are scaled, and go on by the second operation.
  std::array<std::unique_ptr<OGRCoordinateTransformation>, 2> operations_;
  Point factors_{1, 1};
  /// Of tan(latitude), which turns that of one ellipsoid into that of the same radius on another.
  double latitude_factor_ = 1;
};

}  // namespace temap
