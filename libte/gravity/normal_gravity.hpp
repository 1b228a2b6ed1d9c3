#pragma once

#include "libte/core/constants.hpp"

namespace te {

/// How fast normal gravity falls with height, in m/s² for each metre.
inline constexpr double kFreeAirGradient = 0.3086 * kMilligal;

/// The magnitude of WGS 84 normal gravity in m/s², centrifugal part included, from its closed form.
/// The latitude is geodetic, in degrees, and the height is above the ellipsoid, in m.
double normal_gravity(double latitude, double height);

}  // namespace te
