#include "processing/results/flag_layer.hpp"

#include <algorithm>
#include <filesystem>

#include "processing/cartography/vector_styles.hpp"
#include "processing/framework/version.hpp"
#include "processing/geology/outlines.hpp"
#include "processing/results/recorded_area.hpp"

namespace temap {

std::string flag_layer_path(const std::string& result) {
  return std::filesystem::path(result).replace_extension().string() + "-flags.gpkg";
}

void write_flag_layer(const std::string& result) {
  const RasterFile flags = read_whole(*open_raster({.path = result, .band = "flags"}));
  Table area{"area", {{"name", Column::Kind::text}}, 1, flags.frame.crs, {}, area_style()};
  if (const std::optional<NamedArea> own = recorded_area(flags)) {
    const int factor = std::max(1, 800 / std::max(flags.frame.columns, flags.frame.rows));
    area.features.push_back(
        {Geometry::lines(own->area.outline_on(flags.frame.refined(factor))), {own->name}});
  }
  write_tables(
      flag_layer_path(result), {flag_areas(flags.frame, flags.bands[0], ~0), area},
      {{"temap_version", version()}, {"temap_format_version", std::to_string(kFormatVersion)}});
}

void update_flag_layer(const std::string& result) {
  if (std::filesystem::exists(flag_layer_path(result))) write_flag_layer(result);
}

}  // namespace temap
