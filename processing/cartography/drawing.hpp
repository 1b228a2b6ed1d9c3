#pragma once

#include <functional>
#include <string>
#include <vector>

#include "projections/crs/crs.hpp"

namespace temap {

class Pen;

/// A figure or a map that is ready to be drawn into any kind of file.
struct Drawing {
  /// Its width and its height, in points.
  Point size;
  /// From the pen's origin, which is the upper left corner. Threads can call it at once.
  std::function<void(const Pen&)> paint;
};

/// In rows of so many, from the upper left.
Drawing side_by_side(std::vector<Drawing> drawings, int columns);

inline constexpr double kScreenDotsPerInch = 200;

std::string as_png(const Drawing& drawing, double dots_per_inch = kScreenDotsPerInch);

/// Writes a PNG, an SVG or a PDF, as the name says.
void write_drawing(const std::string& path, const Drawing& drawing,
                   double dots_per_inch = kScreenDotsPerInch);

}  // namespace temap
