#include "for_programs.hpp"

#include <array>
#include <cmath>
#include <variant>

#include "json.hpp"
#include "libte/core/require.hpp"
#include "processing/cartography/te_layers.hpp"
#include "processing/catalogue/named_inputs.hpp"
#include "processing/framework/algorithm.hpp"
#include "processing/framework/sections.hpp"
#include "processing/framework/version.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/flag_layer.hpp"
#include "processing/results/provenance.hpp"
#include "projections/raster/raster_writer.hpp"
#include "projections/text.hpp"
#include "projections/vector/table.hpp"

namespace temap {
namespace {

/// It rises only if a program written for the last one would go wrong.
constexpr int kProtocol = 1;

/// Programs rely on this list of words, so a new type takes the nearest one, and has a subtype.
const char* type_word(Type type) {
  constexpr std::array kTypes{
      "number",        "integer",         "flag",        "choice",     "text",  "region", "text",
      "field",         "value_or_raster", "raster",      "vector",     "layer", "file",   "folder",
      "raster_output", "vector_output",   "file_output", "file_output"};
  static_assert(kTypes.size() == 1 + static_cast<std::size_t>(Type::folder_output));
  return kTypes.at(static_cast<std::size_t>(type));
}

Json parameter_json(const Parameter& own, const std::string& heading) {
  Json files = Json::array();
  for (const FolderFile& file : own.files)
    files.push_back({{"name", file.name},
                     {"label", file.label},
                     {"file", file.file},
                     {"type", type_word(file.type)}});
  constexpr std::array kUses{"required", "basic", "advanced", "hidden"};
  // JSON has no infinity, so a missing bound is null.
  return {{"name", own.name},
          {"type", type_word(own.type)},
          {"use", kUses.at(static_cast<std::size_t>(own.use))},
          {"label", own.label},
          {"unit", own.unit},
          {"default", own.fallback},
          {"minimum", own.minimum},
          {"maximum", own.maximum},
          {"choices", own.choices},
          {"choice_labels", own.choice_labels},
          {"is_list", own.is_list},
          {"parent", own.parent},
          {"heading", heading},
          {"help", own.help},
          {"subtype",
           own.type == Type::area ? "area" : (own.type == Type::folder_output ? "folder" : "")},
          {"data_names", data_names_for(own)},
          {"files", files}};
}

Json crs_json(const Crs& crs) {
  return {{"wkt", crs.wkt()},
          {"is_geographic", crs.kind() == Crs::Kind::geographic},
          {"unit", crs.unit()}};
}

void print_raster(const std::string& path) {
  const RasterFile file = read_raster_file({.path = path});
  require_known_format(file.metadata, path);
  Json bands = Json::array();
  for (std::size_t n = 0; n < file.bands.size(); ++n) {
    Metadata own = open_raster({.path = path, .band = std::to_string(n + 1)})->stated;
    bands.push_back({{"name", file.bands[n].name},
                     {"unit", file.bands[n].unit},
                     {"title", band_title(file.bands[n].name)},
                     {"metadata", own}});
  }
  print_json({{"columns", file.frame.columns},
              {"rows", file.frame.rows},
              {"transform", file.frame.affine},
              {"crs", crs_json(file.frame.crs)},
              {"bands", bands}});
  for (const Band& band : file.bands) {
    for (int row = 0; row < file.frame.rows; ++row)
      std::fwrite(band.values.row(row), sizeof(float), file.frame.columns, stdout);
  }
}

Json table_json(const Table& table) {
  Json columns = Json::array(), shapes = Json::array();
  for (std::size_t n = 0; n < table.columns.size(); ++n) {
    Json values = Json::array();
    for (const Feature& feature : table.features) {
      std::visit(
          [&]<class Own>(const Own& value) {
            if constexpr (std::is_same_v<Own, std::monostate>) {
              values.push_back(nullptr);
            } else {
              values.push_back(value);
            }
          },
          feature.values[n]);
    }
    constexpr std::array kKinds{"real", "integer",   "text", "boolean",
                                "date", "date_time", "time", "binary"};
    columns.push_back({{"name", table.columns[n].name},
                       {"kind", kKinds.at(static_cast<std::size_t>(table.columns[n].kind))},
                       {"values", values}});
  }
  for (const Feature& feature : table.features) shapes.push_back(feature.geometry.wkt());
  return {{"name", table.name},
          {"columns", columns},
          {"crs", crs_json(table.crs)},
          {"geometry", table.dimension < 0 ? Json() : shapes}};
}

}  // namespace

void print_description() {
  Json all = Json::array();
  for (const Algorithm& algorithm : algorithms()) {
    Json parameters = Json::array();
    for (const Section& section : dialog_sections(algorithm.parameters)) {
      for (const Parameter& parameter : section.parameters)
        parameters.push_back(parameter_json(parameter, section.heading));
    }
    all.push_back({{"id", algorithm.id},
                   {"title", algorithm.title},
                   {"group", algorithm.group},
                   {"summary", algorithm.summary()},
                   {"help", algorithm.help},
                   {"tags", algorithm.tags},
                   {"parameters", parameters}});
  }
  print_json({{"protocol", kProtocol}, {"version", version()}, {"algorithms", all}});
}

void print_layers(const std::string& path, const std::vector<std::string>& others) {
  if (!is_te_map(path)) {
    print_json({{"layers", Json::array()}});
    return;
  }
  if (!std::filesystem::exists(flag_layer_path(path))) write_flag_layer(path);
  const TeLayers shown = te_layers(path, others);
  Json layers = Json::array();
  for (const TeLayer& layer : shown.layers) {
    layers.push_back({{"role", layer.role},
                      {"title", layer.title},
                      {"source", layer.source()},
                      {"style", layer.table.empty() ? Json(band_style(path, layer.role)) : Json()},
                      {"visible", layer.is_visible}});
  }
  print_json({{"title", shown.title},
              {"place", shown.place},
              {"methods", shown.methods},
              {"layers", layers}});
}

void print_style(const std::string& path, const std::string& band) {
  const auto source = open_raster({.path = path, .band = band});
  te::require(source->states("temap_algorithm").has_value(), "Temap did not write '{}'", path);
  print_json({{"style", band_style(path, source->band)}, {"unit", source->unit}});
}

void print_contents(const std::string& path, const std::vector<std::string>& layers) {
  const std::string name = lowercase(path);
  if (!name.ends_with(".gpkg") && !name.ends_with(".sqlite")) return print_raster(path);
  Json tables = Json::array();
  for (const std::string& layer : layers.empty() ? layer_names(path) : layers)
    tables.push_back(table_json(read_table({.path = path, .layer = layer})));
  print_json({{"tables", tables}});
}

}  // namespace temap
