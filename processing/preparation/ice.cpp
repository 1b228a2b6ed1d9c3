#include "processing/preparation/ice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/crs/projection_choice.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr std::array<const char*, 3> kLayout{"bed", "surface", "thickness"};

bool has_layout(const Layer& layer) {
  const auto is_named = [](const std::string& band, const char* name) {
    return lowercase(band) == name;
  };
  return layer &&
         std::any_of(kLayout.begin(), kLayout.end(),
                     [&](const char* name) { return is_named(layer.source->band, name); }) &&
         std::all_of(kLayout.begin(), kLayout.end(), [&](const char* name) {
           return std::any_of(layer.source->bands.begin(), layer.source->bands.end(),
                              [&](const std::string& band) { return is_named(band, name); });
         });
}

/// A quantity made of a file's bed, surface and thickness.
class IceSheetSource : public RasterSource {
 public:
  using Rule = double (*)(double bed, double surface, double thickness);

  IceSheetSource(const RasterSource& like, RasterRequest request, Rule rule)
      : RasterSource(like), rule_(rule) {
    for (std::size_t n = 0; n < kLayout.size(); ++n) {
      request.band = kLayout[n];
      parts_[n] = open_raster(request);
    }
  }

  te::Grid read(const te::NodeBox& box) const override {
    return te::combine(rule_, parts_[0]->read(box), parts_[1]->read(box), parts_[2]->read(box));
  }

 private:
  Rule rule_;
  std::array<std::shared_ptr<const RasterSource>, 3> parts_;
};

// Offshore the surface is sea level.
double elevation(double bed, double surface, double thickness) {
  return thickness > 0 ? surface : bed;
}
double ice(double /*bed*/, double /*surface*/, double thickness) { return thickness; }
double cavity(double bed, double surface, double thickness) {
  return thickness > 0 ? std::max(surface - thickness - bed, 0.0) : 0;
}

/// A circle that lies wholly on an ice sheet.
struct Cap {
  const char* sheet;
  Point centre;
  double radius;
};

constexpr std::array kCaps{
    Cap{"Antarctic", {90, -80}, 1000e3},  Cap{"Antarctic", {20, -81}, 850e3},
    Cap{"Antarctic", {125, -74}, 750e3},  Cap{"Antarctic", {-112, -80}, 450e3},
    Cap{"Antarctic", {-70, -75}, 120e3},  Cap{"Greenland", {-45, 77.5}, 300e3},
    Cap{"Greenland", {-40, 72.5}, 330e3}, Cap{"Greenland", {-43.5, 68}, 220e3},
    Cap{"Greenland", {-45.5, 64}, 140e3}};

}  // namespace

void open_ice(const TopographyOptions& options, const RasterInput& crust1, Inputs& inputs,
              const Feedback& feedback) {
  inputs.ice =
      open_layer(options.ice, {"ice_thickness", "thickness", "land_ice_thickness"}, feedback);
  read_unit(inputs.ice, Quantity::length, options.ice, feedback);
  const bool reads_layouts = options.reads_ice_layouts && !inputs.topography_is_equivalent;
  const auto made = [&](Layer layer, const RasterInput& input, IceSheetSource::Rule rule) {
    layer.source = std::make_shared<IceSheetSource>(*layer.source, input.request(), rule);
    return layer;
  };
  if (reads_layouts && has_layout(inputs.ice)) {
    inputs.cavity = made(inputs.ice, options.ice, cavity);
    inputs.ice = made(inputs.ice, options.ice, ice);
  }
  if (reads_layouts && has_layout(inputs.topography)) {
    feedback.note(fmt::format(
        "'{}' has an ice sheet's bed, surface and thickness. The topography is the top of its ice, "
        "and its bed where it has none.",
        inputs.topography.source->path));
    inputs.ice_is_of_topography =
        !inputs.ice || inputs.ice.source->path == inputs.topography.source->path;
    if (!inputs.ice) {
      inputs.ice = made(inputs.topography, options.relief, ice);
      inputs.cavity = made(inputs.topography, options.relief, cavity);
    }
    inputs.topography = made(inputs.topography, options.relief, elevation);
  }
  if (!inputs.ice && crust1.has_value() && !inputs.topography_is_equivalent) {
    feedback.note(
        "The ice is CRUST1.0's, so the topography must be the ice's surface and not its bed.");
    inputs.ice = {open_raster({.path = crust1.text, .band = "ice_thickness"})};
    inputs.ice.unit = unit_of(*inputs.ice.source, Quantity::length, "", 1, "crust1", feedback);
  }
}

std::optional<std::string> bare_ice_sheet_near(const Area& area, const Inputs& inputs) {
  // The ice reaches this far beyond the circles, or nearly so.
  constexpr double kReach = 500e3;
  if (!area.lonlat().is_on_earth() || inputs.topography_is_equivalent) return std::nullopt;
  const Cap* nearest = nullptr;
  double least = kReach;
  for (const Cap& cap : kCaps) {
    const double distance = area.distance_from(cap.centre) - cap.radius;
    if (distance < least) nearest = &cap;
    least = std::min(least, distance);
  }
  if (nearest == nullptr) return std::nullopt;
  // The ice may be given for a part of the sheet only.
  const double degrees = (nearest->radius + kReach) / 111e3;
  const Crs crs = stereographic_about(nearest->centre, degrees, area.lonlat());
  const double half = nearest->radius + kReach;
  const Frame sheet = frame_over({-half, half, -half, half}, crs, half / 32);
  if (te::summarise(optional_field(inputs.ice, sheet, {})).maximum > 0) return std::nullopt;
  return nearest->sheet;
}

void check_ice_sheets(const Frame& frame, const te::Grid& elevation, const te::Field& ice,
                      const Feedback& feedback) {
  if (!frame.crs.is_on_earth()) return;
  constexpr int kSamples = 40;
  std::vector<std::pair<int, int>> nodes;
  std::vector<Point> points;
  for (int n = 0; n < kSamples * kSamples; ++n) {
    const int column = (frame.columns - 1) * (n % kSamples) / (kSamples - 1),
              row = (frame.rows - 1) * (n / kSamples) / (kSamples - 1);
    if (std::isnan(elevation(column, row))) continue;
    nodes.emplace_back(column, row);
    points.push_back(frame.node(column, row));
  }
  const Crs lonlat = frame.crs.lonlat();
  Transformation(frame.crs, lonlat).apply(points);
  for (const std::string sheet : {"Antarctic", "Greenland"}) {
    int bare = 0, covered = 0;
    for (std::size_t n = 0; n < points.size(); ++n) {
      const bool is_on_it = std::any_of(kCaps.begin(), kCaps.end(), [&](const Cap& cap) {
        return std::abs(points[n].y - cap.centre.y) * 110e3 < cap.radius && cap.sheet == sheet &&
               ground_distance(lonlat, points[n], cap.centre) < cap.radius;
      });
      if (is_on_it) ++(ice(nodes[n].first, nodes[n].second) > 0 ? covered : bare);
    }
    if (bare > covered)
      feedback.warn(fmt::format(
          "The map takes in the {} ice sheet, but no ice is given there, so the result is wrong on "
          "it and near it. Give --ice, such as BedMachine's file, or --crust1.",
          sheet));
  }
}

}  // namespace temap
