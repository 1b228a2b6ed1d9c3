#include "projections/crs.hpp"

#include <ogr_spatialref.h>

#include <array>
#include <cmath>
#include <mutex>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"
#include "projections/gdal.hpp"
#include "projections/text.hpp"

namespace temap {

Crs::Crs(const OGRSpatialReference& reference) {
  if (reference.IsEmpty()) return;
  OGRSpatialReference flat(reference);
  if (flat.IsCompound() != 0) flat.StripVertical();
  if (flat.IsGeographic() != 0) {
    kind_ = Kind::geographic;
  } else if (flat.IsProjected() != 0) {
    kind_ = Kind::projected;
  } else if (flat.IsLocal() != 0) {
    kind_ = Kind::cartesian;
  } else {
    return;
  }
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  flat.exportToWkt(&text, options.data());
  wkt_ = text;
  CPLFree(text);
  name_ = flat.GetName() != nullptr ? flat.GetName() : "unnamed";
  unit_ = kind_ == Kind::geographic ? flat.GetAngularUnits() : flat.GetLinearUnits();
  if (!is_on_a_globe()) return;
  radius_ = flat.GetSemiMajor();
  flattening_ = 1 - flat.GetSemiMinor() / radius_;
}

Crs Crs::parse(const std::string& text) {
  if (lowercase(text) == "m") return cartesian();
  if (lowercase(text) == "km") return cartesian(te::kKm);
  const GdalScope scope;
  OGRSpatialReference reference;
  const std::array<const char*, 2> options{"ALLOW_NETWORK_ACCESS=NO", nullptr};
  const bool parsed = reference.SetFromUserInput(text.c_str(), options.data()) == OGRERR_NONE;
  Crs crs = parsed ? Crs(reference) : Crs();
  te::require(crs.is_known(),
              "'{}' is not a coordinate reference system: give a code such as EPSG:4326, WKT or a "
              "PROJ string, or m or km for a plain Cartesian grid",
              text);
  return crs;
}

Crs Crs::wgs84() {
  static const Crs crs = parse("EPSG:4326");
  return crs;
}

Crs Crs::cartesian(double metres_per_unit) {
  Crs crs;
  crs.kind_ = Kind::cartesian;
  crs.name_ = "Cartesian plane";
  crs.unit_ = metres_per_unit;
  crs.wkt_ =
      fmt::format(R"(LOCAL_CS["{}",UNIT["{}",{}],AXIS["Easting",EAST],AXIS["Northing",NORTH]])",
                  crs.name_, metres_per_unit == 1 ? "metre" : "kilometre", metres_per_unit);
  return crs;
}

bool Crs::is_on_earth() const { return std::abs(radius_ / 6375e3 - 1) < 0.005; }

bool Crs::is_in_degrees() const {
  return kind_ == Kind::geographic && std::abs(unit_ / te::kDegree - 1) < 1e-6;
}

Crs Crs::lonlat() const {
  if (!is_on_a_globe() || (is_in_degrees() && !is_on_earth())) return *this;
  return is_on_earth() ? wgs84()
                       : parse(fmt::format("+proj=longlat +a={} +b={}", radius_,
                                           radius_ * (1 - flattening_)));
}

Crs Crs::projected(const std::string& terms, const std::string& name) const {
  const GdalScope scope;
  const std::string body = is_on_earth()
                               ? "+datum=WGS84"
                               : fmt::format("+a={} +b={}", radius_, radius_ * (1 - flattening_));
  OGRSpatialReference reference;
  te::require(
      reference.importFromProj4(fmt::format("{} {} +units=m", terms, body).c_str()) == OGRERR_NONE,
      "PROJ refuses the projection '{}'{}", terms, GdalScope::reason());
  reference.SetProjCS(name.c_str());
  return Crs(reference);
}

std::shared_ptr<OGRSpatialReference> Crs::to_gdal() const {
  // GDAL's objects count references, and a layer keeps one to the system that it was made with.
  std::shared_ptr<OGRSpatialReference> reference(
      new OGRSpatialReference, [](OGRSpatialReference* owned) { owned->Release(); });
  if (is_known()) reference->importFromWkt(wkt_.c_str());
  reference->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

bool Crs::is_same(const Crs& other) const {
  if (kind_ != other.kind_ || std::abs(unit_ / other.unit_ - 1) > 1e-9) return false;
  if (!is_on_a_globe() || wkt_ == other.wkt_) return true;
  const std::array<const char*, 2> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
  return to_gdal()->IsSame(other.to_gdal().get(), options.data()) != 0;
}

Transformation::Transformation(const Crs& from, const Crs& to) {
  if (from.is_same(to)) return;
  if (from.kind() == Crs::Kind::cartesian && to.kind() == Crs::Kind::cartesian) {
    factor_ = from.unit() / to.unit();
    return;
  }
  const GdalScope scope;
  if (from.is_on_a_globe() && to.is_on_a_globe()) {
    operation_.reset(OGRCreateCoordinateTransformation(from.to_gdal().get(), to.to_gdal().get()));
  }
  te::require(operation_ != nullptr,
              "nothing relates the coordinate systems '{}' and '{}'{}: all inputs must lie on one "
              "body, or all on a plain Cartesian plane",
              from.name(), to.name(), GdalScope::reason());
}

Transformation::Transformation(const Transformation& other) : factor_(other.factor_) {
  static std::mutex mutex;  // Cloning touches the original.
  const std::scoped_lock lock(mutex);
  if (other.operation_) operation_.reset(other.operation_->Clone());
}

Transformation::~Transformation() = default;

void Transformation::apply(std::vector<Point>& points) const {
  if (!operation_) {
    for (Point& point : points) point = {point.x * factor_, point.y * factor_};
    return;
  }
  const GdalScope scope;
  std::vector<double> x, y;
  for (const Point& point : points) {
    x.push_back(point.x);
    y.push_back(point.y);
  }
  std::vector<int> success(points.size());
  operation_->Transform(static_cast<int>(points.size()), x.data(), y.data(), nullptr,
                        success.data());
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = success[i] != 0 && std::isfinite(x[i] + y[i]) ? Point{x[i], y[i]}
                                                              : Point{te::kNaN, te::kNaN};
  }
}

Point Transformation::operator()(Point point) const {
  std::vector<Point> one{point};
  apply(one);
  return one[0];
}

}  // namespace temap
