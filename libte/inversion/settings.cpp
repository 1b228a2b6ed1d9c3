#include "libte/inversion/settings.hpp"

#include <cmath>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"
#include "libte/methods/list.hpp"

namespace te {

namespace {

void validate_fit(const FitSettings& settings) {
  require(settings.min_thickness > 0 && settings.max_thickness > settings.min_thickness &&
              std::isfinite(settings.max_thickness),
          "the bounds on Te, {:g} and {:g} km, must be positive, finite and rising",
          settings.min_thickness / kKm, settings.max_thickness / kKm);
  require(settings.max_wavelength > settings.min_wavelength,
          "the longest wavelength to fit, {:g} km, must exceed the shortest, {:g} km",
          settings.max_wavelength / kKm, settings.min_wavelength / kKm);
  require(settings.moho_error >= 0 && std::isfinite(settings.moho_error),
          "the Moho's error must be finite and not negative");
  require(settings.confidence > 0 && settings.confidence < 1,
          "the confidence level must lie between 0 and 1");
}

}  // namespace

void validate(const EstimateSettings& settings) {
  validate_fit(settings.fit);
  make_method(settings);
  const SpectralSettings& spectra = settings.spectra;
  require(
      !spectra.cell_size || !spectra.step,
      "spectra that are averaged over cells give one estimate for each cell, so they take no step");
  if (spectra.estimator == Estimator::wavelet) return;
  require(!spectra.cell_size,
          "only wavelet spectra are averaged over cells: a moving window is an average already");
  require(spectra.mirror, "moving windows cannot wrap round the grid's edges");
  require(spectra.estimator != Estimator::multitaper ||
              (spectra.tapers >= 1 && spectra.tapers <= 2 * spectra.bandwidth),
          "{} tapers are too many for NW = {:g}: beyond 2·NW they leak more than they keep",
          spectra.tapers, spectra.bandwidth);
}

}  // namespace te
