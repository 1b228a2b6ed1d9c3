#pragma once

// Grids whose files list each row's and column's coordinate.

#include <string>
#include <string_view>
#include <vector>

#include "projections/feedback.hpp"
#include "projections/frame.hpp"

namespace temap {

/// The key in RasterSource::stated for the CRS that a file's axes imply, as WKT. It serves when the
/// file names none.
inline constexpr const char* kAxesCrs = "axes_crs";

enum class AxisRole { unknown, longitude, latitude, x, y };

/// From the name of a column or a dimension, such as "Lon (deg)" or "northing".
AxisRole axis_role(std::string_view name);
inline bool is_northward(AxisRole role) {
  return role == AxisRole::latitude || role == AxisRole::y;
}

/// Whether coordinates are evenly spaced, but for rounding.
bool is_even(const std::vector<double>& coordinates);

/// Throws InputError if a grid that must be read whole has more than kMostNodes.
void require_table_size(double columns, double rows, const std::string& name);

/// An upright raster from values at rising or falling coordinates. An uneven axis is interpolated,
/// with a note.
Raster on_even_axes(te::Grid values, std::vector<double> x, std::vector<double> y,
                    const std::string& name, const Feedback& feedback);

}  // namespace temap
