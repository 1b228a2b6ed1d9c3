#include "projections/vector/area.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/text.hpp"
#include "projections/vector/tracing.hpp"

namespace temap {
namespace {

/// Their text is then under 32,000 characters, which any GeoTIFF's metadata can hold.
constexpr std::size_t kMostOutlinePoints = 1400;

Path all_points(const std::vector<Path>& rings) {
  Path points;
  for (const Path& ring : rings) points.insert(points.end(), ring.begin(), ring.end());
  return points;
}

using Direction = std::array<double, 3>;

Direction direction_of(Point at) {
  const double longitude = at.x * te::kDegree, latitude = at.y * te::kDegree;
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

}  // namespace

Area::Area(const std::vector<Path>& rings, Crs lonlat) : lonlat_(std::move(lonlat)) {
  double size = 0;
  for (const Path& ring : rings) {
    const Region box = Region::holding(ring);
    size = std::max(size, std::min(box.width(), box.height()));
  }
  te::require(size > 0, "the area encloses no ground");
  for (double tolerance = 1e-5 * size;
       rings_.empty() || (all_points(rings_).size() > kMostOutlinePoints && tolerance < size / 400);
       tolerance *= 2) {
    rings_ = rings;
    for (Path& ring : rings_) ring = simplified(ring, tolerance);
  }
  // A result then describes the same area when it is read again.
  rings_ = of_text(text(), lonlat_).rings_;
}

Area Area::of_box(const Region& box, const Crs& lonlat) {
  return {{{{box.west, box.south},
            {box.east, box.south},
            {box.east, box.north},
            {box.west, box.north},
            {box.west, box.south}}},
          lonlat};
}

Area Area::of_text(const std::string& text, const Crs& lonlat) {
  Area area;
  area.lonlat_ = lonlat;
  for (const std::string& piece : split(text, ";")) {
    const std::vector<double> numbers = parse_numbers(piece, " ,");
    te::require(!numbers.empty() && numbers.size() % 2 == 0, "the recorded area is damaged");
    Path& ring = area.rings_.emplace_back();
    for (std::size_t n = 0; n < numbers.size(); n += 2)
      ring.push_back({numbers[n], numbers[n + 1]});
  }
  return area;
}

std::string Area::text() const {
  std::vector<std::string> rings;
  for (const Path& ring : rings_) {
    std::vector<std::string> points;
    for (const Point& point : ring)
      points.push_back(fmt::format("{:.8g} {:.8g}", point.x, point.y));
    rings.push_back(join(points, ","));
  }
  return join(rings, ";");
}

double Area::size() const {
  constexpr int kCells = 256;
  Region box = Region::holding(all_points(rings_));
  if (lonlat_.is_on_a_globe()) box.east = std::min(box.east, box.west + 360);
  const Frame frame{lonlat_,
                    {box.west, box.width() / kCells, 0, box.south, 0, box.height() / kCells},
                    kCells,
                    kCells};
  const te::FloatGrid inside = shares(frame);
  return std::inner_product(inside.begin(), inside.end(), cell_areas(frame).begin(), 0.0);
}

te::FloatGrid Area::shares(const Frame& frame) const {
  return Overlay(frame).cover(rings_).on(frame.shape());
}

std::vector<Path> Area::outline_on(const Frame& frame) const {
  const Frame wider = frame.crs.is_in_degrees() ? frame : frame.grown(2, 2);
  // Of the multiples of 2, only 0 lies between these values.
  const te::Grid level = te::combine([](double share) { return share - 0.5; }, shares(wider));
  std::vector<Path> outline;
  for (const auto& contour : trace_contours({wider, level}, 2)) {
    for (const Path& path : contour.first.paths())
      outline.push_back(simplified(path, frame.affine[1] / 10));
  }
  return outline;
}

Path Area::border() const {
  const Region box = Region::holding(all_points(rings_));
  std::vector<Path> rings = rings_;
  for (Path& ring : rings) ring = densified(ring, std::max(box.width(), box.height()) / 200);
  return all_points(rings);
}

Region Area::box_in(const Crs& crs) const {
  Path points = border();
  Transformation(lonlat_, crs).apply(points);
  return Region::holding(points);
}

Point Area::centre() const {
  const Path points = border();
  std::vector<Direction> directions(points.size());
  std::transform(points.begin(), points.end(), directions.begin(), direction_of);
  // Bădoiu and Clarkson's iteration takes ever shorter steps towards the farthest point.
  Direction centre = directions.front();
  for (int step = 2; step < 3000; ++step) {
    const auto nearness = [&](const Direction& to) {
      return std::inner_product(to.begin(), to.end(), centre.begin(), 0.0);
    };
    const Direction farthest = *std::min_element(
        directions.begin(), directions.end(),
        [&](const Direction& a, const Direction& b) { return nearness(a) < nearness(b); });
    for (std::size_t n = 0; n < 3; ++n) centre[n] += (farthest[n] - centre[n]) / step;
  }
  return {std::atan2(centre[1], centre[0]) / te::kDegree,
          std::atan2(centre[2], std::hypot(centre[0], centre[1])) / te::kDegree};
}

std::vector<double> Area::distances_from(Point at) const {
  std::vector<double> distances;
  for (const Point& point : border()) distances.push_back(ground_distance(lonlat_, at, point));
  return distances;
}

double Area::reach_from(Point at) const {
  const std::vector<double> distances = distances_from(at);
  return *std::max_element(distances.begin(), distances.end());
}

double Area::distance_from(Point at) const {
  constexpr double kSpeck = 1e-3;
  if (shares({lonlat_, {at.x, kSpeck, 0, at.y, 0, kSpeck}, 1, 1})[0] > 0) return 0;
  const std::vector<double> distances = distances_from(at);
  return *std::min_element(distances.begin(), distances.end());
}

}  // namespace temap
