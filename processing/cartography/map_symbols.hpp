#pragma once

// The marks that a map and its key share. Lengths are points, and y runs down.

#include <cstdint>
#include <functional>
#include <string>

#include "processing/cartography/map.hpp"
#include "processing/cartography/pen.hpp"

namespace temap {

struct LineStyle {
  std::uint32_t colour;
  double opacity;
  double width;
  /// Of a white line under it; or 0.
  double casing = 0;
};
inline constexpr LineStyle kGridStyle{0x000000, 0.25, 0.25}, kCoastStyle{0x000000, 0.9, 0.4},
    kProvinceStyle{0xffffff, 0.95, 0.55}, kOutlineStyle{0xd7191c, 1, 1.1, 2.1};

/// Strokes the pen's path.
void stroke(const Pen& pen, const LineStyle& style);

/// Hatches a box from the pen's origin, wherever `is_inside` holds.
void hatch(const Pen& pen, int pattern, std::uint32_t ink, Point size,
           const std::function<bool(Point)>& is_inside);

/// With its title above it and its values under it. It is 30 high.
void paint_colour_bar(const Pen& pen, const Ramp& ramp, const std::string& title, Point corner,
                      double width);

/// A bar of a round length, at most 110 long, that ends at `end`. It is as high as a colour bar.
void paint_scale_bar(const Pen& pen, double km_per_point, Point end);

}  // namespace temap
