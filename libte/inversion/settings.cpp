#include "libte/inversion/settings.hpp"

#include <cmath>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"

namespace te {

void validate(const FitSettings& settings) {
  require(settings.min_thickness > 0 && settings.max_thickness > settings.min_thickness,
          "the bounds on Te, {:g} and {:g} km, must be positive and rising",
          settings.min_thickness / kKm, settings.max_thickness / kKm);
  require(settings.max_wavelength > settings.min_wavelength,
          "the longest wavelength to fit, {:g} km, must exceed the shortest, {:g} km",
          settings.max_wavelength / kKm, settings.min_wavelength / kKm);
  require(settings.confidence > 0 && settings.confidence < 1,
          "the confidence level must lie between 0 and 1");
  if (settings.loads == LoadModel::deconvolved) {
    require(settings.observable != Observable::joint,
            "a joint fit needs a uniform load ratio: deconvolution gives the admittance no "
            "information of its own");
    require(!settings.load_ratio,
            "load deconvolution takes the load ratio from the data, so it cannot be fixed: choose "
            "a method with uniform f");
    require(settings.load_phase && std::abs(*settings.load_phase - kPi / 2) < 1e-6,
            "load deconvolution assumes unrelated loads, so it has no load phase: choose a method "
            "with uniform f");
  }
  if (settings.observable == Observable::bouguer_coherence) {
    require(settings.load_ratio.value_or(1) > 0,
            "with no internal load the Bouguer coherence is 1 on every plate: fix a load ratio "
            "above 0, or fit the admittance");
  }
}

}  // namespace te
