// Where a netCDF variable's nodes lie. Its coordinate variables decide, and no attribute that
// merely repeats them.
#pragma once

#include <optional>
#include <vector>

#include "projections/formats/axes.hpp"
#include "projections/formats/cf_variable.hpp"

namespace temap {

struct NetcdfAxis {
  /// Which of the variable's dimensions it is.
  std::size_t dimension = 0;
  AxisRole role = AxisRole::unknown;
  /// East longitudes and latitudes are in degrees.
  std::vector<double> coordinates;
  /// In metres, if the axis says that it is a length; or 0.
  double unit = 0;
};

struct NetcdfAxes {
  NetcdfAxis x;
  NetcdfAxis y;
};

/// `group` holds the variable, and `root` the file's attributes. Nothing if it has no coordinates.
std::optional<NetcdfAxes> find_axes(const CfVariable& variable, GDALGroup& group, GDALGroup& root,
                                    const std::string& path);

/// The CRS of a variable's grid_mapping, or an unknown one. CF's false origin is in the axes' unit.
Crs mapped_crs(const CfVariable& variable, GDALGroup& group, double axis_unit);

}  // namespace temap
