#pragma once

#include <memory>
#include <vector>

#include "libte/conditions/conditions.hpp"
#include "libte/inversion/settings.hpp"
#include "libte/spectral/estimator.hpp"

namespace te {

/// One scale of a block, ready to compare with a plate. Gravity is in the units of equations.hpp,
/// with the model's own surface term taken out, so that every method predicts a Bouguer field.
struct ObservedScale {
  PlateTerms<Lanes> terms;
  /// 1 within the fitted band, and falling to 0 at its ends over one step of scale. A hard cut
  /// would draw a line on the map wherever the map scale takes a scale out of the band.
  Lanes in_band;
  Lanes coherence;
  Lanes coherence_weight;
  Lanes admittance;
  Lanes admittance_weight;
  Lanes coherency;   ///< real part, with its sign
  Lanes amplitude;   ///< of gravity, over that of topography
  Lanes topography;  ///< power
  Regression<Lanes> regression;
};

struct ObservedCurves {
  Conditions conditions;
  /// From the shortest wavelength to the longest.
  std::vector<ObservedScale> scales;
  std::shared_ptr<const WindowData> windows;
};

/// Whether FitSettings::take_centre is set, and applies to this kind of fit.
inline bool takes_centre(const FitSettings& settings) {
  return settings.take_centre && settings.weigh_minima &&
         settings.observable == Observable::bouguer_coherence &&
         settings.loads == LoadModel::deconvolved && settings.weighting == Weighting::jackknife &&
         settings.norm == Norm::l2;
}

/// Sets the scales and windows of curves whose conditions are known. The admittance is that of
/// `field`. The block holds the geoid's spectra for a geoid, and otherwise the Bouguer field's.
TE_DISPATCHED(observe,
              void(const SpectraBlock& block, const std::vector<double>& wavenumbers,
                   const FitSettings& settings, GravityField field, ObservedCurves& observed));

}  // namespace te
