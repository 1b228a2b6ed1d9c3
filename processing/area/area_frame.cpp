#include "processing/area/area_frame.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/crs/projection_choice.hpp"

namespace temap {
namespace {

/// In degrees. Within this of its middle, the scale of a stereographic map varies by 22%.
constexpr double kGreatestReach = 50;

Frame frame_of_box(const Region& box, const Crs& crs) {
  return {crs, {box.west, box.width(), 0, box.south, 0, box.height()}, 1, 1};
}

Crs projection_round(const Area& area, const Given& choice) {
  const Crs& lonlat = area.lonlat();
  Point centre = area.centre();
  const double reach = area.reach_from(centre) / lonlat.equatorial_radius() / te::kDegree;
  te::require(reach <= kGreatestReach,
              "the area is {:.0f} km across, which is too large for one plane. In a box, check "
              "that west comes before east. Otherwise choose a smaller --area; or map it with the "
              "planet algorithm, and give --area to report",
              2 * area.reach_from(centre) / te::kKm);
  centre = {std::round(10 * centre.x) / 10, std::round(10 * centre.y) / 10};
  if (90 - std::abs(centre.y) < 0.2 * reach) centre = {0, std::copysign(90.0, centre.y)};
  Crs own = stereographic_about(centre, reach, lonlat);
  if (!choice.is_changed || choice.text == "stereographic") return own;
  return choose_projection(choice.text, Region::around(frame_of_box(area.box_in(own), own), lonlat),
                           lonlat);
}

/// The part of a box in `crs` that a source reaches into.
Region within_reach(const RasterSource& source, const Region& box, const Crs& crs) {
  const Crs lonlat = crs.lonlat();
  const Region wanted = Region::around(frame_of_box(box, crs), lonlat);
  const std::optional<Region> held = overlap(wanted, Region::around(source.frame, lonlat), lonlat);
  if (!held) return {};
  if (held->width() * held->height() > 0.999 * wanted.width() * wanted.height()) return box;
  const Region reach = projected_box(*held, lonlat, crs);
  return {std::max(box.west, reach.west), std::min(box.east, reach.east),
          std::max(box.south, reach.south), std::min(box.north, reach.north)};
}

/// The cells of a frame that a box touches.
Frame part_under(const Region& box, const Frame& frame) {
  const Point first = frame.to_pixel({box.west, box.south}),
              last = frame.to_pixel({box.east, box.north});
  const int column = std::max(static_cast<int>(first.x), 0),
            row = std::max(static_cast<int>(first.y), 0);
  return frame.part({column, row,
                     std::min(static_cast<int>(std::ceil(last.x)), frame.columns) - column,
                     std::min(static_cast<int>(std::ceil(last.y)), frame.rows) - row});
}

}  // namespace

Frame frame_round(const Area& area, double margin, const GridOptions& options,
                  const Sources& sources) {
  const Crs& lonlat = area.lonlat();
  te::require(
      lonlat.is_on_a_globe() || !options.projection.is_changed,
      "--projection needs inputs that lie on a globe, but these are on a plain Cartesian plane");
  const std::optional<Frame> shared =
      options.projection.is_changed ? std::nullopt : shared_frame(sources);
  const Crs crs = shared                   ? shared->crs
                  : lonlat.is_on_a_globe() ? projection_round(area, options.projection)
                                           : lonlat;
  const Region inner = area.box_in(crs);
  const double more = margin / crs.unit();
  Region box{inner.west - more, inner.east + more, inner.south - more, inner.north + more};
  for (const RasterSource* source : sources) {
    const Region part = inner.width() > 0 ? within_reach(*source, inner, crs) : Region();
    te::require(part.width() > 0 && part.height() > 0,
                "--area lies outside '{}', which covers {} (W/E/S/N)", source->path,
                Region::around(source->frame, lonlat).text());
    box = within_reach(*source, box, crs);
  }
  Frame frame = shared && !options.spacing
                    ? part_under(box, *shared)
                    : frame_over(box, crs,
                                 wanted_spacing(options, sources,
                                                Region::around(frame_of_box(inner, crs), lonlat),
                                                std::max(box.width(), box.height()) * crs.unit()));
  te::require(frame.columns > 0 && frame.rows > 0, "--area lies outside the inputs");
  require_size(frame.columns, frame.rows, frame.shape().dx);
  te::require(!crs.is_on_a_globe() || distortion(frame).is_conformal(),
              "'{}' is not conformal over the area and its margin: use --projection auto",
              crs.name());
  return frame;
}

}  // namespace temap
