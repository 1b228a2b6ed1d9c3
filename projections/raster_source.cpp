#include "projections/raster_source.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/gdal_raster.hpp"
#include "projections/formats/own_formats.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

void settle_crs(RasterSource& source, const RasterRequest& request) {
  Frame& frame = source.frame;
  if (request.crs.is_known()) frame.crs = request.crs;
  if (!frame.crs.is_known()) {
    // --input-crs may be meant for another input, so it overrules axes only with their own kind.
    const std::string implied = source.states(kAxesCrs).value_or("");
    const Crs by_axes = implied.empty() ? Crs() : Crs::parse(implied);
    const bool keep =
        !request.fallback_crs.is_known() ||
        (by_axes.is_known() && by_axes.is_in_degrees() != request.fallback_crs.is_in_degrees()) ||
        (by_axes.is_known() && request.fallback_crs.kind() == Crs::Kind::cartesian);
    frame.crs = keep ? by_axes : request.fallback_crs;
    if (by_axes.kind() == Crs::Kind::cartesian && frame.crs.kind() == Crs::Kind::projected) {
      for (double& term : frame.affine) term *= by_axes.unit() / frame.crs.unit();
    }
  }
  const auto spans = [](double step, int count, double whole) {
    return std::abs(std::abs(step) * (count - 0.5) - whole) <= 0.51 * std::abs(step);
  };
  if (!frame.crs.is_known() && spans(frame.affine[1], frame.columns, 360) &&
      spans(frame.affine[5], frame.rows, 180) && std::abs(frame.centre().y) < 1e-3) {
    frame.crs = Crs::wgs84();
  }
  const Point first = frame.node(0, 0), last = frame.node(frame.columns - 1, frame.rows - 1);
  te::require(frame.crs.is_known(),
              "'{}' names no coordinate system, and its axes ({:g} to {:g}, {:g} to {:g}) do not "
              "say what they are: give --input-crs, as EPSG:4326 for longitude and latitude, as "
              "another CRS, or as m or km for a plain Cartesian grid",
              request.path, first.x, last.x, first.y, last.y);
  if (!frame.crs.is_in_degrees()) return;
  te::require(
      std::max(std::abs(first.y), std::abs(last.y)) <= 90 + 0.51 * std::abs(frame.affine[5]) &&
          std::abs(last.x - first.x) <= 720,
      "'{}' is taken to be in degrees, but runs from {:g} to {:g} in longitude and from {:g} to "
      "{:g} in latitude: check its CRS, and the order of its axes",
      request.path, first.x, last.x, first.y, last.y);
  if (const int period = frame.period(); period > 0) {
    // Rounded axes would otherwise leave a sliver at the seam.
    const double step = std::copysign(360.0 / period, frame.affine[1]);
    frame.affine[0] = first.x - step / 2;
    frame.affine[1] = step;
  }
}

}  // namespace

NoData NoData::parse(const std::string& text) {
  NoData no_data;
  for (const std::string& piece : split(text, ",")) {
    if (lowercase(piece) == "none") {
      no_data.ignore_file = true;
      continue;
    }
    const std::vector<double> ends = parse_numbers(piece, ":");
    te::require(ends.size() == 1 || ends.size() == 2,
                "'{}' is not a no-data value: give a number, a range such as -9999:-9000, or none",
                piece);
    no_data.ranges.emplace_back(ends.front(), ends.back());
  }
  return no_data;
}

bool NoData::holds(double value) const {
  // A value typed in decimal seldom equals its single-precision twin in the file.
  return std::any_of(ranges.begin(), ranges.end(), [&](const auto& range) {
    return value >= range.first - 1e-7 * std::abs(range.first) &&
           value <= range.second + 1e-7 * std::abs(range.second);
  });
}

int choose_band(const std::vector<std::string>& names, const RasterRequest& request,
                const Feedback& feedback) {
  const auto find = [&](const std::string& name) {
    return static_cast<int>(
        std::find_if(names.begin(), names.end(),
                     [&](const std::string& own) { return lowercase(own) == lowercase(name); }) -
        names.begin());
  };
  const int count = static_cast<int>(names.size());
  std::vector<std::string> listed;
  for (int i = 0; i < std::min(count, 30); ++i)
    listed.push_back(fmt::format("{} {}", i + 1, names[i].empty() ? "(unnamed)" : names[i]));
  if (!request.band.empty()) {
    if (find(request.band) < count) return find(request.band);
    const double number = parse_number(request.band).value_or(0);
    te::require(number >= 1 && number <= count && number == std::floor(number),
                "'{}' has no band '{}': its bands are {}", request.path, request.band,
                join(listed, ", "));
    return static_cast<int>(number) - 1;
  }
  if (count == 1) return 0;
  for (const std::string& name : request.likely_bands) {
    if (find(name) == count) continue;
    feedback.note(fmt::format("Reading the band '{}' of '{}'.", names[find(name)], request.path));
    return find(name);
  }
  te::refuse(
      "'{}' has several bands ({}): say which to read, with the matching band parameter, such as "
      "--gravity-band",
      request.path, join(listed, ", "));
}

std::shared_ptr<RasterSource> open_raster(const RasterRequest& request, const Feedback& feedback) {
  std::shared_ptr<RasterSource> source = open_own_format(request, feedback);
  if (!source) source = open_gdal_raster(request, feedback);
  source->path = request.path;
  if (auto* memory = dynamic_cast<MemorySource*>(source.get())) {
    for (double& value : memory->values) value = request.no_data.holds(value) ? te::kNaN : value;
  }
  settle_crs(*source, request);
  const std::optional<std::string> heights = source->states(stated::kHeightsBand);
  if (heights && heights != request.band)
    source->heights =
        open_raster({.path = request.path, .band = *heights, .crs = source->frame.crs});
  return source;
}

}  // namespace temap
