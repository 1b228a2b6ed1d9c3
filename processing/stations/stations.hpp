#pragma once

#include <string>
#include <vector>

#include "processing/arguments.hpp"

namespace temap {

/// Scattered values. As a source, they are the box that holds them, with no data of its own.
struct Stations : RasterSource {
  te::Grid read(const te::Window& window) const override {
    return te::Grid({window.columns, window.rows}, te::kNaN);
  }

  /// Leaves out those whose value is NaN, and gives their number.
  std::size_t drop_blanks();

  /// In the frame's CRS.
  std::vector<Point> places;
  std::vector<double> values;
  /// m above sea level; empty unless they were asked for.
  std::vector<double> station_heights;
};

/// --input, its companions, and the fields of its values and heights.
Parameters station_parameters();

/// Stations without a value are left out, with a warning.
Stations read_stations(const Arguments& arguments, bool with_heights, const Feedback& feedback);

}  // namespace temap
