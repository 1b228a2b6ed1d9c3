#pragma once

#include <memory>
#include <string>
#include <vector>

#include "processing/framework/options.hpp"
#include "processing/preparation/units.hpp"

namespace temap {

/// A source, and the size in SI of its unit.
struct Layer {
  std::shared_ptr<const RasterSource> source;
  double unit = 1;
  /// Whether the user named the unit, so that odd values are a warning and not an error.
  bool unit_is_declared = false;

  /// Whether the user or the file says which way it is positive.
  bool sign_is_known = false;

  explicit operator bool() const { return source != nullptr; }
};

/// Empty if the input is not given. Its unit is not yet read.
Layer open_layer(const RasterInput& input, std::vector<std::string> likely_bands,
                 const Feedback& feedback);

/// From --NAME-unit or the file; or else m, mGal or kg/m³.
void read_unit(Layer& layer, Quantity quantity, const RasterInput& input, const Feedback& feedback);

/// A thickness or a mask on a frame, in SI units. It is zero where the layer has no data.
te::Field optional_field(const Layer& layer, const Frame& frame, const te::Progress& progress);

/// The thickness of a load on a frame, in m, with its mass kept. It is zero where the layer has no
/// data. Throws InputError if it is zero throughout, or too large to be a thickness.
te::Grid load_thickness(const Layer& layer, const RasterInput& input, const Frame& frame,
                        const Feedback& feedback);

}  // namespace temap
