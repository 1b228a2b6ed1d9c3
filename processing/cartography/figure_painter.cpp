#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <tuple>
#include <vector>

#include "processing/cartography/pen.hpp"

// Lengths are points.

namespace temap {
namespace {

using Style = Series::Style;

constexpr double kTitleHeight = 22;

class PanelPainter {
 public:
  PanelPainter(const Pen& pen, const Panel& panel, Point corner, Point size)
      : pen_(pen), panel_(panel) {
    std::tie(x_, y_) = panel.axes();
    double names = 0;
    for (const auto& mark : y_.marks.value_or(Marks()))
      names = std::max(names, pen.width_of(mark.second, 7));
    left_ = corner.x + std::clamp(names + 10, 46.0, 0.5 * size.x);
    right_ = corner.x + size.x - (panel.image ? 46 : 10);
    top_ = corner.y + 16;
    bottom_ = corner.y + size.y - 30;
    if (!panel.is_rose) return;
    left_ = corner.x + (size.x - (bottom_ - top_)) / 2;
    right_ = left_ + bottom_ - top_;
  }

  void paint() const {
    if (panel_.image) paint_image(*panel_.image);
    if (!panel_.is_rose) paint_axes();
    cairo_save(*pen_);
    cairo_rectangle(*pen_, left_, top_, right_ - left_, bottom_ - top_);
    cairo_clip(*pen_);
    for (const Series& series : panel_.series) paint_series(series);
    cairo_restore(*pen_);
    for (const auto& [x, y, words] : panel_.notes) pen_.text(words, place(x, y), 0.5);
    pen_.text(panel_.title, {panel_.is_rose ? (left_ + right_) / 2 : left_, top_ - 7},
              panel_.is_rose ? 0.5 : 0, 8, true);
    pen_.text(x_.label, {(left_ + right_) / 2, bottom_ + 20}, 0.5, 7.5);
    paint_legend();
  }

 private:
  static double share(const Axis& axis, double value) {
    return std::clamp(axis.logarithmic ? std::log(value / axis.from) / std::log(axis.to / axis.from)
                                       : (value - axis.from) / (axis.to - axis.from),
                      -50.0, 50.0);
  }

  Point place(double x, double y) const {
    return {std::lerp(left_, right_, share(x_, x)), std::lerp(bottom_, top_, share(y_, y))};
  }

  static Marks marks_of(const Axis& axis, const char* format) {
    if (axis.marks) return *axis.marks;
    Marks marks;
    for (const double value : ticks(axis))
      marks.emplace_back(value, fmt::format(fmt::runtime(format), value));
    return marks;
  }

  void paint_axes() const {
    cairo_set_line_width(*pen_, 0.5);
    const auto rule = [&](Point from, Point to, Point tick) {
      pen_.colour(0, panel_.image ? 0 : 0.1);
      pen_.line(from, to);
      pen_.colour(0);
      pen_.line(from, {from.x + tick.x, from.y + tick.y});
    };
    for (const auto& [value, words] : marks_of(x_, "{:g}")) {
      const double x = place(value, y_.from).x;
      rule({x, bottom_}, {x, top_}, {0, 2.5});
      pen_.text(words, {x, bottom_ + 8}, 0.5);
    }
    for (const auto& [value, words] : marks_of(y_, "{:.4g}")) {
      const double y = place(x_.from, value).y;
      rule({left_, y}, {right_, y}, {-2.5, 0});
      pen_.text(words, {left_ - 4, y}, 1);
    }
    pen_.colour(0);
    cairo_rectangle(*pen_, left_, top_, right_ - left_, bottom_ - top_);
    cairo_stroke(*pen_);
    pen_.text(y_.label, {left_ - 36, (top_ + bottom_) / 2}, 0.5, 7.5, false, false);
  }

  void paint_values(const te::Grid& values, const Ramp& ramp, double left, double right) const {
    Colours cells(values.shape());
    for (std::size_t n = 0; n < cells.size(); ++n)
      cells[n] = std::isnan(values[n])
                     ? 0xffffffU
                     : colour_at(ramp.palette, (values[n] - ramp.from) / (ramp.to - ramp.from));
    paint_cells(pen_, cells, {left, top_}, {right - left, bottom_ - top_}, false);
  }

  void paint_image(const Image& image) const {
    paint_values(image.values, image.ramp, left_, right_);
    te::Grid bar({1, 64});
    for (int n = 0; n < 64; ++n) bar[n] = std::lerp(image.ramp.from, image.ramp.to, (n + 0.5) / 64);
    paint_values(bar, image.ramp, right_ + 6, right_ + 13);
    const Axis scale{.from = image.ramp.from, .to = image.ramp.to};
    for (const double value : ticks(scale))
      pen_.text(fmt::format("{:.4g}", value),
                {right_ + 16, std::lerp(bottom_, top_, share(scale, value))}, 0);
  }

  void take_ink(const Series& series) const {
    constexpr std::array kDashes{3.0, 2.0};
    pen_.colour(series.colour);
    cairo_set_line_width(*pen_, series.style == Style::line ? 1.1 : 0.6);
    cairo_set_dash(*pen_, kDashes.data(), series.style == Style::dashes ? 2 : 0, 0);
  }

  void dot(Point at, double radius = 1.6) const {
    cairo_arc(*pen_, at.x, at.y, radius, 0, 2 * te::kPi);
    cairo_fill(*pen_);
  }

  void paint_series(const Series& series) const {
    take_ink(series);
    for (std::size_t n = 0; n < series.x.size(); ++n) {
      const Point at = place(series.x[n], series.y[n]);
      if (std::isnan(share(x_, series.x[n]) + share(y_, series.y[n]))) {
        cairo_new_sub_path(*pen_);
      } else if (series.style == Style::specks) {
        dot(at, 0.55);
      } else if (series.style != Style::points) {
        cairo_line_to(*pen_, at.x, at.y);
      } else {
        dot(at);
        if (!series.errors.empty() && series.errors[n] > 0)
          pen_.line(place(series.x[n], series.y[n] - series.errors[n]),
                    place(series.x[n], series.y[n] + series.errors[n]));
      }
    }
    if (series.style == Style::area) {
      cairo_close_path(*pen_);
      pen_.colour(series.colour, 0.3);
      cairo_fill_preserve(*pen_);
      pen_.colour(series.colour);
    }
    cairo_stroke(*pen_);
  }

  /// In the corner that hides the fewest points.
  void paint_legend() const {
    double width = 0, height = 0;
    for (const Series& series : panel_.series) {
      width = std::max(width, pen_.width_of(series.label, 6.5) + 22);
      height += series.label.empty() ? 0 : 9;
    }
    Point corner;
    std::size_t fewest = std::numeric_limits<std::size_t>::max();
    for (const Point option : {Point{left_ + 3, top_ + 3}, Point{right_ - width - 3, top_ + 3},
                               Point{right_ - width - 3, bottom_ - height - 3},
                               Point{left_ + 3, bottom_ - height - 3}}) {
      std::size_t hidden = 0;
      for (const Series& series : panel_.series) {
        for (std::size_t n = 0; n < series.x.size(); ++n) {
          const Point at = place(series.x[n], series.y[n]);
          hidden += at.x > option.x && at.x < option.x + width && at.y > option.y - 3 &&
                            at.y < option.y + height + 3
                        ? 1
                        : 0;
        }
      }
      if (hidden < fewest) corner = option;
      fewest = std::min(fewest, hidden);
    }
    pen_.colour(0xffffff, 0.8);
    cairo_rectangle(*pen_, corner.x, corner.y, width, height);
    cairo_fill(*pen_);
    double y = corner.y + 4.5;
    for (const Series& series : panel_.series) {
      if (series.label.empty()) continue;
      cairo_save(*pen_);
      take_ink(series);
      if (series.style == Style::area) {
        pen_.colour(series.colour, 0.4);
        cairo_set_line_width(*pen_, 5);
      }
      series.style == Style::points || series.style == Style::specks
          ? dot({corner.x + 9, y})
          : pen_.line({corner.x + 3, y}, {corner.x + 15, y});
      cairo_restore(*pen_);
      pen_.text(series.label, {corner.x + 19, y}, 0, 6.5);
      y += 9;
    }
  }

  const Pen& pen_;
  const Panel& panel_;
  Axis x_, y_;
  double left_, right_, top_, bottom_;
};

}  // namespace

Drawing drawing_of(Figure figure) {
  const int rows = (static_cast<int>(figure.panels.size()) + figure.columns - 1) / figure.columns;
  const double width = figure.columns * figure.panel_width,
               top = figure.title.empty() ? 0 : kTitleHeight,
               height = top + rows * figure.panel_height;
  return {{width, height}, [figure = std::move(figure), width, top](const Pen& pen) {
            pen.text(figure.title, {width / 2, kTitleHeight / 2}, 0.5,
                     std::min(9.0, 9 * (width - 10) / (pen.width_of(figure.title, 9) + 1)));
            for (int n = 0; n < std::ssize(figure.panels); ++n) {
              const int row = n / figure.columns;
              PanelPainter(
                  pen, figure.panels[n],
                  {n % figure.columns * figure.panel_width, top + row * figure.panel_height},
                  {figure.panel_width, figure.panel_height})
                  .paint();
            }
          }};
}

}  // namespace temap
