#include "processing/geology/other_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/results/provenance.hpp"
#include "projections/resampling/resample.hpp"
#include "projections/text.hpp"
#include "projections/units.hpp"
#include "projections/vector/point_file.hpp"

namespace temap {
namespace {

RasterFile from_points(const Frame& frame, const OtherOptions& options, const Feedback& feedback) {
  const RasterInput& input = options.input;
  PointFile file({.path = input.text,
                  .layer = options.layer,
                  .crs = parse_optional_crs(input.crs),
                  .columns = input.columns,
                  .flag = input.name,
                  .body = frame.crs.is_on_another_body() ? frame.crs.lonlat() : Crs()});
  const int column = file.choose_column(
      options.field.text, options.field.name,
      file.value_column() ? std::vector{*file.value_column()} : file.candidates());
  Points points = file.read({column}, feedback);
  Transformation(points.crs, frame.crs).apply(points.places);
  const NoData no_data = input.request().no_data;
  te::Grid sums(frame.shape()), counts(frame.shape());
  double used = 0;
  for (std::size_t n = 0; n < points.places.size(); ++n) {
    const Point pixel = frame.locate(points.places[n]);
    const double value = points.columns[0][n];
    if (!frame.holds(pixel) || !std::isfinite(value) || no_data.holds(value)) continue;
    const int x = std::min(static_cast<int>(pixel.x), frame.columns - 1),
              y = std::min(static_cast<int>(pixel.y), frame.rows - 1);
    sums(x, y) += input.sign == RasterRequest::Sign::reverse ? -value : value;
    ++counts(x, y);
    ++used;
  }
  feedback.note(fmt::format(
      "{} of the {} points have a value and lie on the map. Those in one cell are averaged.", used,
      points.places.size()));
  const auto [name, unit] = name_and_unit(file.titles()[column]);
  return {frame, {{name, unit, te::FloatGrid(te::combine(std::divides(), sums, counts))}}};
}

RasterFile from_raster(const Frame& frame, const RasterSource& source, RasterRequest request,
                       const te::Progress& progress) {
  RasterFile file{frame,
                  {{source.band, source.unit,
                    te::FloatGrid(resample(source, frame, Kernel::linear, progress))}},
                  source.stated};
  if (source.band != "te" || !source.states("temap_algorithm")) return file;
  require_known_format(source.stated, source.path);
  for (const std::string name : {"te_lower", "te_upper", "flags"}) {
    if (std::count(source.bands.begin(), source.bands.end(), name) == 0) continue;
    request.band = name;
    file.bands.push_back(
        {name, "",
         te::FloatGrid(resample(*open_raster(request), frame,
                                name == "flags" ? Kernel::nearest : Kernel::linear))});
  }
  return file;
}

}  // namespace

OtherOptions read_other(OptionReader& in) {
  return {in.raster({.name = "other",
                     .type = Type::layer,
                     .measure = Measure::any,
                     .label = "Other map or points",
                     .use = Use::required,
                     .help = "Another result, any raster, or a point layer or table, in any CRS."},
                    {"band", "nodata", "unit"}),
          in.text({.name = "other-field",
                   .label = "Field of the points",
                   .use = Use::basic,
                   .help = "Needed only if they have several numbers."}),
          in.text({.name = "other-layer",
                   .label = "Layer of the points",
                   .use = Use::hidden,
                   .parent = "other"})
              .text};
}

RasterFile other_on(const Frame& frame, const OtherOptions& options, const Feedback& feedback) {
  if (options.field.has_value() || !options.layer.empty() ||
      (lowercase(options.input.text).ends_with(".csv") && options.input.band.empty()))
    return from_points(frame, options, feedback);
  RasterRequest request = options.input.request({"te", "te_mean"});
  if (frame.crs.is_on_another_body() && !request.fallback_crs.is_known())
    request.fallback_crs = frame.crs.lonlat();
  std::shared_ptr<RasterSource> source;
  try {
    source = open_raster(request, feedback);
  } catch (const te::InputError& as_raster) {
    try {
      return from_points(frame, options, feedback);
    } catch (const te::InputError& as_points) {
      te::refuse("--other cannot be read as points: {}. Nor as a grid: {}", as_points.what(),
                 as_raster.what());
    }
  }
  feedback.note(fmt::format("'{}' is a grid of {} × {} nodes, and is resampled onto the Te map's.",
                            request.path, source->frame.columns, source->frame.rows));
  return from_raster(frame, *source, request, feedback.progress);
}

}  // namespace temap
