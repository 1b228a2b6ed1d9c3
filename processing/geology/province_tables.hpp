// The layers that the provinces algorithm writes.
#pragma once

#include <vector>

#include "processing/cartography/figure.hpp"
#include "processing/framework/algorithm.hpp"
#include "processing/geology/zonal.hpp"
#include "projections/vector/table.hpp"

namespace temap {

/// The polygons with their statistics added. A field of theirs that has a name of ours is renamed.
Table with_statistics(Table polygons, std::vector<Zonal>& zonals, const RasterFile& map,
                      const Feedback& feedback);

/// The statistics of all the polygons that share each value of a field.
Table group_table(const Table& polygons, int field, const std::vector<Zonal>& zonals,
                  const RasterFile& map);

/// A box from the quartiles, and whiskers to 5 and 95%, for each of the largest 40 rows of a table
/// that has the statistics. `field` names the rows; −1 numbers them.
Figure box_plot(const Table& table, int field);

/// A line for each pair of neighbours that both have a Te. `step` is the length of the rings'
/// segments.
Table boundary_table(const Table& provinces, int name_field, std::vector<std::vector<Path>> rings,
                     const Crs& lonlat, double step, const te::Progress& progress);

Table contour_table(const RasterFile& map, double interval);

/// Says how many of them are unresolved, or mostly off the map.
Report describe_provinces(const Table& provinces, const Feedback& feedback);

/// The field that is given, or else the first with "name" in its name; or −1.
int name_field(const Table& polygons, const Given& field);

}  // namespace temap
