#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "processing/cartography/map_labels.hpp"
#include "processing/cartography/map_symbols.hpp"
#include "projections/text.hpp"

// Lengths are points.

namespace temap {
namespace {

/// Room for the graticule's labels, beside the map and above or below it.
constexpr double kSideRoom = 31, kEndRoom = 13;
constexpr double kBarsHeight = 34, kKeyRow = 11.5, kMarkerRadius = 5.2;
constexpr Point kSwatch{17, 8.6};

struct KeyEntry {
  std::string words;
  /// It fills kSwatch from the pen's origin.
  std::function<void(const Pen&)> paint;
};

void fill_swatch(const Pen& pen, std::uint32_t colour) {
  pen.colour(colour);
  cairo_rectangle(*pen, 0, 0, kSwatch.x, kSwatch.y);
  cairo_fill(*pen);
}

/// Black, or white on a dark colour.
std::uint32_t ink_on(std::uint32_t colour) {
  const double brightness =
      0.3 * (colour >> 16U) + 0.6 * ((colour >> 8U) & 255U) + 0.1 * (colour & 255U);
  return brightness < 85 ? 0xffffff : 0x000000;
}

std::vector<KeyEntry> key_of(const Map& map) {
  std::vector<KeyEntry> key;
  key.reserve(map.classes.size());
  for (const auto& own : map.classes)
    key.push_back({own.first, [colour = own.second](const Pen& pen) { fill_swatch(pen, colour); }});
  if (!map.is_main) return key;
  const std::uint32_t ground = paler(colour_at(map.ramp.palette, 0.65), 0.25);
  const auto add_line = [&](const std::vector<Path>& paths, const char* words, LineStyle style) {
    if (paths.empty()) return;
    key.push_back({words, [=](const Pen& pen) {
                     fill_swatch(pen, ground);
                     cairo_move_to(*pen, 0, kSwatch.y / 2);
                     cairo_line_to(*pen, kSwatch.x, kSwatch.y / 2);
                     stroke(pen, style);
                   }});
  };
  add_line(map.base->outline, "Study area (paler outside)", kOutlineStyle);
  add_line(map.base->provinces, "Province boundary", kProvinceStyle);
  add_line(map.base->coasts, "Coast", kCoastStyle);
  for (const Hatching& hatching : map.hatchings) {
    key.push_back({hatching.words, [=, pattern = hatching.pattern](const Pen& pen) {
                     fill_swatch(pen, ground);
                     hatch(pen, pattern, 0x000000, kSwatch, [](Point) { return true; });
                   }});
  }
  return key;
}

/// A map whose parts have their places.
class MapSheet {
 public:
  MapSheet(Map map, double width) : map_(std::move(map)), width_(width), key_(key_of(map_)) {
    const BaseMap& base = *map_.base;
    // A tall map is made narrower, so that the sheet fits on a page.
    const double across = std::min(width - 2 * kSideRoom, 0.92 * width / base.height);
    size_ = {across, across * base.height};
    corner_ = {(width - across) / 2, kEndRoom};

    const Surface scratch(cairo_recording_surface_create(CAIRO_CONTENT_COLOR, nullptr),
                          cairo_surface_destroy);
    const Pen pen(scratch.get());
    MapLabels labels(pen, size_);
    for (const auto& marker : map_.markers) labels.reserve(on_page(marker.first), kMarkerRadius);
    for (const BaseMap::GridLine& line : base.graticule) labels.add_grid_line(line);
    labels.add_names(map_.names);
    labels_ = std::move(labels.placed);
    std::vector<std::string> numbered;
    for (const std::string& name : labels.numbered)
      numbered.push_back(fmt::format("{}\u00a0{}", numbered.size() + 1, name));
    for (const std::string& text :
         {numbered.empty() ? "" : join(numbered, "; ") + ".", map_.credit}) {
      for (const std::string& line : pen.wrapped(text, width - 2 * kSideRoom, kMapText))
        notes_.push_back(line);
    }
    std::erase(notes_, "");
  }

  Point size() const {
    return {width_, notes_top() + kMapLineHeight * static_cast<double>(notes_.size()) + 3};
  }

  void paint(const Pen& pen) const {
    cairo_save(*pen);
    cairo_translate(*pen, corner_.x, corner_.y);
    paint_ground(pen);
    paint_words(pen);
    cairo_restore(*pen);
    paint_key(pen);
  }

 private:
  Point on_page(Point at) const { return {at.x * size_.x, size_.y - at.y * size_.x}; }
  template <class T>
  T cell_at(const te::BasicGrid<T>& cells, Point at) const {
    return cells(static_cast<int>(at.x / size_.x * cells.columns()),
                 cells.rows() - 1 - static_cast<int>(at.y / size_.y * cells.rows()));
  }
  int key_columns() const { return map_.is_main ? 3 : 2; }
  double bars_top() const { return corner_.y + size_.y + kEndRoom + 2; }
  double key_top() const {
    return bars_top() + (map_.classes.empty() ? kBarsHeight : kBarsHeight / 3);
  }
  double notes_top() const {
    const std::size_t rows = (key_.size() + key_columns() - 1) / key_columns();
    return key_top() + kKeyRow * static_cast<double>(rows) + 2;
  }

  void paint_lines(const Pen& pen, const std::vector<Path>& paths, LineStyle style) const {
    for (const Path& path : paths) {
      cairo_new_sub_path(*pen);
      for (const Point& point : path) cairo_line_to(*pen, on_page(point).x, on_page(point).y);
    }
    if (!map_.is_main)
      style = {style.colour, style.opacity, 0.65 * style.width, 0.6 * style.casing};
    stroke(pen, style);
  }

  void paint_ground(const Pen& pen) const {
    const BaseMap& base = *map_.base;
    paint_cells(pen, map_.colours, {}, size_, map_.is_main);
    cairo_save(*pen);
    cairo_rectangle(*pen, 0, 0, size_.x, size_.y);
    cairo_clip(*pen);
    for (const BaseMap::GridLine& line : base.graticule) paint_lines(pen, line.paths, kGridStyle);
    for (const Hatching& hatching : map_.hatchings) {
      for (const std::uint32_t ink : {0x000000, 0xffffff})
        hatch(pen, hatching.pattern, ink, size_, [&](Point at) {
          return cell_at(hatching.where, at) > 0.5 && ink_on(cell_at(map_.colours, at)) == ink;
        });
    }
    if (map_.is_main) paint_lines(pen, base.provinces, kProvinceStyle);
    paint_lines(pen, base.coasts, kCoastStyle);
    paint_lines(pen, base.outline, kOutlineStyle);
    cairo_restore(*pen);
    cairo_rectangle(*pen, 0, 0, size_.x, size_.y);
    stroke(pen, {0x000000, 1, 0.7});
  }

  void paint_words(const Pen& pen) const {
    for (const MapLabel& label : labels_) {
      const bool is_on_the_map = label.centre.x > 0 && label.centre.x < size_.x &&
                                 label.centre.y > 0 && label.centre.y < size_.y;
      Point at{label.centre.x, label.centre.y - label.half.y + kMapLineHeight / 2};
      for (const std::string& line : label.lines) {
        if (is_on_the_map) pen.halo(line, at, kMapText);
        pen.text(line, at, 0.5, kMapText);
        at.y += kMapLineHeight;
      }
    }
    for (const auto& [position, letter] : map_.markers) {
      const Point at = on_page(position);
      cairo_arc(*pen, at.x, at.y, kMarkerRadius, 0, 2 * te::kPi);
      pen.colour(0xffffff);
      cairo_fill_preserve(*pen);
      stroke(pen, {0x000000, 1, 0.5});
      pen.text(letter, at, 0.5, kMapText, true);
    }
  }

  void paint_key(const Pen& pen) const {
    const double left = kSideRoom, width = width_ - 2 * kSideRoom;
    if (map_.classes.empty()) {
      paint_colour_bar(pen, map_.ramp, map_.title, {left, bars_top()}, std::min(width, 260.0));
    } else {
      pen.text(map_.title, {left, bars_top() + 4}, 0, kMapText + 0.5, true);
    }
    if (map_.is_main && map_.base->width_km > 0)
      paint_scale_bar(pen, map_.base->width_km / size_.x, {left + width - 14, bars_top()});
    for (int n = 0; n < std::ssize(key_); ++n) {
      const int row = n / key_columns();
      cairo_save(*pen);
      cairo_translate(*pen, left + n % key_columns() * (width + 26) / key_columns(),
                      key_top() + row * kKeyRow);
      key_[n].paint(pen);
      pen.text(key_[n].words, {kSwatch.x + 3, kSwatch.y / 2}, 0, kMapText);
      cairo_restore(*pen);
    }
    for (std::size_t n = 0; n < notes_.size(); ++n)
      pen.text(notes_[n], {left, notes_top() + kMapLineHeight * (static_cast<double>(n) + 0.5)}, 0,
               kMapText);
  }

  Map map_;
  double width_;
  std::vector<KeyEntry> key_;
  /// Of the map's frame.
  Point corner_, size_;
  std::vector<MapLabel> labels_;
  std::vector<std::string> notes_;
};

}  // namespace

Drawing drawing_of(Map map, double width) {
  const auto sheet = std::make_shared<const MapSheet>(std::move(map), width);
  return {sheet->size(), [sheet](const Pen& pen) { sheet->paint(pen); }};
}

}  // namespace temap
