#include <ogrsf_frmts.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/text_table.hpp"
#include "projections/gdal.hpp"
#include "projections/text.hpp"
#include "projections/vector/table.hpp"

namespace temap {
namespace {

using Kind = Column::Kind;

Kind kind_of(const OGRFieldDefn& field) {
  switch (field.GetType()) {
    case OFTInteger:
    case OFTInteger64:
      return field.GetSubType() == OFSTBoolean ? Kind::boolean : Kind::integer;
    case OFTReal:
      return Kind::real;
    case OFTDate:
      return Kind::date;
    case OFTDateTime:
      return Kind::date_time;
    case OFTTime:
      return Kind::time;
    case OFTBinary:
      return Kind::binary;
    default:
      return Kind::text;
  }
}

Value value_of(const OGRFeature& feature, int field, Kind kind) {
  if (!feature.IsFieldSetAndNotNull(field)) return {};
  if (kind == Kind::real) return feature.GetFieldAsDouble(field);
  if (kind == Kind::integer || kind == Kind::boolean)
    return std::int64_t{feature.GetFieldAsInteger64(field)};
  return as_utf8(feature.GetFieldAsString(field));
}

OGRLayer& choose_layer(GDALDataset& dataset, const TableRequest& request) {
  std::vector<OGRLayer*> spatial;
  std::vector<std::string> names;
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (layer->GetName() == request.layer) return *layer;
    if (layer->GetGeomType() == wkbNone) continue;
    spatial.push_back(layer);
    names.emplace_back(layer->GetName());
  }
  te::require(!spatial.empty(), "'{}' has no layer with geometry", request.path);
  te::require(request.layer.empty(), "'{}' has no layer '{}': its layers are {}", request.path,
              request.layer, join(names, ", "));
  for (const std::string& name : request.likely_layers) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found != names.end()) return *spatial[found - names.begin()];
  }
  te::require(spatial.size() == 1,
              "'{}' has several layers ({}): say which to read, with the matching layer parameter, "
              "such as --provinces-layer",
              request.path, join(names, ", "));
  return *spatial.front();
}

Table read_with_gdal(const TableRequest& request) {
  const GdalScope scope;
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open(request.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR));
  te::require(dataset != nullptr, "'{}' cannot be read as a vector layer{}", request.path,
              GdalScope::reason());
  OGRLayer& layer = choose_layer(*dataset, request);
  Table table{.name = layer.GetName()};
  // GeoPackage's stand-ins for "no CRS" are not systems that anyone chose.
  const OGRSpatialReference* reference = layer.GetSpatialRef();
  if (reference != nullptr && !Crs(*reference).name().starts_with("Undefined"))
    table.crs = Crs(*reference);
  const OGRFeatureDefn& fields = *layer.GetLayerDefn();
  for (int n = 0; n < fields.GetFieldCount(); ++n)
    table.columns.push_back(
        {as_utf8(fields.GetFieldDefn(n)->GetNameRef()), kind_of(*fields.GetFieldDefn(n))});
  const std::string key = layer.GetFIDColumn();
  const bool keep_key = !key.empty() && key != "fid" && key != "ogc_fid" && table.find(key) < 0;
  if (keep_key) table.columns.push_back({key, Kind::integer});

  CPLErrorReset();
  for (const auto& source : layer) {
    Feature& feature = table.features.emplace_back(Feature{Geometry(source->StealGeometry()), {}});
    for (int n = 0; n < fields.GetFieldCount(); ++n)
      feature.values.push_back(value_of(*source, n, table.columns[n].kind));
    if (keep_key) feature.values.emplace_back(std::int64_t{source->GetFID()});
    table.dimension = std::max(table.dimension, feature.geometry.dimension());
  }
  te::require(!GdalScope::failed(), "'{}' is damaged or cut short{}", request.path,
              GdalScope::reason());
  return table;
}

Table read_points(TextTable& text, const std::string& path, const Feedback& feedback) {
  const auto [across, up] = text.coordinate_columns();
  Table table{.name = std::filesystem::path(path).stem().string(), .dimension = 0};
  if (axis_role(text.header()[across]) == AxisRole::longitude) table.crs = Crs::wgs84();
  for (const std::string& name : text.header()) table.columns.push_back({name, Kind::text});
  text.for_each_row(feedback, [&](const Point& at) {
    te::require(!table.crs.is_known() || std::abs(at.y) <= 90,
                "line {} of '{}' has a latitude of {:g}", text.line_number(), path, at.y);
    Feature& feature = table.features.emplace_back(Feature{Geometry::point(at), {}});
    for (int n = 0; n < std::ssize(table.columns); ++n) feature.values.emplace_back(text.field(n));
  });
  return table;
}

}  // namespace

Table read_table(const TableRequest& request, const Feedback& feedback) {
  std::error_code ignored;
  te::require(std::filesystem::exists(request.path, ignored) || contains(request.path, ":") ||
                  request.path.starts_with("/vsi"),
              "'{}' does not exist", request.path);
  const std::string extension = lowercase(std::filesystem::path(request.path).extension().string());
  const bool is_text = (extension == ".csv" || extension == ".tsv" || extension == ".txt" ||
                        extension == ".dat" || extension == ".xy") &&
                       !contains(read_start(request.path), "WKT");
  Table table;
  if (is_text) {
    TextTable text(decoded(read_bytes(request.path)), request.path, 2);
    te::require(
        text.names_coordinates(),
        "'{}' needs a header that names its columns, with lon and lat, or x and y, among them",
        request.path);
    table = read_points(text, request.path, feedback);
  } else {
    table = read_with_gdal(request);
  }
  if (request.crs.is_known()) table.crs = request.crs;
  return table;
}

}  // namespace temap
