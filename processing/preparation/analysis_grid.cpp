#include "processing/preparation/analysis_grid.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "libte/core/require.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/crs/projection_choice.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// Beyond this range of scale, a user is warned.
constexpr double kLargeDistortion = 1.5;
constexpr double kDefaultMostNodesASide = 1024;

bool is_analysable(const Frame& frame) {
  return !frame.is_rotated() && frame.crs.kind() != Crs::Kind::geographic &&
         frame.crs.turn() == 0 && distortion(frame).is_conformal();
}

}  // namespace

std::optional<Frame> shared_frame(const Sources& sources) {
  if (!is_analysable(sources.front()->frame)) return std::nullopt;
  Frame shared = sources.front()->frame.upright();
  for (const RasterSource* source : sources) {
    const std::optional<te::NodeBox> own = shared.box_of(source->frame);
    if (!own) return std::nullopt;
    const int west = std::max(own->column, 0), south = std::max(own->row, 0);
    shared = shared.part({west, south, std::min(own->column + own->columns, shared.columns) - west,
                          std::min(own->row + own->rows, shared.rows) - south});
    if (shared.columns < 1 || shared.rows < 1) return std::nullopt;
  }
  return shared;
}

Region asked_region(const Given& option, const std::string& own_crs, const Crs& lonlat) {
  const Crs crs = parse_optional_crs(own_crs);
  const std::string& text = option.text;
  if (!lonlat.is_on_a_globe() || !crs.is_on_a_globe())
    return Region::parse(text, lonlat, option.name);
  const std::vector<double> ends = parse_numbers(text, "/");
  if (ends.size() != 4) return Region::parse(text, lonlat, option.name);
  Region box{ends[0], ends[1], ends[2], ends[3]};
  if (crs.kind() == Crs::Kind::geographic) {
    // It may cross 180°, and a map's canvas can show more than the globe.
    const double turn = 2 * te::kPi / crs.unit();
    box.east += box.east < box.west ? turn * std::ceil(-box.width() / turn) : 0;
    box = {box.west, std::min(box.east, box.west + turn), std::max(box.south, -turn / 4),
           std::min(box.north, turn / 4)};
  }
  te::require(box.width() > 0 && box.height() > 0, "--{} {} is empty: the order is W/E/S/N",
              option.name, text);
  // A project on the Earth may show the longitudes and latitudes of another body as they are.
  const bool is_alien = crs.is_on_earth() != lonlat.is_on_earth();
  if (crs.is_same(lonlat) || (is_alien && crs.is_in_degrees())) return box;
  const Frame frame{crs, {box.west, box.width(), 0, box.south, 0, box.height()}, 1, 1};
  return Region::around(frame, is_alien ? crs.lonlat() : lonlat);
}

namespace {

double round_spacing(double spacing) {
  const double power = std::pow(10, std::floor(std::log10(1.1 * spacing)));
  double best = power;
  for (const double step : {1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 8.0})
    best = step * power <= 1.1 * spacing ? step * power : best;
  return best;
}

Frame fitted_frame(const GridOptions& options, const Sources& sources,
                   const std::optional<Frame>& shared, const Feedback& feedback) {
  const Crs lonlat = sources.front()->frame.crs.lonlat();
  const Region region = wanted_region(options, sources);
  Crs crs = lonlat;
  Region box = region;
  if (!lonlat.is_on_a_globe()) {
    te::require(
        !options.projection.is_changed,
        "--projection needs inputs that lie on a globe, but these are on a plain Cartesian plane");
  } else if (shared && !options.region.has_value() && !options.projection.is_changed) {
    crs = shared->crs;
    box = Region::holding(
        {shared->to_map({0, 0}), shared->to_map({1.0 * shared->columns, 1.0 * shared->rows})});
  } else {
    crs = choose_projection(options.projection.text, region, lonlat);
    box = projected_box(region, lonlat, crs);
    for (const RasterSource* source : sources) {
      if (source->frame.crs.kind() != Crs::Kind::projected ||
          distortion(source->frame).is_conformal())
        continue;
      feedback.note(fmt::format("'{}' is in '{}', which is not conformal, so it is reprojected.",
                                source->path, source->frame.crs.name()));
    }
  }
  return frame_over(
      box, crs,
      wanted_spacing(options, sources, region, std::max(box.width(), box.height()) * crs.unit()));
}

}  // namespace

GridOptions read_grid(OptionReader& in, const Declaration& region, const Declaration& spacing) {
  return {in.text(region),
          in.text({.name = "region-crs",
                   .label = "Region: CRS",
                   .use = Use::hidden,
                   .help = "The system that the region is in, if it is not in degrees.",
                   .parent = "region"})
              .text,
          in.optional_length(spacing).value,
          in.text({.name = "projection",
                   .label = "Projection",
                   .fallback = "auto",
                   .help = "auto, lambert, mercator, stereographic, or any conformal CRS. auto "
                           "takes the least distorted."})};
}

double cell_size(const RasterSource& source, Point near, const Crs& lonlat) {
  const Frame& frame = source.frame;
  if (frame.crs.is_in_degrees())
    return std::max(frame.shape().dy, frame.shape().dx * std::cos(near.y * te::kDegree));
  Point pixel = frame.locate(Transformation(lonlat, frame.crs)(near));
  if (!frame.holds(pixel)) pixel = {frame.columns / 2.0, frame.rows / 2.0};
  std::vector<Point> points{frame.to_map(pixel), frame.to_map({pixel.x + 1, pixel.y}),
                            frame.to_map({pixel.x, pixel.y + 1})};
  Transformation(frame.crs, lonlat).apply(points);
  return std::max(ground_distance(lonlat, points[0], points[1]),
                  ground_distance(lonlat, points[0], points[2]));
}

Region wanted_region(const GridOptions& options, const Sources& sources) {
  const Crs lonlat = sources.front()->frame.crs.lonlat();
  const Region first = Region::around(sources.front()->frame, lonlat);
  Region shared = first;
  const std::optional<Region> asked =
      options.region.has_value()
          ? std::optional(asked_region(options.region, options.region_crs, lonlat))
          : std::nullopt;
  for (const RasterSource* source : sources) {
    const Region own = Region::around(source->frame, lonlat);
    const std::optional<Region> both = overlap(shared, own, lonlat);
    te::require(both.has_value(),
                "the inputs do not overlap: '{}' covers {} and '{}' covers {} (W/E/S/N)",
                sources.front()->path, first.text(), source->path, own.text());
    te::require(!asked || overlap(*asked, own, lonlat),
                "--region {} does not overlap '{}', which covers {} (W/E/S/N)", options.region.text,
                source->path, own.text());
    shared = *both;
  }
  return asked.value_or(shared);
}

double wanted_spacing(const GridOptions& options, const Sources& sources, const Region& region,
                      double longest_side) {
  if (options.spacing) return *options.spacing;
  double coarsest = longest_side / kDefaultMostNodesASide;
  for (const RasterSource* source : sources)
    coarsest = std::max(coarsest,
                        cell_size(*source, region.centre(), sources.front()->frame.crs.lonlat()));
  return round_spacing(coarsest);
}

Frame analysis_frame(const GridOptions& options, const Sources& sources, const Feedback& feedback) {
  const std::optional<Frame> shared = shared_frame(sources);
  const bool as_it_is =
      shared && !options.region.has_value() && !options.spacing && !options.projection.is_changed;
  Frame frame = as_it_is ? *shared : fitted_frame(options, sources, shared, feedback);
  require_size(frame.columns, frame.rows, frame.shape().dx);
  if (!frame.crs.is_on_a_globe()) return frame;

  const Distortion range = distortion(frame);
  te::require(range.is_conformal(),
              "'{}' is not conformal over the region: it stretches one direction {:.1f}% more than "
              "the other, so wavelengths have no one length. Use --projection auto",
              frame.crs.name(), 100 * (range.greatest_stretch - 1));
  feedback.note(
      fmt::format("Analysing on {} × {} nodes, {:.4g} km apart, in {}. The map scale runs from "
                  "{:.3f} to {:.3f}, and is corrected for.",
                  frame.columns, frame.rows, frame.shape().dx / te::kKm, frame.crs.name(),
                  range.least_scale, range.greatest_scale));
  if (range.range() > kLargeDistortion) {
    feedback.warn(fmt::format(
        "The region is large for one plane: the map scale varies by a factor of {:.2f}, which "
        "blurs the longest wavelengths. A smaller --region avoids that; or for a Te map, the "
        "planet algorithm.",
        range.range()));
  }
  return frame;
}

}  // namespace temap
