#pragma once

// Where a map's words go, so that none covers another. Lengths are points, and y runs down.

#include <string>
#include <vector>

#include "processing/cartography/map.hpp"
#include "processing/cartography/pen.hpp"

namespace temap {

inline constexpr double kMapLineHeight = 8.4;

struct MapLabel {
  std::vector<std::string> lines;
  Point centre;
  /// Half of its width and of its height.
  Point half;
};

class MapLabels {
 public:
  /// The map fills a box of this size, whose upper left corner is the origin. The pen only
  /// measures.
  MapLabels(const Pen& pen, Point size) : pen_(pen), size_(size) {}

  /// Keeps labels away from a disc.
  void reserve(Point centre, double radius) { placed.push_back({{}, centre, {radius, radius}}); }
  /// Labels a line outside the frame, wherever it meets the frame steeply. A line that never does,
  /// such as a parallel round a pole, is labelled inside.
  void add_grid_line(const BaseMap::GridLine& line);
  /// Writes each name on its ground, or else a number that `numbered` then explains.
  void add_names(const std::vector<PlaceName>& names);

  std::vector<MapLabel> placed;
  /// The names that have the numbers 1, 2 and so on.
  std::vector<std::string> numbered;

 private:
  MapLabel measured(std::vector<std::string> lines) const;
  bool is_free(const MapLabel& label) const;
  /// Puts the label where most of it lies on the ground, if that is at least `least_share` of it.
  bool place_on(const te::FloatGrid& ground, MapLabel label, double least_share);

  const Pen& pen_;
  Point size_;
};

}  // namespace temap
