// A plate that the user gives: one Te, any raster of it, or a result with its limits.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libte/plate/plate.hpp"
#include "processing/framework/options.hpp"
#include "projections/raster/raster_writer.hpp"

namespace temap {

class PlateInput {
 public:
  PlateInput(const RasterInput& thickness, const Feedback& feedback);

  /// The user's constants; but for each that is still the default, the one that a result was made
  /// with, since only then is the rigidity the one that was measured.
  te::Elasticity elasticity(te::Elasticity asked, const Feedback& feedback) const;

  /// In m.
  double thickest() const;
  /// The size of the raster's cells, in m; or 0.
  double cell() const;

  /// In m, with gaps filled: Te, and then whichever of te_lower and te_upper there are, by name.
  std::vector<std::pair<std::string, te::Field>> on(const Frame& frame,
                                                    const Feedback& feedback) const;

 private:
  RasterInput input_;
  std::optional<RasterFile> map_;
};

}  // namespace temap
