#include "processing/cartography/drawing.hpp"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "processing/cartography/pen.hpp"
#include "projections/files/staged_file.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

void paint_on_white(const Pen& pen, const Drawing& drawing) {
  pen.colour(0xffffff);
  cairo_paint(*pen);
  drawing.paint(pen);
}

}  // namespace

void finish(const Pen& pen, const Surface& surface, const std::string& name) {
  cairo_status_t status = cairo_status(*pen);
  cairo_surface_finish(surface.get());
  if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(surface.get());
  if (status != CAIRO_STATUS_SUCCESS)
    throw std::runtime_error(
        fmt::format("'{}' could not be drawn: {}", name, cairo_status_to_string(status)));
}

void paint_cells(const Pen& pen, const Colours& cells, Point corner, Point size, bool is_smooth) {
  const Surface picture(
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, cells.columns(), cells.rows()),
      cairo_surface_destroy);
  for (std::ptrdiff_t row = 0; row < cells.rows(); ++row)
    std::copy_n(
        cells.row(cells.rows() - 1 - static_cast<int>(row)), cells.columns(),
        reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(picture.get()) +
                                         row * cairo_image_surface_get_stride(picture.get())));
  cairo_surface_mark_dirty(picture.get());
  cairo_save(*pen);
  cairo_translate(*pen, corner.x, corner.y);
  cairo_scale(*pen, size.x / cells.columns(), size.y / cells.rows());
  cairo_set_source_surface(*pen, picture.get(), 0, 0);
  cairo_pattern_set_filter(cairo_get_source(*pen),
                           is_smooth ? CAIRO_FILTER_BILINEAR : CAIRO_FILTER_NEAREST);
  cairo_pattern_set_extend(cairo_get_source(*pen), CAIRO_EXTEND_PAD);
  cairo_rectangle(*pen, 0, 0, cells.columns(), cells.rows());
  cairo_fill(*pen);
  cairo_restore(*pen);
}

Drawing side_by_side(std::vector<Drawing> drawings, int columns) {
  Point cell;
  for (const Drawing& own : drawings)
    cell = {std::max(cell.x, own.size.x), std::max(cell.y, own.size.y)};
  const int rows = (static_cast<int>(drawings.size()) + columns - 1) / columns;
  return {{columns * cell.x, rows * cell.y},
          [drawings = std::move(drawings), columns, cell](const Pen& pen) {
            for (int n = 0; n < std::ssize(drawings); ++n) {
              const int row = n / columns;
              cairo_save(*pen);
              cairo_translate(*pen, n % columns * cell.x, row * cell.y);
              drawings[n].paint(pen);
              cairo_restore(*pen);
            }
          }};
}

std::string as_png(const Drawing& drawing, double dots_per_inch) {
  const double scale = dots_per_inch / 72;
  const Surface surface(
      cairo_image_surface_create(CAIRO_FORMAT_RGB24,
                                 static_cast<int>(std::lround(drawing.size.x * scale)),
                                 static_cast<int>(std::lround(drawing.size.y * scale))),
      cairo_surface_destroy);
  const Pen pen(surface.get());
  cairo_scale(*pen, scale, scale);
  paint_on_white(pen, drawing);
  std::string bytes;
  const auto keep = [](void* kept, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(kept)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  };
  cairo_surface_write_to_png_stream(surface.get(), keep, &bytes);
  finish(pen, surface, "a figure");
  return bytes;
}

void write_drawing(const std::string& path, const Drawing& drawing, double dots_per_inch) {
  const bool is_pdf = lowercase(path).ends_with(".pdf");
  if (!is_pdf && !lowercase(path).ends_with(".svg"))
    return write_text_file(path, as_png(drawing, dots_per_inch));
  StagedFile staged(path);
  const Surface surface((is_pdf ? cairo_pdf_surface_create : cairo_svg_surface_create)(
                            staged.path().c_str(), drawing.size.x, drawing.size.y),
                        cairo_surface_destroy);
  const Pen pen(surface.get());
  paint_on_white(pen, drawing);
  finish(pen, surface, path);
  staged.commit();
}

}  // namespace temap
