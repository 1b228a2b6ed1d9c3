#include "projections/formats/pds_label.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/text_values.hpp"
#include "projections/text.hpp"
#include "projections/units.hpp"

namespace temap {
namespace {

/// A value's <unit> goes under "keyword unit".
Keywords keywords_of(std::string_view text, const std::string& path) {
  Keywords label(path);
  bool is_quoting = false;
  while (!text.empty()) {
    const std::string line = lowercase(trimmed(take_line(text)));
    const bool was_quoting = std::exchange(
        is_quoting, is_quoting != (std::count(line.begin(), line.end(), '"') % 2 == 1));
    if (line == "end" && !was_quoting) break;
    const std::size_t equals = line.find('=');
    if (was_quoting || equals == std::string::npos) continue;
    const std::string keyword(trimmed(line.substr(0, equals))),
        rest = line.substr(equals + 1, line.find("/*", equals) - equals - 1);
    const std::size_t open = rest.find('<');
    const std::string value(trimmed(replaced(replaced(rest.substr(0, open), "\"", ""), "'", "")));
    if (value == "n/a" || value == "null" || value == "unk") continue;
    label.add(keyword, value);
    if (open != std::string::npos)
      label.add(keyword + " unit", replaced(rest.substr(open + 1), ">", ""));
  }
  return label;
}

/// The outer edge of the first cell and the step, from limits that are edges or else nodes.
std::optional<std::pair<double, double>> cells_from(double first, double span, double per_degree,
                                                    int count) {
  const double steps = std::abs(span) * per_degree;
  if (std::abs(steps - count) < 0.2) return std::pair(first, span / count);
  if (count > 1 && std::abs(steps - (count - 1)) < 0.2)
    return std::pair(first - span / (count - 1) / 2, span / (count - 1));
  return std::nullopt;
}

std::optional<Frame> frame_by_limits(const Keywords& label, const std::string& path) {
  const std::string type = replaced(label.text("map_projection_type"), "_", " ");
  const bool is_westward = label.text("positive_longitude_direction") == "west";
  const auto limit = [&](const char* keyword, bool is_least) {
    return label.has(keyword) ? keyword : (is_least ? "minimum_longitude" : "maximum_longitude");
  };
  const char *west = limit("westernmost_longitude", !is_westward),
             *east = limit("easternmost_longitude", is_westward);
  if ((type != "simple cylindrical" && type != "equirectangular") ||
      label.number("map_projection_rotation", 0) != 0 || !label.has(west) || !label.has(east) ||
      !label.has("maximum_latitude") || !label.has("minimum_latitude") ||
      !label.has("map_resolution"))
    return std::nullopt;
  const double way = is_westward ? -1 : 1, first = way * label.number(west),
               north = label.number("maximum_latitude"),
               per_degree = label.number("map_resolution");
  double width = way * label.number(east) - first;
  width += width <= 0 ? 360 : 0;
  const int columns = label.count("line_samples"), rows = label.count("lines");
  const double narrowing =
      type == "equirectangular" ? std::cos(label.number("center_latitude", 0) * te::kDegree) : 1;
  const auto across = cells_from(first, width > 0 ? width : 360, per_degree * narrowing, columns),
             down = cells_from(north, label.number("minimum_latitude") - north, per_degree, rows);
  if (!across || !down) return std::nullopt;
  const double radius = label.number("a_axis_radius"),
               polar = label.number("c_axis_radius", radius),
               unit = parse_unit(label.text("a_axis_radius unit"))
                          .value_or(Unit{Quantity::length, te::kKm})
                          .size;
  te::require(radius * unit > 100 && radius * unit < 1e9 && polar > radius / 2 && polar <= radius,
              "the label of '{}' has radii of {:g} and {:g}, which no body has", path, radius,
              polar);
  const bool is_graphic = label.text("coordinate_system_name") == "planetographic";
  Frame frame{Crs::on_ellipsoid(radius * unit, is_graphic ? 1 - polar / radius : 0),
              {across->first, across->second, 0, down->first, 0, down->second},
              columns,
              rows};
  require_placed(frame, path);
  return frame;
}

}  // namespace

PdsLabel PdsLabel::parse(std::string_view text, const std::string& path) {
  const Keywords label = keywords_of(text, path);
  PdsLabel found{.path = path,
                 .unit = label.text("unit"),
                 .by_limits = frame_by_limits(label, path),
                 .is_polar = contains(label.text("map_projection_type"), "polar")};
  const auto stored = [&](const char* keyword) { return parse_number(label.text(keyword)); };
  for (const char* keyword :
       {"missing_constant", "invalid_constant", "null_constant", "null", "missing"}) {
    if (const std::optional<double> value = stored(keyword))
      found.no_data.ranges.emplace_back(*value, *value);
  }
  return found;
}

Frame PdsLabel::placed(Frame frame, const Feedback& feedback) const {
  if (by_limits && by_limits->columns == frame.columns && by_limits->rows == frame.rows)
    return *by_limits;
  const Point centre = frame.centre();
  if (is_polar &&
      std::max(std::abs(centre.x / frame.affine[1]), std::abs(centre.y / frame.affine[5])) < 1.01) {
    frame.affine[0] -= centre.x;
    frame.affine[3] -= centre.y;
  } else {
    feedback.warn(
        fmt::format("'{}' is placed by its projection offsets, which some missions count from 0 "
                    "and some from 1, so it may lie a cell off.",
                    path));
  }
  return frame;
}

}  // namespace temap
