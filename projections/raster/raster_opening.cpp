// What every format shares: unpacking, the CRS, the units of the axes, and the sign.

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "projections/files/file_reference.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/gdal_raster.hpp"
#include "projections/formats/harmonic_source.hpp"
#include "projections/formats/netcdf.hpp"
#include "projections/formats/own_formats.hpp"
#include "projections/formats/unpacking.hpp"
#include "projections/raster/raster_source.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

void settle_crs(RasterSource& source, const RasterRequest& request) {
  Frame& frame = source.frame;
  if (request.crs.is_known()) frame.crs = request.crs;
  te::require(frame.crs.is_known() || request.fallback_crs.is_known() || !source.states(kNamesCrs),
              "the {} of '{}' is not a coordinate system that GDAL understands: give --input-crs",
              source.states(kNamesCrs).value_or(""), request.path);
  if (!frame.crs.is_known()) {
    // --input-crs may be meant for another input, so it overrules axes only with their own kind.
    const std::string implied = source.states(kAxesCrs).value_or("");
    const Crs by_axes = source.axis_unit > 0 ? Crs::cartesian(source.axis_unit)
                                             : (implied.empty() ? Crs() : Crs::parse(implied));
    const bool keep =
        !request.fallback_crs.is_known() ||
        (by_axes.is_known() && by_axes.is_in_degrees() != request.fallback_crs.is_in_degrees()) ||
        (by_axes.is_known() && request.fallback_crs.kind() == Crs::Kind::cartesian);
    frame.crs = keep ? by_axes : request.fallback_crs;
  }
  if (source.axis_unit > 0 && frame.crs.is_known()) {
    te::require(frame.crs.kind() != Crs::Kind::geographic,
                "the axes of '{}' are lengths, so it cannot be in '{}': give its projected CRS",
                request.path, frame.crs.name());
    for (double& term : frame.affine) term *= source.axis_unit / frame.crs.unit();
  }
  if (frame.crs.is_westward()) {
    for (int n = 0; n < 3; ++n) frame.affine.at(n) = -frame.affine.at(n);
    frame.crs = frame.crs.lonlat();
  }
  const auto spans = [](double step, int count, double whole) {
    return std::abs(std::abs(step) * (count - 0.5) - whole) <= 0.51 * std::abs(step);
  };
  if (!frame.crs.is_known() && spans(frame.affine[1], frame.columns, 360) &&
      spans(frame.affine[5], frame.rows, 180) && std::abs(frame.centre().y) < 1e-3) {
    frame.crs = Crs::wgs84();
    source.stated[kAxesCrs] = frame.crs.wkt();
  }
  const Point first = frame.node(0, 0), last = frame.node(frame.columns - 1, frame.rows - 1);
  te::require(frame.crs.is_known(),
              "'{}' names no coordinate system, and its axes ({:g} to {:g}, {:g} to {:g}) do not "
              "say what they are: give --input-crs, as EPSG:4326 for longitude and latitude, as "
              "another CRS, or as m or km for a plain Cartesian grid",
              request.path, first.x, last.x, first.y, last.y);
  frame.crs = frame.crs.reaching(first.x, last.x);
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

/// Gives the values the sign that is wanted. What the source then says of it is true of them.
std::shared_ptr<RasterSource> with_sign(std::shared_ptr<RasterSource> source,
                                        const RasterRequest& request, const Feedback& feedback) {
  using Sign = RasterRequest::Sign;
  const std::string own = lowercase(source->states(stated::kPositive).value_or(""));
  const bool is_opposed =
      (own == "up" || own == "down") && !request.positive.empty() && own != request.positive;
  if (request.sign == Sign::automatic && !is_opposed) return source;
  source->stated.erase(stated::kPositive);
  if (request.sign == Sign::keep) return source;
  te::require(dynamic_cast<const HarmonicSource*>(source.get()) == nullptr,
              "'{}' is a model of the potential, whose sign cannot be reversed", request.path);
  if (request.sign == Sign::automatic)
    feedback.note(fmt::format("'{}' says that it is positive {}wards, so its sign is reversed.",
                              request.path, own));
  if (request.sign == Sign::automatic) source->stated[stated::kPositive] = request.positive;
  return rescaled(std::move(source), -1);
}

/// Any format, from a file that is not packed.
std::shared_ptr<RasterSource> open_format(const RasterRequest& request, const Feedback& feedback) {
  std::string variable;
  const std::optional<FileReference> reference = FileReference::parse(request.path);
  const bool has_options = reference && contains(reference->after, "|option:");
  if (reference && !has_options && lowercase(reference->before).starts_with("netcdf:")) {
    variable = reference->after.substr(
        std::min(reference->after.find_first_not_of("\":"), reference->after.size()));
    if (auto source = open_netcdf(reference->file, variable, request, feedback)) return source;
  }
  std::shared_ptr<RasterSource> source = has_options ? nullptr : open_own_format(request, feedback);
  return source ? source : open_gdal_raster(request, feedback);
}

std::shared_ptr<RasterSource> open_unpacked(const RasterRequest& request,
                                            const Feedback& feedback) {
  const auto unpacked = Unpacked::of(request.path, Unpacked::Content::raster);
  if (!unpacked) return open_format(request, feedback);
  RasterRequest inner = request;
  inner.path = unpacked->path();
  const auto named = [&](const std::string& text) {
    return replaced(text, inner.path, request.path);
  };
  try {
    auto source = open_format(
        inner, {feedback.progress, [&](const std::string& text) { feedback.note(named(text)); },
                [&](const std::string& text) { feedback.warn(named(text)); }});
    source->scratch = unpacked;
    return source;
  } catch (const te::InputError& error) {
    throw te::InputError(named(error.what()));
  }
}

}  // namespace

std::shared_ptr<RasterSource> open_raster(const RasterRequest& request, const Feedback& feedback) {
  std::shared_ptr<RasterSource> source = open_unpacked(request, feedback);
  source->path = request.path;
  source->stated.insert(request.stated.begin(), request.stated.end());
  if (auto* memory = dynamic_cast<MemorySource*>(source.get())) {
    for (double& value : memory->values) value = request.no_data.holds(value) ? te::kNaN : value;
  }
  settle_crs(*source, request);
  const Crs& crs = source->frame.crs;
  if (const auto degree = parse_number(source->states(stated::kMaxDegree).value_or(""));
      degree >= 1 && crs.is_on_a_globe()) {
    // Jeans's relation, on the mean radius.
    const double radius = crs.equatorial_radius() * (1 - crs.flattening() / 3);
    source->stated[stated::kMinWavelength] =
        fmt::format("{:.5g}", 2 * te::kPi * radius / (degree.value_or(0) + 0.5) / te::kKm);
  }
  const std::optional<std::string> heights = source->states(stated::kHeightsBand);
  if (heights && heights != request.band)
    source->heights = open_raster({.path = request.path, .band = *heights, .crs = crs});
  return with_sign(std::move(source), request, feedback);
}

}  // namespace temap
