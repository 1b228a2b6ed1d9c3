#pragma once

#include <optional>

#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"

namespace te {

/// kg/m³
struct Densities {
  double rock = 2670;
  double water = 1030;
  double ice = 900;
};

/// The rock, water and ice at each node, from a relief grid without holes.
class Relief {
 public:
  /// `elevation` is the top of the ground or ice on land, and the sea floor offshore, in m. Ground
  /// below zero is under water, unless `land` is above a half there. `cavity` is the thickness of
  /// the water under ice that floats.
  explicit Relief(const Grid& elevation, const Field& ice_thickness = 0.0, const Field& land = 0.0,
                  const Field& cavity = 0.0);

  /// The top of whatever is not air: where a surface observer stands.
  const Grid& surface() const { return surface_; }

  /// The top of the rock or its sediments.
  Grid bed() const;

  /// The relief after water and ice are compressed into rock of the same mass (Kirby & Swain 2008,
  /// eq. 1), in m.
  Grid equivalent_topography(const Densities& densities) const;

  /// The attraction of the relief as an infinite slab under each node, in m/s².
  Grid slab_attraction(const Densities& densities) const;

  /// The complete attraction of the relief, against a world of rock up to sea level and air above.
  /// The observer is on the surface, or at a `height` that the surface nowhere exceeds.
  Grid attraction(const Densities& densities, std::optional<double> height, const Field& map_scale,
                  const Progress& progress = {}) const;

 private:
  Grid surface_;
  Grid water_;    ///< thickness
  Field ice_;     ///< thickness
  Field cavity_;  ///< thickness
};

}  // namespace te
