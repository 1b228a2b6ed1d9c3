#pragma once

// The step that lays provinces over a Te map, for provinces, report and study.

#include <string>
#include <vector>

#include "processing/geology/province_tables.hpp"

namespace temap {

struct ProvinceOptions {
  VectorInput input;
  Given name_field;
};

/// --provinces and --name-field.
ProvinceOptions read_provinces(OptionReader& in, Use use, const char* help,
                               const char* fallback = "");

Table read_province_polygons(const VectorInput& input, const Crs& map_crs,
                             const Feedback& feedback);
/// A layer of polygons with no rows.
Table no_provinces(const Crs& map_crs);

struct ProvinceOverlay {
  /// The name of a row; or its number, if the provinces have no names.
  std::string name_of(std::size_t row) const;

  /// The polygons with their statistics.
  Table table;
  /// The field that names them; or −1.
  int names;
  /// By row. The rings are in longitude and latitude.
  std::vector<Zonal> zonals;
  std::vector<std::vector<Path>> rings;
  /// The name and rings of each polygon that keep_those_on_the_map took out of the table.
  std::vector<std::pair<std::string, std::vector<Path>>> others;
  /// A sentence that cites them, if they are the catalogue's.
  std::string credit;
};

/// If the map records an area, only the ground in that area counts. Nodes with any of
/// `excluded_flags` are left out.
ProvinceOverlay overlay_provinces(Table polygons, const ProvinceOptions& options,
                                  const RasterFile& map, int excluded_flags,
                                  const Feedback& feedback);

/// Takes out of the table the polygons that have no Te.
void keep_those_on_the_map(ProvinceOverlay& overlay);

}  // namespace temap
