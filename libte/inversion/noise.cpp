#include "libte/inversion/noise.hpp"

#include <cmath>

namespace te {
namespace {

/// Finds the last short scale before a noisy curve steps between 0 and 1. The first crossing of a
/// half would be led astray by one stray scale, so this takes the step that fits best.
class StepFinder {
 public:
  /// `shortness` is 1 where the curve looks as it does at short wavelengths, and 0 at long.
  void add(int lane, int scale, float shortness, float in_band) {
    sum_[lane] += in_band * (shortness - 0.5F);
    const bool better = (in_band > 0) & (sum_[lane] > best_[lane]);
    best_[lane] = better ? sum_[lane] : best_[lane];
    scale_[lane] = better ? static_cast<float>(scale) : scale_[lane];
  }

  /// Whether a scale lies from two before the step to `after` beyond it.
  bool is_near(int lane, int scale, float after) const {
    const float offset = static_cast<float>(scale) - scale_[lane];
    return (offset >= -2) & (offset <= after);
  }

 private:
  Lanes sum_{};
  Lanes best_ = broadcast(-1e30);
  Lanes scale_{};
};

}  // namespace

TE_VECTORISED Noise measure_noise(const SpectraBlock& block, const Observed& observed) {
  const int count = static_cast<int>(observed.scales.size());
  const Sites& sites = observed.sites;
  StepFinder rollover, transition;
  for (int n = 0; n < count; ++n) {
    const ScaleSpectra& spectra = block.scales[n];
    const ObservedScale& scale = observed.scales[n];
    TE_EACH_LANE (i) {
      const Moments bouguer{spectra.gravity[i], spectra.topography[i], spectra.cross_real[i]};
      const float uncompensated = sites.slab[i] * sites.reduction[i] * scale.terms.surface[i];
      rollover.add(i, n, 1 - bouguer.squared_coherency(), scale.in_band[i]);
      transition.add(i, n, clamped(1 + bouguer.admittance() / uncompensated, 0, 1),
                     scale.in_band[i]);
    }
  }

  Noise noise{};
  for (int n = 0; n < count; ++n) {
    const ScaleSpectra& spectra = block.scales[n];
    const ObservedScale& scale = observed.scales[n];
    TE_EACH_LANE (i) {
      const float per_power = 1 / (spectra.topography[i] + 1e-30F);
      const float imaginary = std::abs(spectra.cross_imaginary[i]) * per_power;
      const float real = spectra.cross_real[i] * per_power +
                         sites.slab[i] * sites.reduction[i] * scale.terms.surface[i];
      const float share = square(imaginary) / (square(imaginary) + square(real) + 1e-30F);
      const bool fitted = scale.in_band[i] > 0;
      noise.coherency[i] =
          greater(noise.coherency[i], fitted & rollover.is_near(i, n, 0) ? share : 0);
      noise.admittance[i] =
          greater(noise.admittance[i], fitted & transition.is_near(i, n, 2) ? imaginary : 0);
    }
  }
  return noise;
}

}  // namespace te
