#include "libte/inversion/residuals.hpp"

#include "libte/simd/vector.hpp"

TE_BEGIN_KERNELS

void measure_residuals(const SpectraBlock& block, const ObservedCurves& observed,
                       const Prediction& prediction, int scales_per_octave, Residuals& residuals) {
  const auto unexplained = [&](int n) {
    const ObservedScale& scale = observed.scales[n];
    return scale.in_band * max(abs(scale.coherence - prediction.scales[n].coherence) -
                                   block.scales[n].coherence_error,
                               0);
  };
  Vector octave = 0, worst = 0, excess = 0, weights = 0;
  for (int n = 0; n < std::ssize(observed.scales); ++n) {
    octave += unexplained(n);
    if (n >= scales_per_octave) octave -= unexplained(n - scales_per_octave);
    worst = max(worst, octave);

    const ObservedScale& scale = observed.scales[n];
    const Vector km = (2 * kPi / kKm) / scale.terms.wavenumber,
                 weight = scale.in_band * clamp(min(km / 100 - 8, 12 - km / 200), 0, 1);
    if (!any(weight > 0)) continue;
    excess += select(weight > 0, weight * (scale.admittance - prediction.scales[n].admittance), 0);
    weights += weight;
  }
  residuals = {worst / static_cast<float>(scales_per_octave),
               observed.conditions.slab * excess / max(weights, 1)};
}

TE_END_KERNELS
