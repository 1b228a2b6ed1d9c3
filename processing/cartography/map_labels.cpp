#include "processing/cartography/map_labels.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "projections/text.hpp"

namespace temap {
namespace {

constexpr std::size_t kMostNumbers = 30;
/// Kept clear round each label.
constexpr double kLabelGap = 1.2;

/// Sums of a grid over any box of it.
class BoxSums {
 public:
  explicit BoxSums(const te::FloatGrid& grid) : sums_({grid.columns() + 1, grid.rows() + 1}) {
    for (int row = 0; row < grid.rows(); ++row) {
      for (int column = 0; column < grid.columns(); ++column)
        sums_(column + 1, row + 1) = grid(column, row) + sums_(column, row + 1) +
                                     sums_(column + 1, row) - sums_(column, row);
    }
  }

  /// Of the cells within so many of one cell. Those beyond the grid count as 0.
  double mean_round(int column, int row, int across, int up) const {
    const int west = std::max(column - across, 0), south = std::max(row - up, 0),
              east = std::min(column + across + 1, sums_.columns() - 1),
              north = std::min(row + up + 1, sums_.rows() - 1);
    return (sums_(east, north) - sums_(west, north) - sums_(east, south) + sums_(west, south)) /
           ((2 * across + 1) * (2 * up + 1));
  }

 private:
  te::Grid sums_;
};

}  // namespace

MapLabel MapLabels::measured(std::vector<std::string> lines) const {
  Point half{0, kMapLineHeight * static_cast<double>(lines.size()) / 2};
  for (const std::string& line : lines)
    half.x = std::max(half.x, pen_.width_of(line, kMapText) / 2);
  return {std::move(lines), {}, half};
}

bool MapLabels::is_free(const MapLabel& label) const {
  return std::none_of(placed.begin(), placed.end(), [&](const MapLabel& other) {
    return std::abs(label.centre.x - other.centre.x) <
               label.half.x + other.half.x + 2 * kLabelGap &&
           std::abs(label.centre.y - other.centre.y) < label.half.y + other.half.y + kLabelGap;
  });
}

void MapLabels::add_grid_line(const BaseMap::GridLine& line) {
  MapLabel label = measured({line.words});
  const auto on_page = [&](Point at) { return Point{at.x * size_.x, size_.y - at.y * size_.x}; };
  bool is_labelled = false;
  std::optional<Point> inside;
  for (const Path& path : line.paths) {
    for (std::size_t n = 1; n < path.size(); ++n) {
      const Point from = on_page(path[n - 1]), to = on_page(path[n]);
      if (from.x > 15 && from.x < size_.x - 15 && from.y > 8 && from.y < size_.y - 8 &&
          (!inside || from.y - from.x > inside->y - inside->x))
        inside = from;
      const bool is_upright = std::abs(to.y - from.y) > std::abs(to.x - from.x);
      const auto [across, along] =
          is_upright ? std::pair(&Point::y, &Point::x) : std::pair(&Point::x, &Point::y);
      for (const double way : {-1.0, 1.0}) {
        // A little inside the frame, so that a line which ends on it counts.
        const double edge = way < 0 ? 0.01 : size_.*across - 0.01,
                     share = (edge - from.*across) / (to.*across - from.*across);
        label.centre.*along = std::lerp(from.*along, to.*along, share);
        label.centre.*across = edge + way * (label.half.*across + 2);
        if (!(share >= 0 && share < 1) || label.centre.*along < 0 ||
            label.centre.*along > size_.*along)
          continue;
        is_labelled = true;
        if (is_free(label)) placed.push_back(label);
      }
    }
  }
  if (is_labelled || !inside || line.paths.size() != 1) return;
  const Point first = line.paths[0].front(), last = line.paths[0].back();
  label.centre = *inside;
  if (std::hypot(first.x - last.x, first.y - last.y) < 0.01 && is_free(label))
    placed.push_back(label);
}

bool MapLabels::place_on(const te::FloatGrid& ground, MapLabel label, double least_share) {
  const BoxSums sums(ground);
  const Point cell{size_.x / ground.columns(), size_.y / ground.rows()};
  const int across = static_cast<int>(label.half.x / cell.x),
            up = static_cast<int>(label.half.y / cell.y);
  std::optional<MapLabel> best;
  double best_score = 0;
  for (int row = 0; row < ground.rows(); ++row) {
    for (int column = 0; column < ground.columns(); ++column) {
      if (!(ground(column, row) > 0.5)) continue;
      label.centre = {(column + 0.5) * cell.x, size_.y - (row + 0.5) * cell.y};
      const double share = sums.mean_round(column, row, across, up);
      // Of the places where it fits, the one that is deepest inside the ground is best.
      const double score = share + 0.3 * sums.mean_round(column, row, across + 4, up + 4) +
                           0.1 * sums.mean_round(column, row, across + 20, up + 20);
      if (share < least_share || score <= best_score ||
          std::abs(label.centre.x - size_.x / 2) > size_.x / 2 - label.half.x - 1 ||
          std::abs(label.centre.y - size_.y / 2) > size_.y / 2 - label.half.y - 1 ||
          !is_free(label))
        continue;
      best = label;
      best_score = score;
    }
  }
  if (best) placed.push_back(*best);
  return best.has_value();
}

void MapLabels::add_names(const std::vector<PlaceName>& names) {
  std::vector<const PlaceName*> left;
  for (const PlaceName& name : names) {
    bool is_placed = false;
    std::vector<std::string> tried;
    for (const double width : {90.0, 62.0, 42.0}) {
      std::vector<std::string> lines = pen_.wrapped(name.words, width, kMapText);
      if (is_placed || lines == tried || lines.size() > 3) continue;
      tried = lines;
      is_placed = place_on(name.where, measured(std::move(lines)), 0.85);
    }
    if (!is_placed && name.deserves_a_number) left.push_back(&name);
  }
  for (const PlaceName* name : left) {
    if (numbered.size() < kMostNumbers &&
        place_on(name->where, measured({std::to_string(numbered.size() + 1)}), 0.5))
      numbered.push_back(name->words);
  }
}

}  // namespace temap
