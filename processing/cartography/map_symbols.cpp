#include "processing/cartography/map_symbols.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace temap {
namespace {

struct HatchPattern {
  /// Of each family of lines, in degrees anticlockwise from the horizontal. A second may be NaN.
  std::array<double, 2> angles;
  bool is_dotted;
  bool is_dashed = false;
};

constexpr std::array<HatchPattern, kHatchPatterns> kPatterns{{{{45, 135}, false},
                                                              {{0, 90}, false},
                                                              {{135, te::kNaN}, false},
                                                              {{0, te::kNaN}, false},
                                                              {{90, te::kNaN}, false, true},
                                                              {{45, te::kNaN}, false},
                                                              {{22, 112}, false},
                                                              {{45, te::kNaN}, true},
                                                              {{90, te::kNaN}, false},
                                                              {{90, te::kNaN}, true},
                                                              {{22, te::kNaN}, false}}};
constexpr double kHatchSpacing = 4.2, kBarTop = 11, kBarHeight = 7;

void trace_hatching(const Pen& pen, double angle, const HatchPattern& pattern, Point size,
                    const std::function<bool(Point)>& is_inside) {
  const bool is_dotted = pattern.is_dotted;
  const Point along{std::cos(angle * te::kDegree), -std::sin(angle * te::kDegree)};
  const double step = is_dotted ? kHatchSpacing : 0.5, reach = std::hypot(size.x, size.y) / 2;
  const int lines = static_cast<int>(reach / kHatchSpacing),
            steps = static_cast<int>(reach / step) + 1;
  for (int line = -lines; line <= lines; ++line) {
    bool is_drawing = false;
    Point last;
    for (int n = -steps; n <= steps; ++n) {
      const Point at{size.x / 2 + n * step * along.x - line * kHatchSpacing * along.y,
                     size.y / 2 + n * step * along.y + line * kHatchSpacing * along.x};
      const bool is_gap = pattern.is_dashed && ((n + steps) / 6 + line) % 2 == 0;
      const bool is_in =
          !is_gap && at.x > 0 && at.x < size.x && at.y > 0 && at.y < size.y && is_inside(at);
      if (is_drawing && (!is_in || is_dotted)) cairo_line_to(*pen, last.x, last.y);
      if (is_in && (!is_drawing || is_dotted)) cairo_move_to(*pen, at.x, at.y);
      is_drawing = is_in;
      last = is_dotted ? Point{at.x + 0.1 * along.x, at.y + 0.1 * along.y} : at;
    }
  }
}

}  // namespace

void stroke(const Pen& pen, const LineStyle& style) {
  cairo_set_line_join(*pen, CAIRO_LINE_JOIN_ROUND);
  if (style.casing > 0) {
    pen.colour(0xffffff, 0.8 * style.opacity);
    cairo_set_line_width(*pen, style.casing);
    cairo_stroke_preserve(*pen);
  }
  pen.colour(style.colour, style.opacity);
  cairo_set_line_width(*pen, style.width);
  cairo_stroke(*pen);
}

void hatch(const Pen& pen, int pattern, std::uint32_t ink, Point size,
           const std::function<bool(Point)>& is_inside) {
  const HatchPattern& own = kPatterns.at(pattern);
  for (const double angle : own.angles) {
    if (!std::isnan(angle)) trace_hatching(pen, angle, own, size, is_inside);
  }
  cairo_save(*pen);
  cairo_set_line_cap(*pen, own.is_dotted ? CAIRO_LINE_CAP_ROUND : CAIRO_LINE_CAP_BUTT);
  stroke(pen, {ink, 0.8, own.is_dotted ? 1.1 : 0.4});
  cairo_restore(*pen);
}

void paint_colour_bar(const Pen& pen, const Ramp& ramp, const std::string& title, Point corner,
                      double width) {
  constexpr int kSteps = 128;
  const double top = corner.y + kBarTop;
  pen.text(title, {corner.x, corner.y + 4}, 0, kMapText + 0.5, true);
  Colours bar({kSteps, 1});
  for (int n = 0; n < kSteps; ++n) bar[n] = colour_at(ramp.palette, (n + 0.5) / kSteps);
  paint_cells(pen, bar, {corner.x, top}, {width, kBarHeight}, true);
  const auto place = [&](double value) {
    return corner.x + width * (value - ramp.from) / (ramp.to - ramp.from);
  };
  for (const double value : ticks({.from = ramp.from, .to = ramp.to})) {
    pen.text(fmt::format("{:.4g}", value), {place(value), top + kBarHeight + 7}, 0.5, kMapText);
    cairo_set_line_width(*pen, 0.5);
    pen.colour(0);
    pen.line({place(value), top + kBarHeight}, {place(value), top + kBarHeight + 2});
  }
  cairo_rectangle(*pen, corner.x, top, width, kBarHeight);
  stroke(pen, {0x000000, 1, 0.5});
}

void paint_scale_bar(const Pen& pen, double km_per_point, Point end) {
  const double most = 110 * km_per_point, power = std::pow(10, std::floor(std::log10(most))),
               km = power * (most >= 5 * power ? 5 : (most >= 2 * power ? 2 : 1)),
               length = km / km_per_point, top = end.y + kBarTop + kBarHeight - 3;
  pen.colour(0);
  cairo_rectangle(*pen, end.x - length, top, length / 2, 3);
  cairo_fill(*pen);
  cairo_rectangle(*pen, end.x - length, top, length, 3);
  stroke(pen, {0x000000, 1, 0.5});
  pen.text("0", {end.x - length, top + 10}, 0.5, kMapText);
  pen.text(fmt::format("{:g} km", km), {end.x, top + 10}, 0.5, kMapText);
}

}  // namespace temap
