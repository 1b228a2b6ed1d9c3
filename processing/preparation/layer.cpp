#include "processing/preparation/layer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/preparation/plausibility.hpp"
#include "projections/resampling/resample.hpp"

namespace temap {

Layer open_layer(const RasterInput& input, std::vector<std::string> likely_bands,
                 const Feedback& feedback) {
  if (!input.has_value()) return {};
  const RasterRequest request = input.request(std::move(likely_bands));
  std::shared_ptr<const RasterSource> source = open_raster(request, feedback);
  if (input.measure == Measure::share && request.sign == RasterRequest::Sign::reverse)
    source = rescaled(source, 1, 1);
  return {source, 1, !input.unit.empty(),
          input.sign != RasterRequest::Sign{} || source->states(stated::kPositive)};
}

void read_unit(Layer& layer, Quantity quantity, const RasterInput& input,
               const Feedback& feedback) {
  if (layer)
    layer.unit =
        unit_of(*layer.source, quantity, input.unit,
                quantity == Quantity::acceleration ? te::kMilligal : 1, input.name, feedback);
}

te::Field optional_field(const Layer& layer, const Frame& frame, const te::Progress& progress) {
  if (!layer) return 0.0;
  return te::combine([&](double value) { return std::isnan(value) ? 0 : value * layer.unit; },
                     resample(*layer.source, frame, Kernel::linear, progress));
}

te::Grid load_thickness(const Layer& layer, const RasterInput& input, const Frame& frame,
                        const Feedback& feedback) {
  Raster part = read_for(*rescaled(layer.source, 1, 0, 0), frame, kPixelsPerCell,
                         feedback.progress.part(0, 0.5));
  check_no_data(part.values, *layer.source, input.name);
  // A linear kernel would change a narrow load's mass by some per cent.
  te::Grid thickness = te::combine(
      [&](double own) { return std::isnan(own) ? 0 : own * layer.unit; },
      sample(std::move(part), frame, Kernel::anti_aliased, feedback.progress.part(0.5, 1)));
  const te::Summary range = te::summarise(thickness);
  const double size = std::max(range.maximum, -range.minimum);
  te::require(size > 0, "--{} '{}' is zero or missing all over the region", input.name, input.text);
  te::require(size < 100e3,
              "--{0} runs from {1:.5g} to {2:.5g} m, which is no thickness: check --{0}-unit and "
              "--{0}-nodata",
              input.name, range.minimum, range.maximum);
  if (size < 12 && !layer.unit_is_declared && layer.source->unit.empty())
    feedback.warn(
        fmt::format("--{0} is nowhere over {1:.2g} m thick. If it is in km, give --{0}-unit km.",
                    input.name, size));
  return thickness;
}

}  // namespace temap
