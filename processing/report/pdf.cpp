#include <cairo-pdf.h>

#include <algorithm>
#include <string>
#include <vector>

#include "processing/cartography/pen.hpp"
#include "processing/report/document.hpp"
#include "projections/files/staged_file.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr Point kPage{595, 842};
constexpr double kPageMargin = 42, kLineWidth = kPage.x - 2 * kPageMargin, kLeading = 1.45;

class Typesetter {
 public:
  explicit Typesetter(const Pen& pen) : pen_(pen) {}

  void add_text(const std::string& text, double size, bool bold = false) {
    for (const std::string& line : wrapped(text, kLineWidth, size, bold)) {
      make_room(kLeading * size);
      pen_.text(line, {kPageMargin, y_ + size / 2}, 0, size, bold);
      y_ += kLeading * size;
    }
    y_ += size / 2;
  }

  void operator()(const Document::Heading& heading) {
    make_room(70);
    y_ += 6;
    add_text(heading.text, 11, true);
  }

  void operator()(const Document::Paragraph& paragraph) {
    add_text(paragraph.text + (paragraph.doi.empty() ? "" : " doi:" + paragraph.doi), 8.5);
  }

  void operator()(const Document::Lead& lead) { add_text(lead.text, 11, true); }

  void operator()(const Document::Points& points) {
    for (const std::string& item : points.items) add_text("• " + item, 8.5);
  }

  void operator()(const Document::Plate& plate) {
    const Point size = plate.figure.size;
    const double caption =
                     7.5 * kLeading *
                     static_cast<double>(wrapped(plate.caption, kLineWidth, 7.5, false).size()),
                 scale = std::min(std::min(kLineWidth / size.x, 1.0),
                                  (kPage.y - 2 * kPageMargin - caption - 10) / size.y);
    make_room(scale * size.y + caption + 4);
    cairo_save(*pen_);
    cairo_translate(*pen_, kPageMargin, y_);
    cairo_scale(*pen_, scale, scale);
    plate.figure.paint(pen_);
    cairo_restore(*pen_);
    y_ += scale * size.y + 4;
    add_text(plate.caption, 7.5);
  }

  void operator()(const Document::Listing& listing) {
    for (const auto& row : listing.rows) {
      if (&row != listing.rows.data() && make_room(40))
        add_row(listing.rows.front(), listing.widths, true);
      add_row(row, listing.widths, &row == listing.rows.data());
    }
    y_ += 8;
  }

  void number_page() const { pen_.text(std::to_string(page_), {kPage.x / 2, kPage.y - 24}, 0.5); }

 private:
  void add_row(const std::vector<std::string>& cells, const std::vector<double>& widths,
               bool bold) {
    constexpr double kSize = 7;
    double x = kPageMargin, bottom = y_;
    for (std::size_t n = 0; n < cells.size(); x += widths[n++] * kLineWidth) {
      double y = y_;
      for (const std::string& line : wrapped(cells[n], widths[n] * kLineWidth - 6, kSize, bold)) {
        pen_.text(line, {x, y + 5.5}, 0, kSize, bold);
        y += kLeading * kSize;
      }
      bottom = std::max(bottom, y);
    }
    y_ = bottom + 1;
    pen_.colour(0, bold ? 1 : 0.15);
    cairo_set_line_width(*pen_, 0.4);
    pen_.line({kPageMargin, y_}, {kPageMargin + kLineWidth, y_});
  }

  /// Returns whether that took a new page.
  bool make_room(double height) {
    if (y_ + height <= kPage.y - kPageMargin || y_ == kPageMargin) return false;
    number_page();
    cairo_show_page(*pen_);
    ++page_;
    y_ = kPageMargin;
    return true;
  }

  std::vector<std::string> wrapped(const std::string& text, double width, double size,
                                   bool bold) const {
    std::vector<std::string> lines;
    for (std::string line : pen_.wrapped(text, width, size, bold)) {
      // A word that is longer than a line is broken between two of its characters.
      for (std::size_t end = line.size(); end > 4 && pen_.width_of(line, size, bold) > width;) {
        if ((static_cast<unsigned char>(line[--end]) & 0xc0U) == 0x80U ||
            pen_.width_of(line.substr(0, end), size, bold) > width)
          continue;
        lines.push_back(line.substr(0, end));
        end = line.erase(0, end).size();
      }
      lines.push_back(line);
    }
    return lines;
  }

  const Pen& pen_;
  double y_ = kPageMargin;
  int page_ = 1;
};

}  // namespace

void write_pdf(const std::string& path, const Document& document) {
  StagedFile staged(path);
  const Surface surface(cairo_pdf_surface_create(staged.path().c_str(), kPage.x, kPage.y),
                        cairo_surface_destroy);
  const Pen pen(surface.get());
  Typesetter typesetter(pen);
  typesetter.add_text(document.title, 15, true);
  for (const Document::Block& block : document.blocks) std::visit(typesetter, block);
  typesetter.number_page();
  finish(pen, surface, path);
  staged.commit();
}

}  // namespace temap
