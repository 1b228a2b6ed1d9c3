#pragma once

#include <optional>

#include "libte/core/constants.hpp"
#include "libte/gravity/relief.hpp"

namespace te {

/// Density at the depth z below the top of the sediments: deep − (deep − top)·exp(−z/decay), in
/// kg/m³ and m. That is porosity falling exponentially, after Athy. With no decay it is `top`.
struct SedimentDensity {
  Field top;
  double deep = 0;
  double decay = kInfinity;
};

/// A layer of sediments under a relief's bed, as a deficit of mass against rock.
class Sediments {
 public:
  /// `thickness` is in m, on the relief's grid, and has no holes.
  Sediments(const Relief& relief, Grid thickness, SedimentDensity density);

  /// The mass that is missing under each node, in kg/m².
  Grid deficit(double rock_density) const;

  /// The attraction of that deficit, which is negative, in m/s². The observer is as for
  /// Relief::attraction.
  Grid attraction(double rock_density, std::optional<double> height, const Field& map_scale,
                  const Progress& progress = {}) const;

 private:
  /// Between two depths below the top.
  double mean_density(double top_density, double from, double to) const;

  Grid surface_;
  Grid top_;
  Grid thickness_;
  SedimentDensity density_;
};

}  // namespace te
