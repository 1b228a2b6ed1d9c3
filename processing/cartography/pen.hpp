// Drawing with Cairo. Lengths are points.
#pragma once

#include <cairo.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "processing/cartography/figure.hpp"

namespace temap {

using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

class Pen {
 public:
  explicit Pen(cairo_surface_t* surface);

  cairo_t* operator*() const { return cairo_.get(); }

  void colour(std::uint32_t rgb, double opacity = 1) const {
    cairo_set_source_rgba(**this, (rgb >> 16U) / 255.0, ((rgb >> 8U) & 255U) / 255.0,
                          (rgb & 255U) / 255.0, opacity);
  }

  void line(Point from, Point to) const {
    cairo_move_to(**this, from.x, from.y);
    cairo_line_to(**this, to.x, to.y);
    cairo_stroke(**this);
  }

  double width_of(const std::string& words, double size, bool bold = false) const {
    cairo_select_font_face(**this, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(**this, size);
    cairo_text_extents_t extents;
    cairo_text_extents(**this, words.c_str(), &extents);
    return extents.x_advance;
  }

  /// Centred on `at` in height. `anchor` is 0 for its start and 1 for its end.
  void text(const std::string& words, Point at, double anchor, double size = 7, bool bold = false,
            bool upright = true) const {
    cairo_save(**this);
    colour(0);
    cairo_translate(**this, at.x, at.y);
    if (!upright) cairo_rotate(**this, -te::kPi / 2);
    cairo_move_to(**this, -anchor * width_of(words, size, bold), kCapitalMiddle * size);
    cairo_show_text(**this, words.c_str());
    cairo_new_path(**this);
    cairo_restore(**this);
  }

  /// A white edge for text that is to be centred on `at`, so that it reads on any colour.
  void halo(const std::string& words, Point at, double size) const;

  /// Breaks the text between words, into lines that are no wider than `width` if they can be.
  std::vector<std::string> wrapped(const std::string& text, double width, double size,
                                   bool bold = false) const;

 private:
  /// The middle of a capital letter above the baseline, over the size of the font.
  static constexpr double kCapitalMiddle = 0.36;

  std::unique_ptr<cairo_t, void (*)(cairo_t*)> cairo_;
};

/// As 0xRRGGBB.
using Colours = te::BasicGrid<std::uint32_t>;

/// Fills a box with cells, whose first row is the lowest. `corner` is the box's upper left.
void paint_cells(const Pen& pen, const Colours& cells, Point corner, Point size, bool is_smooth);

/// Ends the drawing. Throws if any of it failed; `name` is for the message.
void finish(const Pen& pen, const Surface& surface, const std::string& name);

}  // namespace temap
