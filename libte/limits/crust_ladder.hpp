// The limits depend on the crust, but a simulation for each node would be too slow. So they are
// calibrated for a few fixed depths of the Moho, which are the rungs of a ladder, and each node
// interpolates between its two nearest rungs. The Moho elsewhere on the map then does not matter.
#pragma once

#include <vector>

#include "libte/conditions/conditions.hpp"

namespace te {

/// A Moho within this factor of a rung's uses that rung alone, so that most maps need few rungs.
inline constexpr float kRungReach = 1.15F;

struct CrustRung {
  double moho_depth;
  /// The same in every lane.
  Conditions conditions;
};

/// The rungs that the survey's nodes need, from the shallowest. `shortest` is the shortest
/// wavelength that the gravity holds.
std::vector<CrustRung> crust_ladder(const Survey& survey, const Field& shortest);

/// The one rung that is nearest to the survey's median Moho.
CrustRung usual_rung(const Survey& survey, const Field& shortest);

/// Not a rung, but the survey's mean crust.
CrustRung mean_crust(const Survey& survey, const Field& shortest);

}  // namespace te
