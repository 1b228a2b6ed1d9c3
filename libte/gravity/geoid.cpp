#include "libte/gravity/geoid.hpp"

#include <algorithm>

#include "libte/gravity/level_attraction.hpp"
#include "libte/grid/fourier.hpp"

namespace te {

Grid geoid_separation(const Grid& ground, double surface_gravity) {
  return combine(
      [&](double height) { return kSlab * 2670 * square(std::max(height, 0.0)) / surface_gravity; },
      ground);
}

Grid continue_to_sea_level(const Grid& on_ground, const Grid& ground, const Field& map_scale,
                           const Progress& progress) {
  // Each round leaves 1 − exp(−k·H) of the error: after these, 0.1% of a 60 km wave under 5 km.
  constexpr int kRounds = 7;
  const Grid wanted = without_plane(on_ground);
  Grid level = wanted;
  for (int round = 0; round < kRounds; ++round) {
    level =
        combine([](double own, double target, double found) { return own + target - found; }, level,
                wanted, continue_upward(level, ground, map_scale, progress.step(round, kRounds)));
  }
  return combine([](double own, double whole, double rest) { return own + whole - rest; }, level,
                 on_ground, wanted);
}

Grid disturbance_from_geoid(const Grid& geoid, double surface_gravity, const Field& map_scale,
                            const Progress& progress) {
  // A tilt has no vertical gradient, but mirroring would fold it into a ridge that has.
  const Grid gradient = filter_mirrored(
      without_plane(geoid), [](double k) { return k; }, progress);
  return combine([&](double value, double scale) { return surface_gravity * scale * value; },
                 gradient, map_scale);
}

}  // namespace te
