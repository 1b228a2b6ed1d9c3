#include "projections/crs/region.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {

Region Region::parse(const std::string& text, const Crs& crs, const std::string& flag) {
  const std::vector<double> numbers = parse_numbers(text, "/");
  te::require(numbers.size() == 4,
              "--{} is '{}', but must be four numbers as W/E/S/N, such as -135/-60/25/75", flag,
              text);
  Region region{numbers[0], numbers[1], numbers[2], numbers[3]};
  te::require(region.south < region.north,
              "--{} {} has its south at or above its north: the order is W/E/S/N", flag, text);
  if (crs.is_on_a_globe()) {
    te::require(region.south >= -90 && region.north <= 90,
                "--{} {} has a latitude beyond ±90°: the order is W/E/S/N, in degrees", flag, text);
    te::require(
        std::abs(region.west) <= 720 && std::abs(region.east) <= 720 && region.width() <= 360,
        "--{} {} spans more than 360° of longitude: the order is W/E/S/N, in degrees", flag, text);
    if (region.east < region.west) region.east += 360 * std::ceil(-region.width() / 360);
  }
  te::require(region.west < region.east, "--{} {} has no width from west to east", flag, text);
  return region;
}

Region Region::holding(const std::vector<Point>& points) {
  Region box{te::kInfinity, -te::kInfinity, te::kInfinity, -te::kInfinity};
  for (const Point& point : points) {
    if (std::isnan(point.x)) continue;
    box = {std::min(box.west, point.x), std::max(box.east, point.x), std::min(box.south, point.y),
           std::max(box.north, point.y)};
  }
  return box;
}

Region Region::around(const Frame& frame, const Crs& lonlat) {
  std::vector<Point> points = Region{0, 1.0 * frame.columns, 0, 1.0 * frame.rows}.sample_points();
  for (Point& point : points) point = frame.to_map(point);
  const Transformation unproject(frame.crs, lonlat);
  unproject.apply(points);
  const double middle = unproject(frame.centre()).x;
  const bool projected = frame.crs.kind() == Crs::Kind::projected;

  if (lonlat.is_on_a_globe() && !frame.crs.is_same(lonlat)) {
    for (Point& point : points) point.x = middle + std::remainder(point.x - middle, 360);
  }
  Region box = holding(points);
  te::require(box.width() > 0 && box.height() > 0,
              "a grid in '{}' lies outside that system's domain: check its CRS", frame.crs.name());
  if (!lonlat.is_on_a_globe()) return box;
  if (projected) {
    const Transformation project(lonlat, frame.crs);
    const auto holds_pole = [&](double latitude) {
      const Point pole = frame.to_pixel(project({middle, latitude})),
                  again = frame.to_pixel(project({middle + 90, latitude}));
      return frame.holds(pole) && std::hypot(pole.x - again.x, pole.y - again.y) < 1;
    };
    if (holds_pole(90)) box = {-180, 180, box.south, 90};
    if (holds_pole(-90)) box = {-180, 180, -90, box.north};
  }
  if (box.width() > 359.9 || frame.period() > 0) box = {-180, 180, box.south, box.north};
  return {box.west, box.east, std::max(box.south, -90.0), std::min(box.north, 90.0)};
}

std::vector<Point> Region::sample_points() const {
  constexpr int kIntervals = 48;
  std::vector<Point> points;
  for (int j = 0; j <= kIntervals; ++j) {
    for (int i = 0; i <= kIntervals; ++i)
      points.push_back({west + width() * i / kIntervals, south + height() * j / kIntervals});
  }
  return points;
}

std::string Region::text() const {
  return fmt::format("{:.7g}/{:.7g}/{:.7g}/{:.7g}", west, east, south, north);
}

std::optional<Region> overlap(const Region& a, const Region& b, const Crs& crs) {
  Region shared{0, 0, std::max(a.south, b.south), std::min(a.north, b.north)};
  const auto consider = [&](double west, double east) {
    if (east - west > shared.width()) shared = {west, east, shared.south, shared.north};
  };
  if (!crs.is_on_a_globe()) {
    consider(std::max(a.west, b.west), std::min(a.east, b.east));
  } else if (a.width() >= 360 || b.width() >= 360) {
    const Region& narrower = a.width() <= b.width() ? a : b;
    consider(narrower.west, narrower.east);
  } else {
    const double nearest = 360 * std::round((a.centre().x - b.centre().x) / 360);
    for (const double shift : {nearest, nearest - 360, nearest + 360})
      consider(std::max(a.west, b.west + shift), std::min(a.east, b.east + shift));
  }
  return shared.width() > 0 && shared.height() > 0 ? std::optional(shared) : std::nullopt;
}

}  // namespace temap
