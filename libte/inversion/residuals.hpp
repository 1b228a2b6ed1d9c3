#pragma once

#include "libte/methods/method.hpp"

namespace te {

/// What a fitted plate leaves unexplained. docs/methods.md says how these are used.
struct Residuals {
  /// How far the observed coherence lies from the plate's, beyond its jackknife error, as a mean
  /// over the worst octave of wavelengths.
  Lanes coherence;
  /// The observed admittance less the plate's, in mGal/m, as a mean from 900 to 2200 km. It is 0
  /// where none of those wavelengths is fitted.
  Lanes long_admittance;
};

TE_DISPATCHED(measure_residuals,
              void(const SpectraBlock& block, const ObservedCurves& observed,
                   const Prediction& prediction, int scales_per_octave, Residuals& residuals));

}  // namespace te
