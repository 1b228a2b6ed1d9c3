#include "processing/cartography/pen.hpp"

#include "projections/text.hpp"

namespace temap {

Pen::Pen(cairo_surface_t* surface) : cairo_(cairo_create(surface), cairo_destroy) {
  // Text then has one width at any resolution, so a layout holds in every kind of file.
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(**this, options);
  cairo_font_options_destroy(options);
}

void Pen::halo(const std::string& words, Point at, double size) const {
  cairo_move_to(**this, at.x - width_of(words, size) / 2, at.y + kCapitalMiddle * size);
  cairo_text_path(**this, words.c_str());
  colour(0xffffff, 0.85);
  cairo_set_line_width(**this, 0.25 * size);
  cairo_set_line_join(**this, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke(**this);
}

std::vector<std::string> Pen::wrapped(const std::string& text, double width, double size,
                                      bool bold) const {
  std::vector<std::string> lines(1);
  for (const std::string& word : split(text, " \n\r\t")) {
    if (!lines.back().empty() && width_of(lines.back() + " " + word, size, bold) > width)
      lines.emplace_back();
    lines.back() += (lines.back().empty() ? "" : " ") + word;
  }
  return lines;
}

}  // namespace temap
