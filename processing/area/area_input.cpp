#include "processing/area/area_input.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "libte/core/require.hpp"
#include "processing/area/province_names.hpp"
#include "processing/catalogue/catalogue.hpp"
#include "processing/geology/shapes.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "projections/crs/coordinate_words.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// In m: how far apart the points of an edge are put, so that it keeps its course.
constexpr double kAreaEdgeStep = 10e3;

/// Such as .gpkg or .gdb, but not the end of "St. Elias" or of a number.
bool has_an_extension(const std::string& text) {
  const std::string extension = lowercase(std::filesystem::path(text).extension().string());
  return extension.size() > 2 &&
         extension.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 1) == std::string::npos;
}

Area area_of_polygons(const Table& table, const std::vector<std::size_t>& rows, const Crs& lonlat) {
  const Unprojector unproject(table.crs, lonlat, kAreaEdgeStep);
  std::vector<Path> rings;
  for (const std::size_t row : rows) {
    const std::vector<Path> own = unproject.rings(table.features[row].geometry);
    rings.insert(rings.end(), own.begin(), own.end());
  }
  return {rings, lonlat};
}

NamedArea area_of_box(const VectorInput& input, const std::string& text, const Crs& lonlat) {
  const Crs crs = parse_optional_crs(input.crs);
  const std::vector<double> ends = parse_numbers(text, "/");
  if (ends.size() == 4 && crs.kind() == Crs::Kind::projected && lonlat.is_on_a_globe()) {
    te::require(ends[0] < ends[1] && ends[2] < ends[3], "--area {} is empty: the order is W/E/S/N",
                text);
    const Geometry canvas = Geometry::polygon(
        {{ends[0], ends[2]}, {ends[1], ends[2]}, {ends[1], ends[3]}, {ends[0], ends[3]}});
    const Area area = area_of_polygons({.crs = crs, .features = {{canvas}}}, {0}, lonlat);
    return {area, "the area round " + place_words(area.centre(), lonlat)};
  }
  const Region box = asked_region({input.name, text}, input.crs, lonlat);
  return {Area::of_box(box, lonlat), box_words(box, lonlat)};
}

NamedArea area_of_file(const VectorInput& input, const Crs& map_crs, const Feedback& feedback) {
  const Table table = read_shapes(input, map_crs, 2, feedback);
  const int field = name_field(table, {});
  std::vector<std::size_t> rows;
  std::vector<std::string> names;
  for (const Feature& feature : table.features) {
    rows.push_back(rows.size());
    const std::string name = field >= 0 ? text_of(feature.values[field]) : "";
    if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
  }
  const bool has_names = names.size() <= 3 && std::count(names.begin(), names.end(), "") == 0;
  return {area_of_polygons(table, rows, map_crs.lonlat()),
          has_names ? listed(names) : "the area " + table.name};
}

NamedArea area_of_names(const std::string& text, const Crs& map_crs, ProvinceOptions provinces,
                        const Feedback& feedback) {
  if (!provinces.input.has_value()) provinces.input = {{"provinces", kUsualProvinces}};
  te::require(provinces.input.text != kNoProvinces &&
                  (map_crs.is_on_earth() || named_data_set(provinces.input.text) == nullptr),
              "--area is '{}', which is no file, and there are no provinces to find that name in: "
              "give W/E/S/N or a file of polygons",
              text);
  const Table table =
      read_shapes(provinces.input, map_crs, 2, {feedback.progress, feedback.note}, {"provinces"});
  const NamedProvinces found = find_provinces(text, table, name_field(table, provinces.name_field));
  feedback.note(fmt::format("The area is {}: {} of the provinces' polygons.", listed(found.names),
                            found.rows.size()));
  return {area_of_polygons(table, found.rows, map_crs.lonlat()), listed(found.names)};
}

}  // namespace

VectorInput read_area(OptionReader& in, const std::string& purpose, Use use) {
  return in.vector({.name = "area",
                    .type = Type::area,
                    .label = "Area",
                    .use = use,
                    .help = purpose +
                            " Give west/east/south/north in degrees, such as 15/35/-35/-20; or a "
                            "file of polygons; or the names of provinces or of their groups, such "
                            "as Kaapvaal or Superior, with commas between."});
}

NamedArea open_area(const VectorInput& input, const Crs& map_crs, const ProvinceOptions& provinces,
                    const Feedback& feedback) {
  const std::string text = replaced(std::string(trimmed(input.text)), "−", "-");
  const std::string file = text.substr(0, text.find('|'));
  std::error_code ignored;
  // A plain folder does not count, since a study's own folder often has the area's name.
  if (std::filesystem::is_regular_file(file, ignored) || has_an_extension(file))
    return area_of_file(input, map_crs, feedback);
  if (text.find_first_not_of("-+0123456789./, ") == std::string::npos ||
      std::count(text.begin(), text.end(), '/') == 3)
    return area_of_box(input, contains(text, "/") ? text : replaced(text, ",", "/"),
                       map_crs.lonlat());
  return area_of_names(text, map_crs, provinces, feedback);
}

void restrict_to_area(RasterFile& map, const VectorInput& input, const ProvinceOptions& provinces,
                      const Feedback& feedback) {
  if (input.has_value()) record_area(map, open_area(input, map.frame.crs, provinces, feedback));
}

}  // namespace temap
