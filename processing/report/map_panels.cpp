#include "processing/report/map_panels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "processing/results/band_table.hpp"
#include "projections/vector/tracing.hpp"

namespace temap {
namespace {

std::string coordinate_words(double value, bool is_x, const Crs& lonlat) {
  if (!lonlat.is_on_a_globe()) return fmt::format("{:g}", value * lonlat.unit() / te::kKm);
  if (is_x) value = std::remainder(value, 360);
  const char* side = is_x ? (value < 0 ? "W" : "E") : (value < 0 ? "S" : "N");
  return fmt::format("{:g}°{}", std::abs(value), value == 0 || std::abs(value) == 180 ? "" : side);
}

/// Where a line crosses the lower edge of a panel, or else its left edge; or NaN.
double crossing(const Series& line, bool of_lower_edge) {
  const std::vector<double>&across = of_lower_edge ? line.y : line.x,
        &along = of_lower_edge ? line.x : line.y;
  for (std::size_t n = 1; n < across.size(); ++n) {
    const double from = across[n - 1] - 1, to = across[n] - 1;
    if (from * to <= 0 && from != to) return std::lerp(along[n - 1], along[n], from / (from - to));
  }
  return te::kNaN;
}

}  // namespace

MapPanels::MapPanels(const Frame& frame)
    : frame_(frame),
      project_(frame.crs.lonlat(), frame.crs),
      aspect_(frame.affine[5] / frame.affine[1]),
      base_{.x = {"", false, 0, 1.0 * frame.columns},
            .y = {"", false, 0, frame.rows * aspect_},
            .is_map = true} {
  add_graticule();
}

void MapPanels::add_graticule() {
  const Crs lonlat = frame_.crs.lonlat();
  const Region box = Region::around(frame_, lonlat);
  for (const bool is_x : {true, false}) {
    Axis& axis = is_x ? base_.x : base_.y;
    const double from = is_x ? box.west : box.south, to = is_x ? box.east : box.north;
    std::vector<double> levels = ticks({.from = from, .to = to});
    if (lonlat.is_on_a_globe() && to - from > 100) {
      const int step = to - from > 200 ? 60 : 30;
      levels.clear();
      for (int level = step * static_cast<int>(std::ceil(from / step)); level < to; level += step)
        levels.push_back(level);
    }
    Marks& marks = axis.marks.emplace();
    for (const double level : levels) {
      const Path ends = is_x ? Path{{level, box.south}, {level, box.north}}
                             : Path{{box.west, level}, {box.east, level}};
      Series line = lines({densified(ends, std::max(box.width(), box.height()) / 200)}, 0xb0b0b0);
      if (const double at = crossing(line, is_x); at >= 0 && at <= axis.to)
        marks.emplace_back(at, coordinate_words(level, is_x, lonlat));
      line.style = Series::Style::dashes;
      base_.series.push_back(std::move(line));
    }
  }
}

void MapPanels::add_coasts(const Raster& relief) {
  Series& coasts = base_.series.emplace_back(Series{.colour = 0});
  for (const auto& contour : trace_contours(relief, 1e6)) {
    for (const Path& path : contour.first.paths()) {
      if (path.size() < 14) continue;
      for (const Point& point : path) {
        const Point pixel = frame_.to_pixel(point);
        coasts.x.push_back(pixel.x);
        coasts.y.push_back(pixel.y * aspect_);
      }
      coasts.x.push_back(te::kNaN);
      coasts.y.push_back(te::kNaN);
    }
  }
}

Series MapPanels::lines(const std::vector<Path>& paths, std::uint32_t colour) const {
  Series series{.colour = colour};
  for (Path path : paths) {
    project_.apply(path);
    Point last{te::kNaN, te::kNaN};
    for (const Point& point : path) {
      // On a whole globe, the west edge must not be taken for the east.
      const Point own = frame_.to_pixel(point),
                  pixel = frame_.holds(own) ? own : frame_.locate(point);
      // A line is broken where it starts, and where it leaps across the map.
      const double step =
          std::hypot((pixel.x - last.x) / frame_.columns, (pixel.y - last.y) / frame_.rows);
      if (step < 5e-4) continue;
      if (!(step < 0.4)) {
        series.x.push_back(te::kNaN);
        series.y.push_back(te::kNaN);
      }
      series.x.push_back(pixel.x);
      series.y.push_back(pixel.y * aspect_);
      last = pixel;
    }
  }
  return series;
}

Panel MapPanels::of(const std::string& title, Image image) const {
  Panel panel = base_;
  panel.title = title;
  panel.image = std::move(image);
  return panel;
}

Panel MapPanels::of_flags(const Band& flags, int noise) const {
  using te::Flag;
  std::vector<std::pair<int, std::uint32_t>> kinds{
      {Flag::kOnBound, 0x000000}, {Flag::kNotConverged, kGreyInk}, {Flag::kOutOfBand, kInks[1]},
      {Flag::kFilled, kInks[2]},  {Flag::kNearEdge, kInks[5]},     {Flag::kTwoMinima, kInks[3]},
      {noise, kInks[4]},          {Flag::kOpenLimit, kInks[0]}};
  std::erase_if(kinds, [&](const auto& kind) {
    return std::none_of(flags.values.begin(), flags.values.end(),
                        [&](float own) { return has_flag(own, kind.first); });
  });
  Image image{te::combine(
      [&](double own) {
        const auto gravest = std::find_if(kinds.begin(), kinds.end(), [&](const auto& kind) {
          return has_flag(own, kind.first);
        });
        return std::isnan(own) ? own : static_cast<double>(gravest - kinds.begin());
      },
      flags.values)};
  for (const auto& [bit, colour] : kinds) image.classes.emplace_back(te_flag(bit).words, colour);
  image.classes.emplace_back("none of these", 0xeeeeee);
  return of("Flags", std::move(image));
}

Figure MapPanels::figure(std::vector<Panel> panels) const {
  const int columns = panels.size() > 1 ? 2 : 1;
  const double width = 510.0 / columns;
  return {"", columns, width, 58 + (width - 66) * std::min(base_.y.to / base_.x.to, 1.0),
          std::move(panels)};
}

}  // namespace temap
