#pragma once

namespace te {

/// The magnitude of WGS 84 normal gravity in m/s², centrifugal part included, from its closed form.
/// The latitude is geodetic, in degrees, and the height is above the ellipsoid, in m.
double normal_gravity(double latitude, double height);

}  // namespace te
