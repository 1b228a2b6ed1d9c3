#include "processing/preparation/functionals.hpp"

#include <functional>

#include "libte/gravity/geoid.hpp"
#include "libte/grid/fourier.hpp"

namespace temap {

te::Grid disturbance_of(te::Grid geoid, const te::Grid& ground, double shortest,
                        const Inputs& inputs, const te::Field& map_scale,
                        const te::Progress& progress) {
  if (inputs.functional == Functional::geoid) {
    // The term goes back only at wavelengths that it can have been taken from.
    const double cutoff = 2 * te::kPi / (shortest * te::summarise(map_scale).minimum);
    geoid = te::combine(
        std::plus(), geoid,
        te::filter_mirrored(
            te::geoid_separation(ground, inputs.surface_gravity),
            [&](double k) { return te::fade_out(k, 1.1 * cutoff); }, progress.part(0, 0.5)));
  } else if (inputs.functional == Functional::height_anomaly) {
    geoid = te::continue_to_sea_level(geoid, ground, map_scale, progress.part(0, 0.5));
  }
  return te::disturbance_from_geoid(geoid, inputs.surface_gravity, map_scale,
                                    progress.part(0.5, 1));
}

te::Grid without_slab_correction(const te::Grid& bouguer, const te::Grid& elevation,
                                 const Inputs& inputs) {
  return te::combine(std::plus(), bouguer,
                     te::Relief(elevation, 0.0, inputs.topography_is_dry ? 1.0 : 0.0)
                         .slab_attraction(inputs.densities));
}

}  // namespace temap
