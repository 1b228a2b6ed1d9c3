#include "processing/preparation/layer.hpp"

#include <cmath>
#include <utility>

#include "projections/resample.hpp"

namespace temap {

Layer open_layer(const Arguments& arguments, const std::string& name,
                 std::vector<std::string> likely_bands, const Feedback& feedback) {
  if (!arguments.has(name)) return {};
  return {open_raster(arguments.raster(name, std::move(likely_bands)), feedback), 1,
          arguments.is_changed(name + "-unit")};
}

void read_unit(Layer& layer, Quantity quantity, const Arguments& arguments, const std::string& name,
               const Feedback& feedback) {
  if (layer)
    layer.unit = unit_of(*layer.source, quantity, arguments.text(name + "-unit"),
                         quantity == Quantity::length ? 1 : te::kMilligal, name, feedback);
}

te::Field optional_field(const Layer& layer, const Frame& frame, const te::Progress& progress) {
  if (!layer) return 0.0;
  return te::combine([&](double value) { return std::isnan(value) ? 0 : value * layer.unit; },
                     resample(*layer.source, frame, Kernel::linear, progress));
}

}  // namespace temap
