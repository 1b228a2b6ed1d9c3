// A Te map's flags as polygons, which QGIS can name in words. It does not name a raster's values.
// The outline of the map's area goes with them.
#pragma once

#include <string>

namespace temap {

/// NAME-flags.gpkg, beside the result.
std::string flag_layer_path(const std::string& result);

void write_flag_layer(const std::string& result);

/// Rewrites it if it is there, so that it is never that of an earlier map.
void update_flag_layer(const std::string& result);

}  // namespace temap
