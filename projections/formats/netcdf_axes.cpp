#include "projections/formats/netcdf_axes.hpp"

#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/text.hpp"
#include "projections/units.hpp"

namespace temap {
namespace {

AxisRole role_of(const CfVariable& variable) {
  static const std::map<std::string, AxisRole> standard{
      {"longitude", AxisRole::longitude},       {"latitude", AxisRole::latitude},
      {"projection_x_coordinate", AxisRole::x}, {"projection_y_coordinate", AxisRole::y},
      {"grid_longitude", AxisRole::x},          {"grid_latitude", AxisRole::y}};
  const std::string unit = lowercase(variable.unit()), axis = lowercase(variable.text("axis"));
  if (const auto found = standard.find(variable.text("standard_name")); found != standard.end())
    return found->second;
  if (unit.starts_with("deg")) {
    const std::string way =
        replaced(replaced(replaced(unit, "degrees", ""), "degree", ""), "_", "");
    if (way == "e" || way == "east" || way == "w" || way == "west") return AxisRole::longitude;
    if (way == "n" || way == "north" || way == "s" || way == "south") return AxisRole::latitude;
  }
  AxisRole named = axis_role(variable.array().GetName());
  // GMT calls both kinds x and y, and says which in the long name.
  const AxisRole titled = axis_role(variable.text("long_name"));
  if (named == AxisRole::unknown || titled == AxisRole::longitude || titled == AxisRole::latitude)
    named = titled;
  if ((axis == "x" || axis == "y") &&
      (named == AxisRole::unknown || is_northward(named) != (axis == "y")))
    return axis == "x" ? AxisRole::x : AxisRole::y;
  return axis == "z" || axis == "t" ? AxisRole::unknown : named;
}

NetcdfAxis axis_of(const CfVariable& variable, std::vector<double> coordinates,
                   std::size_t dimension, const std::string& path) {
  NetcdfAxis axis{dimension, role_of(variable), std::move(coordinates)};
  const std::string text = variable.unit();
  const std::optional<Unit> unit = parse_unit(text);
  const bool is_unitless = text.empty() || text == "1" || text == "x" || text == "y" ||
                           axis.role == AxisRole::unknown || contains(text, "Mercator") ||
                           axis_role(text) != AxisRole::unknown ||
                           contains(lowercase(text), "degree");
  te::require(
      unit ? unit->quantity == Quantity::length || unit->quantity == Quantity::angle : is_unitless,
      "the axis {} of '{}' has the units '{}', which Temap does not know",
      variable.array().GetName(), path, text);
  if (unit && unit->quantity == Quantity::length) {
    axis.unit = unit->size;
    if (axis.role != AxisRole::unknown)
      axis.role = is_northward(axis.role) ? AxisRole::y : AxisRole::x;
  } else if (unit) {
    for (double& value : axis.coordinates) value *= unit->size;
    if (axis.role != AxisRole::unknown && variable.text("standard_name").empty())
      axis.role = is_northward(axis.role) ? AxisRole::latitude : AxisRole::longitude;
  }
  if (axis.role == AxisRole::longitude) unwrap_longitudes(axis.coordinates);
  return axis;
}

/// A two-dimensional coordinate that changes along one dimension only is an axis too.
std::optional<NetcdfAxis> as_axis(const CfVariable& coordinate, const GDALMDArray& data,
                                  const std::string& path) {
  const auto& own = coordinate.array().GetDimensions();
  if (own.empty() || own.size() > 2 || coordinate.array().GetDataType().GetClass() != GEDTC_NUMERIC)
    return std::nullopt;
  const std::vector<double> values = coordinate.read_whole();
  for (std::size_t along = 0; along < own.size(); ++along) {
    const auto& all = data.GetDimensions();
    const auto shared = std::find_if(all.begin(), all.end(), [&](const auto& one) {
      return one->GetFullName() == own[along]->GetFullName();
    });
    const std::size_t count = own[along]->GetSize(),
                      stride = along + 1 < own.size() ? own.back()->GetSize() : 1;
    if (shared == all.end() || count < 2) continue;
    std::vector<double> line(count);
    for (std::size_t n = 0; n < count; ++n) line[n] = values[n * stride];
    bool is_axis = true;
    for (std::size_t n = 0; n < values.size() && is_axis && own.size() == 2; ++n)
      is_axis = std::abs(values[n] - line[n / stride % count]) < 0.01 * std::abs(line[1] - line[0]);
    if (is_axis) return axis_of(coordinate, std::move(line), shared - all.begin(), path);
  }
  return std::nullopt;
}

/// img2grd -M leaves degrees of a spherical Mercator map, counted from a corner that it names.
void unproject_mercator(NetcdfAxis& axis, const std::string& title, const std::string& remark,
                        const std::string& path) {
  const bool is_latitude = is_northward(axis.role);
  const std::size_t from = title.find("length from"), region = remark.find("-R");
  std::optional<double> origin =
      from == std::string::npos ? 0 : parse_number(title.substr(from + 11));
  const std::vector<double> edges =
      parse_numbers(region == std::string::npos
                        ? ""
                        : remark.substr(region + 2, remark.find(' ', region) - region - 2),
                    "/");
  if (edges.size() == 4 && contains(title, "Edge")) origin = edges[is_latitude ? 2 : 0];
  const double low = *std::min_element(axis.coordinates.begin(), axis.coordinates.end()),
               step = std::abs(axis.coordinates[1] - axis.coordinates[0]);
  te::require(
      origin && (!is_latitude || std::abs(*origin) < 86) && (*origin == 0 || std::abs(low) < step),
      "'{}' is in GMT's Mercator units, and does not say where they start: make it again with "
      "img2grd -C, or without -M",
      path);
  const double start = is_latitude
                           ? std::asinh(std::tan(origin.value_or(0) * te::kDegree)) / te::kDegree
                           : origin.value_or(0);
  for (double& value : axis.coordinates)
    value = is_latitude ? mercator_latitude(value + start) : value + start;
  axis.role = is_latitude ? AxisRole::latitude : AxisRole::longitude;
}

}  // namespace

std::optional<NetcdfAxes> find_axes(const CfVariable& variable, GDALGroup& group, GDALGroup& root,
                                    const std::string& path) {
  std::vector<std::shared_ptr<GDALMDArray>> coordinates;
  for (const auto& dimension : variable.array().GetDimensions()) {
    const auto own = group.OpenMDArray(dimension->GetName());
    coordinates.push_back(own ? own : dimension->GetIndexingVariable());
  }
  for (const std::string& name : split(variable.text("coordinates"), " "))
    coordinates.push_back(name.empty() ? nullptr : group.OpenMDArray(name));

  std::optional<NetcdfAxis> x, y;
  std::vector<NetcdfAxis> others;
  bool is_curvilinear = false;
  for (const auto& array : coordinates) {
    if (!array || (x && y)) continue;
    const CfVariable coordinate(array, path, {.ignore_file = true});
    const AxisRole role = role_of(coordinate);
    if (role == AxisRole::unknown && array->GetDimensionCount() != 1) continue;
    std::optional<NetcdfAxis> axis = as_axis(coordinate, variable.array(), path);
    is_curvilinear = is_curvilinear || (!axis && array->GetDimensionCount() == 2);
    if (!axis) continue;
    const std::string title = coordinate.text("long_name") + coordinate.text("units");
    if (role != AxisRole::unknown && contains(title, "Spherical Mercator"))
      unproject_mercator(*axis, title, text_attribute(root, "description"), path);
    std::optional<NetcdfAxis>& slot = is_northward(role) ? y : x;
    if (role == AxisRole::unknown) {
      others.push_back(std::move(*axis));
    } else if (!slot) {
      slot = std::move(axis);
    }
  }
  te::require((x && y) || !is_curvilinear,
              "the coordinates of '{}' are two-dimensional and follow no axes, so it is a curved "
              "grid: warp it with gdalwarp -geoloc",
              path);
  // Axes that do not say what they are come last, x after y.
  for (std::optional<NetcdfAxis>* slot : {&x, &y}) {
    if (*slot || others.empty()) continue;
    *slot = std::move(others.back());
    others.pop_back();
  }
  if (!x || !y || x->dimension == y->dimension) return std::nullopt;
  if (x->unit > 0 && y->unit > 0) {
    for (double& value : y->coordinates) value *= y->unit / x->unit;
  }
  return NetcdfAxes{std::move(*x), std::move(*y)};
}

Crs mapped_crs(const CfVariable& variable, GDALGroup& group, double axis_unit) {
  const std::shared_ptr<OGRSpatialReference> found = variable.array().GetSpatialRef();
  const auto mapping = group.OpenMDArray(variable.text("grid_mapping"));
  if (!found) {
    const std::string code = mapping ? text_attribute(*mapping, "epsg_code") : "";
    return code.empty() ? Crs() : Crs::parse(parse_number(code) ? "EPSG:" + code : code);
  }
  OGRSpatialReference reference(*found);
  const bool is_spelt_out = mapping && text_attribute(*mapping, "crs_wkt").empty() &&
                            text_attribute(*mapping, "spatial_ref").empty();
  if (is_spelt_out && reference.IsProjected() != 0 && axis_unit > 0 &&
      std::abs(reference.GetLinearUnits() / axis_unit - 1) > 1e-9) {
    for (const auto& [term, attribute] : {std::pair(SRS_PP_FALSE_EASTING, "false_easting"),
                                          std::pair(SRS_PP_FALSE_NORTHING, "false_northing")}) {
      for (const double value : number_attribute(*mapping, attribute)) {
        if (value != 0) reference.SetNormProjParm(term, value * axis_unit);
      }
    }
  }
  return Crs(reference);
}

}  // namespace temap
