#pragma once

// What a map shows, apart from how it is drawn. A position runs from 0 at the map's west edge to 1
// at its east edge, and in the same unit from 0 at its south edge.

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "processing/cartography/drawing.hpp"
#include "processing/cartography/figure.hpp"
#include "projections/vector/geometry.hpp"

namespace temap {

/// In points. Journals ask for no less, at the width that a map is drawn for.
inline constexpr double kMapText = 7;
/// 180 mm, in points.
inline constexpr double kPageWideMap = 180 * 72 / 25.4;

/// What all the maps of one frame share.
struct BaseMap {
  struct GridLine {
    /// Such as 25°E.
    std::string words;
    std::vector<Path> paths;
  };

  /// The position of the north edge.
  double height = 1;
  std::vector<GridLine> graticule;
  std::vector<Path> coasts, provinces, outline;
  /// The true distance across the middle of the map; or 0, if the scale varies too much for a bar.
  double width_km = 0;
};

struct Hatching {
  std::string words;
  /// Which of the patterns. There are kHatchPatterns.
  int pattern;
  /// Over 0.5 where it is drawn. Its cells fill the map.
  te::FloatGrid where;
};
inline constexpr int kHatchPatterns = 11;

struct PlaceName {
  std::string words;
  /// Over 0.5 on its ground. Its cells fill the map.
  te::FloatGrid where;
  /// Whether a number may stand in its place, with the words in the key, if they do not fit.
  bool deserves_a_number;
};

struct Map {
  std::shared_ptr<const BaseMap> base;
  /// Of the colour bar.
  std::string title;
  /// Cells that fill the map, from its south-west corner.
  te::BasicGrid<std::uint32_t> colours;
  Ramp ramp;
  /// In place of a colour bar: the words for each colour.
  std::vector<std::pair<std::string, std::uint32_t>> classes;

  /// The main map has a scale bar, a key to its lines, and all that follows.
  bool is_main = false;
  std::vector<Hatching> hatchings;
  /// The most important first.
  std::vector<PlaceName> names;
  /// Letters in white discs.
  std::vector<std::pair<Point, std::string>> markers;
  /// Small print at the foot.
  std::string credit;
};

/// So many points wide.
Drawing drawing_of(Map map, double width);

}  // namespace temap
