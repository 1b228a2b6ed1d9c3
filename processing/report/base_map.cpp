#include "processing/report/base_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "projections/crs/coordinate_words.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/formats/shorelines.hpp"
#include "projections/vector/tracing.hpp"

namespace temap {
namespace {

/// Round values from one to the other.
std::vector<double> graticule_levels(double from, double to, const Crs& lonlat) {
  if (!lonlat.is_on_a_globe() || to - from < 4) return ticks({.from = from, .to = to});
  double step = 45;
  for (const double finer : {30, 20, 15, 10, 5, 2, 1})
    step = to - from < 7.5 * finer ? finer : step;
  std::vector<double> levels;
  for (auto n = std::lround(std::ceil(from / step)); static_cast<double>(n) * step < to; ++n)
    levels.push_back(static_cast<double>(n) * step);
  return levels;
}

}  // namespace

MapPositions::MapPositions(const Frame& frame)
    : frame_(frame), project_(frame.crs.lonlat(), frame.crs) {}

std::vector<Path> MapPositions::of_own(std::vector<Path> paths) const {
  for (Path& path : paths) {
    for (Point& point : path) point = of_pixel(frame_.to_pixel(point));
  }
  return paths;
}

std::vector<Path> MapPositions::of_lonlat(const std::vector<Path>& paths) const {
  std::vector<Path> lines;
  for (Path path : paths) {
    project_.apply(path);
    Point last{te::kNaN, te::kNaN};
    for (const Point& point : path) {
      // On a whole globe, the west edge must not be taken for the east.
      const Point own = frame_.to_pixel(point),
                  at = of_pixel(frame_.holds(own) ? own : frame_.locate(point));
      const double step = std::hypot(at.x - last.x, at.y - last.y);
      if (step < 5e-4 && &point != &path.back()) continue;
      const bool is_near =
          std::abs(at.x - 0.5) < 0.8 && std::abs(at.y - height() / 2) < height() / 2 + 0.3;
      // A line is broken where it starts, and where it leaps across the map.
      if (is_near) (step < 0.4 ? lines.back() : lines.emplace_back()).push_back(at);
      last = is_near ? at : Point{te::kNaN, te::kNaN};
    }
  }
  return lines;
}

BaseMap base_map_of(const Frame& frame) {
  const MapPositions positions(frame);
  const Crs lonlat = frame.crs.lonlat();
  const Region box = Region::around(frame, lonlat);
  BaseMap base{positions.height()};
  for (const bool is_x : {true, false}) {
    for (const double level : is_x ? graticule_levels(box.west, box.east, lonlat)
                                   : graticule_levels(box.south, box.north, lonlat)) {
      if (lonlat.is_on_a_globe() && !is_x && std::abs(level) == 90) continue;
      const Path ends = is_x ? Path{{level, box.south}, {level, box.north}}
                             : Path{{box.west, level}, {box.east, level}};
      base.graticule.push_back(
          {coordinate_words(level, is_x, lonlat),
           positions.of_lonlat({densified(ends, (is_x ? box.height() : box.width()) / 200)})});
    }
  }
  if (frame.crs.kind() == Crs::Kind::geographic) return base;
  const bool is_plane = !frame.crs.is_on_a_globe();
  if (is_plane || distortion(frame).range() < 1.5)
    base.width_km = frame.shape().width() / te::kKm /
                    (is_plane ? 1 : map_factors(frame.crs, {frame.centre()})[0].scale);
  return base;
}

std::optional<std::vector<Path>> real_coasts(const Frame& frame) {
  const auto shores = shorelines(Region::around(frame, frame.crs.lonlat()),
                                 te::square(frame.shape().width() / 400));
  return shores ? std::optional(MapPositions(frame).of_lonlat(*shores)) : std::nullopt;
}

std::vector<Path> sea_level_lines(const Raster& relief) {
  std::vector<Path> lines;
  for (const auto& contour : trace_contours(relief, 1e6)) {
    for (const Path& path : contour.first.paths()) {
      if (path.size() >= 14) lines.push_back(path);
    }
  }
  return MapPositions(relief.frame).of_own(std::move(lines));
}

std::vector<Path> polygon_edges(const std::vector<Path>& rings, const Frame& frame) {
  const auto is_on_a_cut = [&](Point at) {
    return frame.crs.is_on_a_globe() &&
           (std::abs(std::remainder(at.x, 360)) > 179.99 || std::abs(at.y) > 89.9);
  };
  std::vector<Path> edges;
  for (const Path& ring : rings) {
    for (std::size_t n = 0; n < ring.size(); ++n) {
      if (n == 0 || (is_on_a_cut(ring[n - 1]) && is_on_a_cut(ring[n]))) edges.emplace_back();
      edges.back().push_back(ring[n]);
    }
  }
  std::erase_if(edges, [](const Path& edge) { return edge.size() < 2; });
  return MapPositions(frame).of_lonlat(edges);
}

}  // namespace temap
