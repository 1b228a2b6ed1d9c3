#include "projections/vector/geometry.hpp"

#include <ogr_geometry.h>

#include <algorithm>
#include <cmath>

#include "projections/files/gdal.hpp"

namespace temap {
namespace {

template <class Visit>
void for_each_part(const OGRGeometry& shape, const Visit& visit) {
  if (OGR_GT_IsSubClassOf(shape.getGeometryType(), wkbGeometryCollection) == 0) {
    if (shape.IsEmpty() == 0) visit(shape);
    return;
  }
  for (const OGRGeometry* part : *shape.toGeometryCollection()) for_each_part(*part, visit);
}

Path path_of(const OGRSimpleCurve& curve) {
  Path path(curve.getNumPoints());
  for (int i = 0; i < curve.getNumPoints(); ++i) path[i] = {curve.getX(i), curve.getY(i)};
  return path;
}

template <class Curve>
Curve* curve_of(const Path& path) {
  auto* curve = new Curve;
  for (const Point& point : path) curve->addPoint(point.x, point.y);
  return curve;
}

/// Applies a transformation to every vertex.
class Mover : public OGRDefaultGeometryVisitor {
 public:
  /// `shift` is added to x first.
  Mover(const Transformation& transformation, double shift)
      : transformation_(transformation), shift_(shift) {}

  using OGRDefaultGeometryVisitor::visit;
  void visit(OGRPoint* point) override {
    const Point moved = transformation_({point->getX() + shift_, point->getY()});
    is_whole = is_whole && !std::isnan(moved.x);
    point->setX(moved.x);
    point->setY(moved.y);
  }

  bool is_whole = true;

 private:
  const Transformation& transformation_;
  double shift_;
};

void add_polygons(const OGRGeometry& shape, OGRMultiPolygon& polygons) {
  for_each_part(shape, [&](const OGRGeometry& part) {
    if (part.getGeometryType() == wkbPolygon) polygons.addGeometry(&part);
  });
}

}  // namespace

Geometry::Geometry(OGRGeometry* owned) {
  if (owned == nullptr) return;
  std::shared_ptr<OGRGeometry> shape(owned);
  if (shape->hasCurveGeometry() != 0) shape.reset(shape->getLinearGeometry());
  shape->flattenTo2D();
  shape->closeRings();
  shape->assignSpatialReference(nullptr);
  shape_ = shape;
}

Geometry Geometry::point(Point at) { return Geometry(new OGRPoint(at.x, at.y)); }

Geometry Geometry::lines(const std::vector<Path>& paths) {
  auto* shape = new OGRMultiLineString;
  for (const Path& path : paths) shape->addGeometryDirectly(curve_of<OGRLineString>(path));
  return Geometry(shape);
}

Geometry Geometry::polygon(const Path& ring) {
  auto* shape = new OGRPolygon;
  shape->addRingDirectly(curve_of<OGRLinearRing>(ring));
  return Geometry(shape);
}

Geometry Geometry::merged(const std::vector<Geometry>& polygons) {
  const GdalScope scope;
  OGRMultiPolygon all;
  for (const Geometry& polygon : polygons) {
    if (!polygon.is_empty()) add_polygons(*polygon.shape_, all);
  }
  return Geometry(all.IsEmpty() != 0 ? nullptr : all.UnionCascaded());
}

bool Geometry::is_empty() const { return !shape_ || shape_->IsEmpty() != 0; }

int Geometry::dimension() const { return is_empty() ? -1 : shape_->getDimension(); }

Region Geometry::bounds() const {
  OGREnvelope box;
  if (shape_) shape_->getEnvelope(&box);
  return {box.MinX, box.MaxX, box.MinY, box.MaxY};
}

std::vector<Path> Geometry::paths() const {
  std::vector<Path> paths;
  if (!shape_) return paths;
  for_each_part(*shape_, [&](const OGRGeometry& part) {
    if (part.getDimension() != dimension()) return;
    if (part.getGeometryType() == wkbPoint)
      paths.push_back({{part.toPoint()->getX(), part.toPoint()->getY()}});
    if (part.getGeometryType() == wkbLineString) paths.push_back(path_of(*part.toLineString()));
    if (part.getGeometryType() != wkbPolygon) return;
    for (const OGRLinearRing* ring : *part.toPolygon()) {
      Path& path = paths.emplace_back(path_of(*ring));
      const bool outer = ring == part.toPolygon()->getExteriorRing();
      if (outer == (ring->isClockwise() != 0)) std::reverse(path.begin(), path.end());
    }
  });
  return paths;
}

std::string Geometry::wkt() const { return is_empty() ? "" : shape_->exportToWkt(); }

bool Geometry::is_valid() const {
  const GdalScope scope;
  return is_empty() || shape_->IsValid() != 0;
}

Geometry Geometry::repaired() const {
  if (is_empty()) return {};
  const GdalScope scope;
  // Each part is mended alone: mended together, ground that two parts share would become a hole.
  std::vector<Geometry> parts;
  for_each_part(*shape_, [&](const OGRGeometry& part) { parts.emplace_back(part.MakeValid()); });
  return merged(parts);
}

std::vector<Geometry> near_frame(const std::vector<Geometry>& polygons, const Crs& own,
                                 const Frame& frame) {
  const GdalScope scope;
  const Transformation transformation(own, frame.crs);
  const Region box = own.is_in_degrees() ? Region::around(frame, own) : Region();
  const double margin = std::min(2.0, (360 - box.width()) / 4);
  std::vector<Geometry> found;
  for (const Geometry& polygon : polygons) {
    auto parts = std::make_unique<OGRMultiPolygon>();
    const auto add = [&](const Geometry& part, double shift) {
      if (part.is_empty()) return;
      const std::unique_ptr<OGRGeometry> moved(part.to_gdal()->clone());
      if (own.is_in_degrees()) moved->segmentize(0.5);
      Mover mover(transformation, shift);
      moved->accept(&mover);
      if (mover.is_whole) add_polygons(*moved, *parts);
    };
    if (!own.is_in_degrees()) add(polygon, 0);
    for (const double turn : {-360.0, 0.0, 360.0}) {
      if (polygon.is_empty() || !own.is_in_degrees()) break;
      const double west = box.west - margin + turn, east = box.east + margin + turn,
                   south = std::max(box.south - 2, -90.0), north = std::min(box.north + 2, 90.0);
      add(Geometry(polygon.to_gdal()->Intersection(
              Geometry::polygon({{west, south}, {east, south}, {east, north}, {west, north}})
                  .to_gdal())),
          -turn);
    }
    found.emplace_back(parts.release());
  }
  return found;
}

Path simplified(const Path& path, double tolerance) {
  if (path.size() < 6) return path;
  const GdalScope scope;
  const std::vector<Path> fewer =
      Geometry(Geometry::lines({path}).to_gdal()->SimplifyPreserveTopology(tolerance)).paths();
  return fewer.size() == 1 ? fewer.front() : path;
}

Path densified(const Path& path, double step) {
  Path dense;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const Point from = path[i], to = path[i + 1];
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    const int pieces = std::isfinite(length)
                           ? static_cast<int>(std::clamp(std::ceil(length / step), 1.0, 1e4))
                           : 1;
    for (int n = 0; n < pieces; ++n)
      dense.push_back(
          {std::lerp(from.x, to.x, 1.0 * n / pieces), std::lerp(from.y, to.y, 1.0 * n / pieces)});
  }
  if (!path.empty()) dense.push_back(path.back());
  return dense;
}

}  // namespace temap
