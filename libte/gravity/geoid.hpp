// From the heights of level surfaces, in m, to gravity (Barthelmes 2013). Grids have no holes, and
// are mirrored at their edges.
#pragma once

#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"

namespace te {

/// ζ − N = 2πGρH²/γ. On land the geoid N lies inside the rock, where the field is not harmonic.
/// Only the height anomaly ζ at sea level is. Geoid models take the term off with ρ = 2670 kg/m³.
Grid geoid_separation(const Grid& ground, double surface_gravity);

/// The harmonic field at sea level that has the values `on_ground` at the heights `ground` ≥ 0.
/// Waves too short to reach the ground from sea level are left too small.
Grid continue_to_sea_level(const Grid& on_ground, const Grid& ground, const Field& map_scale,
                           const Progress& progress = {});

/// The gravity disturbance that belongs to a harmonic height anomaly, on the same level: g·|k|
/// times its spectrum.
Grid disturbance_from_geoid(const Grid& geoid, double surface_gravity, const Field& map_scale,
                            const Progress& progress = {});

}  // namespace te
