#include "projections/vector/overlay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "projections/crs/map_factors.hpp"

namespace temap {
namespace {

bool is_jump(Point from, Point to) {
  return std::abs(to.x - from.x) > 240 && std::abs(to.x - from.x) < 359.999;
}

/// The area between the equator and a parallel, for each radian of longitude (Snyder 1987, eq.
/// 3-12).
double area_below(double latitude, const Crs& lonlat) {
  const double sine = std::sin(std::clamp(latitude, -90.0, 90.0) * te::kDegree),
               e2 = lonlat.flattening() * (2 - lonlat.flattening()), e = std::sqrt(e2);
  return te::square(lonlat.equatorial_radius()) * (1 - e2) *
         (sine / (1 - e2 * sine * sine) + (e > 0 ? std::atanh(e * sine) / e : sine)) / 2;
}

/// Sutherland and Hodgman's clip. It may leave edges that double back, which enclose nothing.
Path clipped(Path ring, const Region& box) {
  for (const auto& [axis, limit, sign] :
       {std::tuple(&Point::x, box.west, 1), std::tuple(&Point::x, box.east, -1),
        std::tuple(&Point::y, box.south, 1), std::tuple(&Point::y, box.north, -1)}) {
    Path kept;
    for (std::size_t n = 0; n < ring.size(); ++n) {
      const Point from = ring[n], to = ring[(n + 1) % ring.size()];
      const double before = sign * (from.*axis - limit), after = sign * (to.*axis - limit);
      if (before >= 0) kept.push_back(from);
      if (before * after < 0)
        kept.push_back({std::lerp(from.x, to.x, before / (before - after)),
                        std::lerp(from.y, to.y, before / (before - after))});
    }
    ring = std::move(kept);
  }
  if (!ring.empty()) ring.push_back(ring.front());
  return ring;
}

/// Adds the signed area to the east of an edge, as differences along each row.
void add_edge(Point from, Point to, te::Grid& steps) {
  if (from.y == to.y) return;
  const double sign = to.y < from.y ? 1 : -1, slope = (to.x - from.x) / (to.y - from.y),
               low = std::min(from.y, to.y), high = std::max(from.y, to.y);
  for (int row = std::max(static_cast<int>(low), 0); row < high && row < steps.rows(); ++row) {
    const double bottom = std::max<double>(low, row), top = std::min<double>(high, row + 1);
    const double a = from.x + slope * (bottom - from.y), b = from.x + slope * (top - from.y),
                 west = std::min(a, b), east = std::max(a, b);
    const int first = std::clamp(static_cast<int>(west), 0, steps.columns() - 2),
              last = std::clamp(static_cast<int>(east), 0, steps.columns() - 2);
    for (int column = first; column <= last; ++column) {
      const double left = std::max<double>(west, column),
                   right = std::min<double>(east, column + 1);
      const double rise =
                       sign * (top - bottom) * (first == last ? 1 : (right - left) / (east - west)),
                   middle = (left + right) / 2 - column;
      steps(column, row) += rise * (1 - middle);
      steps(column + 1, row) += rise * middle;
    }
  }
}

double plane_area(const Path& ring) {
  double sum = 0;
  for (std::size_t n = 0; n + 1 < ring.size(); ++n)
    sum -= (ring[n + 1].x - ring[n].x) * (ring[n].y + ring[n + 1].y - 2 * ring[0].y) / 2;
  return sum;
}

}  // namespace

bool jumps_the_seam(const Path& path) {
  return std::adjacent_find(path.begin(), path.end(), is_jump) != path.end();
}

Unprojector::Unprojector(const Crs& own, const Crs& lonlat, double step)
    : own_(own),
      lonlat_(lonlat),
      transformation_(own, lonlat),
      step_(step / Frame{own}.shape().dx) {}

Path Unprojector::path(Path own) const {
  if (own_.is_in_degrees()) {
    const Path written = own;
    double turns = 0;
    for (std::size_t n = 1; n < own.size(); ++n) {
      if (is_jump(written[n - 1], written[n]))
        turns -= std::copysign(360.0, written[n].x - written[n - 1].x);
      own[n].x += turns;
    }
  }
  Path points = densified(own, step_);
  transformation_.apply(points);
  std::erase_if(points, [](const Point& point) { return std::isnan(point.x); });
  for (std::size_t n = 1; n < points.size() && lonlat_.is_on_a_globe(); ++n)
    points[n].x = points[n - 1].x + std::remainder(points[n].x - points[n - 1].x, 360);
  return points;
}

std::vector<Path> Unprojector::rings(const Geometry& polygon) const {
  std::vector<Path> rings;
  for (const Path& own : polygon.paths()) {
    Path ring = path(own);
    if (ring.size() < 3) continue;
    if (lonlat_.is_on_a_globe() && std::abs(ring.back().x - ring.front().x) > 180) {
      const double pole = std::copysign(90.0, ring.front().y + ring[ring.size() / 2].y);
      ring.insert(ring.end(), {{ring.back().x, pole}, {ring.front().x, pole}, ring.front()});
    }
    // Unwrapping, or a CRS whose axes are mirrored, can turn a ring over.
    if ((plane_area(ring) > 0) != (plane_area(own) > 0)) std::reverse(ring.begin(), ring.end());
    rings.push_back(std::move(ring));
  }
  return rings;
}

double true_area(const std::vector<Path>& rings, const Crs& lonlat) {
  double sum = 0;
  for (Path ring : rings) {
    for (Point& point : ring)
      point = lonlat.is_on_a_globe() ? Point{point.x * te::kDegree, area_below(point.y, lonlat)}
                                     : Point{point.x * lonlat.unit(), point.y * lonlat.unit()};
    sum += plane_area(ring);
  }
  return sum;
}

te::Grid cell_areas(const Frame& frame) {
  const te::GridShape shape = frame.shape();
  if (!frame.crs.is_on_a_globe()) return te::Grid(shape, shape.dx * shape.dy);
  const Crs lonlat = frame.crs.lonlat();
  if (frame.crs.is_in_degrees()) {
    return te::generate(shape, [&](int, int row) {
      return frame.affine[1] * te::kDegree *
             (area_below(frame.to_map({0, row + 1.0}).y, lonlat) -
              area_below(frame.to_map({0, 1.0 * row}).y, lonlat));
    });
  }
  // On the sphere of equal area, a cell is half the cross product of its diagonals.
  Frame corners = frame.part({0, 0, frame.columns + 1, frame.rows + 1});
  corners.affine[0] -= frame.affine[1] / 2;
  corners.affine[3] -= frame.affine[5] / 2;
  const std::array<te::Grid, 2> at = node_coordinates(corners, lonlat);
  const double radius2 = area_below(90, lonlat);
  const te::Grid z =
      te::combine([&](double latitude) { return area_below(latitude, lonlat) / radius2; }, at[1]);
  const te::Grid x = te::combine(
      [](double longitude, double up) {
        return std::sqrt(std::max(1 - up * up, 0.0)) * std::cos(longitude * te::kDegree);
      },
      at[0], z);
  const te::Grid y = te::combine(
      [](double longitude, double up) {
        return std::sqrt(std::max(1 - up * up, 0.0)) * std::sin(longitude * te::kDegree);
      },
      at[0], z);
  return te::generate(shape, [&](int i, int j) {
    const auto cross = [&](const te::Grid& u, const te::Grid& v) {
      return (u(i + 1, j + 1) - u(i, j)) * (v(i, j + 1) - v(i + 1, j)) -
             (v(i + 1, j + 1) - v(i, j)) * (u(i, j + 1) - u(i + 1, j));
    };
    const double area = radius2 * std::hypot(cross(x, y), cross(y, z), cross(z, x)) / 2;
    return std::isnan(area) ? 0 : area;
  });
}

te::FloatGrid Cover::on(const te::GridShape& shape) const {
  te::FloatGrid all(shape);
  for (int row = 0; row < box.rows; ++row)
    std::copy_n(shares.row(row), box.columns, &all(box.column, box.row + row));
  return all;
}

Overlay::Overlay(const Frame& frame)
    : frame_(frame),
      box_(Region::around(frame, frame.crs.lonlat())),
      project_(frame.crs.lonlat(), frame.crs) {
  const Point first = frame.to_map({0, 0}),
              last = frame.to_map({1.0 * frame.columns, 1.0 * frame.rows});
  if (frame.crs.is_in_degrees()) {
    // A repeated seam column would count its ground twice.
    box_ = {first.x, std::min(last.x, first.x + 360), first.y, last.y};
  } else if (frame.crs.is_on_a_globe() && box_.width() < 350) {
    box_ = {box_.west - 0.01 * box_.width(), box_.east + 0.01 * box_.width(),
            std::max(box_.south - 0.01 * box_.height(), -90.0),
            std::min(box_.north + 0.01 * box_.height(), 90.0)};
  }
}

Cover Overlay::cover(const std::vector<Path>& rings) const {
  const bool globe = frame_.crs.is_on_a_globe();
  std::vector<Path> pixels;
  Path all;
  for (const Path& ring : rings) {
    const Region bounds = Region::holding(ring);
    const int first = globe ? static_cast<int>(std::ceil((box_.west - bounds.east) / 360)) : 0,
              last = globe ? static_cast<int>(std::floor((box_.east - bounds.west) / 360)) : 0;
    for (int turn = first; turn <= last && bounds.south < box_.north && bounds.north > box_.south;
         ++turn) {
      Path part = ring;
      for (Point& point : part) point.x += 360 * turn;
      part = densified(clipped(std::move(part), box_), std::min(box_.width(), box_.height()) / 200);
      if (!frame_.crs.is_in_degrees()) project_.apply(part);
      std::erase_if(part, [](const Point& point) { return std::isnan(point.x); });
      for (Point& point : part)
        point = frame_.crs.is_in_degrees() ? frame_.to_pixel(point) : frame_.locate(point);
      pixels.push_back(clipped(std::move(part), {0, 1.0 * frame_.columns, 0, 1.0 * frame_.rows}));
      all.insert(all.end(), pixels.back().begin(), pixels.back().end());
    }
  }
  const Region bounds = Region::holding(all);
  if (!(bounds.width() > 1e-9 && bounds.height() > 1e-9)) return {};
  const int west = std::max(static_cast<int>(bounds.west), 0),
            south = std::max(static_cast<int>(bounds.south), 0);
  const te::NodeBox box{west, south,
                        std::min(static_cast<int>(std::ceil(bounds.east)), frame_.columns) - west,
                        std::min(static_cast<int>(std::ceil(bounds.north)), frame_.rows) - south};

  te::Grid steps({box.columns + 1, box.rows});
  for (const Path& ring : pixels) {
    for (std::size_t n = 0; n + 1 < ring.size(); ++n)
      add_edge({ring[n].x - west, ring[n].y - south}, {ring[n + 1].x - west, ring[n + 1].y - south},
               steps);
  }
  Cover cover{box, te::FloatGrid({box.columns, box.rows})};
  for (int row = 0; row < box.rows; ++row) {
    double share = 0;
    for (int column = 0; column < box.columns; ++column) {
      share += steps(column, row);
      cover.shares(column, row) =
          std::abs(share) < 1e-8 ? 0 : static_cast<float>(std::min(std::abs(share), 1.0));
    }
  }
  return cover;
}

double Overlay::width(const Cover& cover) const {
  const te::NodeBox& box = cover.box;
  if (cover.shares.empty()) return 0;
  const Frame part = frame_.part(box);
  const double scale = frame_.crs.kind() == Crs::Kind::projected
                           ? map_factors(frame_.crs, {part.centre()})[0].scale
                           : 1,
               dy = part.shape().dy / scale;
  // Chamfer distances to the outside. A box round the globe is swept twice, over its seam.
  const int period = part.period();
  te::Grid distance = te::Grid(cover.shares);
  for (double& value : distance) value = value < 0.5 ? 0 : te::kInfinity;
  const auto at = [&](int column, int row) {
    if (period > 0) column = (column + period) % period;
    if (row < 0 || row >= box.rows)
      return period > 0 && std::abs(part.node(0, row).y) > 90 ? te::kInfinity : 0;
    return column < 0 || column >= box.columns ? 0 : distance(column, row);
  };
  for (int sweep = 0; sweep < (period > 0 ? 4 : 2); ++sweep) {
    const int way = sweep % 2 == 0 ? 1 : -1;
    for (int j = 0; j < box.rows; ++j) {
      const int row = way > 0 ? j : box.rows - 1 - j;
      const double dx = part.shape().dx / scale *
                        (frame_.crs.is_in_degrees()
                             ? std::abs(std::cos(part.node(0, row).y * te::kDegree))
                             : 1),
                   diagonal = std::hypot(dx, dy);
      for (int i = 0; i < box.columns; ++i) {
        const int column = way > 0 ? i : box.columns - 1 - i;
        double& own = distance(column, row);
        if (own > 0)
          own = std::min({own, at(column - way, row) + dx, at(column, row - way) + dy,
                          at(column - 1, row - way) + diagonal,
                          at(column + 1, row - way) + diagonal});
      }
    }
  }
  return std::max(2 * *std::max_element(distance.begin(), distance.end()) - dy / 2, 0.0);
}

}  // namespace temap
