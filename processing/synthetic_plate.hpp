#pragma once

#include <optional>

#include "libte/synthetic/patterns.hpp"
#include "libte/synthetic/synthesize.hpp"
#include "processing/arguments.hpp"

namespace temap {

/// The Te model, its grid, the loads and the crust.
Parameters plate_parameters();

struct PlateModel {
  Frame frame;
  te::PlateRecipe recipe;
  /// If --te names one.
  std::optional<te::PatternMap> pattern;
};

PlateModel read_plate(const Arguments& arguments, const Feedback& feedback);

}  // namespace temap
