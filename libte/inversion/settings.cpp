#include "libte/inversion/settings.hpp"

#include <cmath>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"

namespace te {

namespace {

void validate_likelihood(const FitSettings& settings) {
  const bool likelihood = settings.observable == Observable::spectral_matrix;
  require(likelihood == (settings.loads == LoadModel::power_law),
          "the spectral matrix is fitted with power-law loads, and nothing else is");
  require(likelihood || !settings.fit_unexpressed,
          "only the likelihood can fit an unexpressed load");
  if (!likelihood) return;
  require(!settings.load_ratio && settings.load_phase &&
              std::abs(*settings.load_phase - kPi / 2) < 1e-6,
          "the likelihood fits the load ratio and assumes unrelated loads, so neither it nor the "
          "phase can be set");
  require(settings.weighting == Weighting::jackknife && settings.norm == Norm::l2,
          "the likelihood has no residuals, so it takes no weights and no norm");
}

void validate_fit(const FitSettings& settings) {
  validate_likelihood(settings);
  require(settings.min_thickness > 0 && settings.max_thickness > settings.min_thickness &&
              std::isfinite(settings.max_thickness),
          "the bounds on Te, {:g} and {:g} km, must be positive, finite and rising",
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

}  // namespace

void validate(const EstimateSettings& settings) {
  validate_fit(settings.fit);
  const SpectralSettings& spectra = settings.spectra;
  require(
      !spectra.cell_size || !spectra.step,
      "spectra that are averaged over cells give one estimate for each cell, so they take no step");
  if (spectra.estimator == Estimator::wavelet) return;
  require(
      settings.fit.loads != LoadModel::power_law,
      "the likelihood averages its model over a wavelet's band, so it needs the wavelet estimator");
  require(!spectra.cell_size,
          "only wavelet spectra are averaged over cells: a moving window is an average already");
  require(spectra.mirror, "moving windows are mirrored at the grid's edges, and cannot wrap round");
  require(settings.fit.observable != Observable::geoid_admittance ||
              settings.fit.loads == LoadModel::uniform,
          "moving windows deconvolve gravity, not the geoid");
  require(spectra.estimator == Estimator::periodogram ||
              (spectra.tapers >= 1 && spectra.tapers <= 2 * spectra.bandwidth),
          "{} tapers are too many for NW = {:g}: beyond 2·NW they leak more than they keep",
          spectra.tapers, spectra.bandwidth);
}

}  // namespace te
