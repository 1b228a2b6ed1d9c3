#include "processing/preparation/layer.hpp"

#include <cmath>
#include <utility>

#include "projections/resample.hpp"

namespace temap {

Layer open_layer(const Arguments& arguments, const std::string& name,
                 std::vector<std::string> likely_bands, const Feedback& feedback) {
  if (!arguments.has(name)) return {};
  const RasterRequest request = arguments.raster(name, std::move(likely_bands));
  std::shared_ptr<const RasterSource> source = open_raster(request, feedback);
  if (arguments.parameter(name).measure == Measure::share &&
      request.sign == RasterRequest::Sign::reverse)
    source = rescaled(source, 1, 1);
  return {source, 1, arguments.is_changed(name + "-unit"),
          arguments.is_changed(name + "-sign") || source->states(stated::kPositive)};
}

void read_unit(Layer& layer, Quantity quantity, const Arguments& arguments, const std::string& name,
               const Feedback& feedback) {
  if (layer)
    layer.unit = unit_of(*layer.source, quantity, arguments.text(name + "-unit"),
                         quantity == Quantity::acceleration ? te::kMilligal : 1, name, feedback);
}

te::Field optional_field(const Layer& layer, const Frame& frame, const te::Progress& progress) {
  if (!layer) return 0.0;
  return te::combine([&](double value) { return std::isnan(value) ? 0 : value * layer.unit; },
                     resample(*layer.source, frame, Kernel::linear, progress));
}

}  // namespace temap
