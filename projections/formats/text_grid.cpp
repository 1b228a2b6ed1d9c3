
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/parsers.hpp"
#include "projections/formats/point_grid.hpp"
#include "projections/formats/text_table.hpp"
#include "projections/region.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// Splits "height (km)", "g [mGal]" or "height_km" into a name and a unit.
std::pair<std::string, std::string> name_and_unit(const std::string& title) {
  const std::size_t open = title.find_first_of("(["), close = title.find_last_of(")]");
  if (open != std::string::npos && close != std::string::npos && open < close) {
    return {std::string(trimmed(title.substr(0, open))),
            std::string(trimmed(title.substr(open + 1, close - open - 1)))};
  }
  const std::string ending = lowercase(title.substr(title.find_last_of("_ /") + 1));
  return {title, ending != lowercase(title) &&
                         (ending == "m" || ending == "km" || ending == "mgal" || ending == "ft")
                     ? ending
                     : ""};
}

/// What the header, or else the coordinates, say of the system.
Crs implied_crs(const TextTable& table, const Region& box, const RasterRequest& request,
                const Feedback& feedback) {
  if (table.names_coordinates()) {
    const std::string& across = table.header()[table.coordinate_columns().first];
    const std::string unit = lowercase(name_and_unit(across).second);
    if (axis_role(across) == AxisRole::longitude || unit.starts_with("deg")) return Crs::wgs84();
    return unit == "m" || unit == "km" ? Crs::parse(unit) : Crs();
  }
  if (request.crs.is_known() || request.fallback_crs.is_known() || box.west < -360 ||
      box.east > 720 || box.width() > 361)
    return {};
  if (box.south < -90 || box.north > 90) {
    te::require(box.west < -90 || box.east > 90 || box.south < -360 || box.north > 360,
                "'{}' has no header, and its second column runs from {:g} to {:g}, so it is not "
                "latitude: add the line 'lat lon z' if latitude comes first, or give --input-crs",
                request.path, box.south, box.north);
    return {};
  }
  feedback.warn(
      fmt::format("'{}' has no header, so its first two columns are taken as longitude and "
                  "latitude ({} as W/E/S/N). Give --input-crs to confirm or change that.",
                  request.path, box.text()));
  return Crs::wgs84();
}

}  // namespace

std::shared_ptr<MemorySource> parse_text_grid(std::string bytes, const RasterRequest& request,
                                              const Feedback& feedback) {
  TextTable table(decoded(std::move(bytes)), request.path, 3);
  const auto [across, up] = table.coordinate_columns();
  std::vector<int> columns;
  std::vector<std::string> names;
  for (int column = 0; column < std::ssize(table.header()); ++column) {
    // A column with no name in a header is an index, or what follows a last separator.
    if (column == across || column == up ||
        (table.names_coordinates() && table.header()[column].empty()))
      continue;
    columns.push_back(column);
    names.push_back(name_and_unit(table.header()[column]).first);
  }
  te::require(!columns.empty(), "'{}' has coordinates but no column of values", request.path);
  const int band = choose_band(names, request, feedback);

  std::vector<Point> points;
  std::vector<double> values;
  table.for_each_row(feedback, [&](const Point& at) {
    points.push_back(at);
    const double value = table.number(columns[band]);
    values.push_back(request.no_data.holds(value) ? te::kNaN : value);
  });
  te::require(!points.empty(),
              "'{}' has no rows that start with two coordinates: add a header that names its "
              "columns, such as id lon lat z",
              request.path);
  const Crs implied = implied_crs(table, Region::holding(points), request, feedback);
  const bool degrees = request.crs.is_known()
                           ? request.crs.is_in_degrees()
                           : (implied.is_known() ? implied : request.fallback_crs).is_in_degrees();
  auto source = std::make_shared<MemorySource>(
      PointGrid(std::move(points), degrees, request.path).raster(values, feedback));
  source->band = names[band];
  source->unit = name_and_unit(table.header()[columns[band]]).second;
  source->stated[kAxesCrs] = implied.wkt();
  return source;
}

}  // namespace temap
