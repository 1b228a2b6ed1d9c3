#pragma once

// A Te map may record the area that it is about. Every summary of the map then describes that area.

#include <optional>
#include <string>

#include "projections/raster/raster_writer.hpp"
#include "projections/vector/area.hpp"

namespace temap {

/// Keys of such a map's metadata.
inline constexpr const char* kAreaName = "area_name";
inline constexpr const char* kMargin = "margin_km";
/// The ice sheet, "Antarctic" or "Greenland", that lies on or near the area and was given no ice.
inline constexpr const char* kBareIceSheet = "bare_ice_sheet";
/// A study's table of assumptions: see study/assumptions.hpp.
inline constexpr const char* kAssumptions = "assumptions";

struct NamedArea {
  Area area;
  /// It fits after "the Te of".
  std::string name;
};

/// Replaces any area that the map had. Throws InputError if the map has no Te in the new one.
void record_area(RasterFile& map, const NamedArea& area);
std::optional<NamedArea> recorded_area(const RasterFile& map);

/// A map that is cut out of a larger analysis grid records that grid, for the inspector.
void record_analysis_frame(Metadata& metadata, const Frame& frame);
std::optional<Frame> recorded_analysis_frame(const Metadata& metadata);

}  // namespace temap
