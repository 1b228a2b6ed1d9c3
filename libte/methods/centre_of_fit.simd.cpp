#include "libte/methods/centre_of_fit.hpp"

#include <algorithm>
#include <cmath>

TE_BEGIN_KERNELS
namespace {

// These constants were chosen to leave few steps on the continents, and to change neither the
// synthetic plates nor the agreement with independent evidence.

/// The share of a rebound that counts as error.
constexpr float kReboundError = 0.25F;
/// A difference in coherence that is smaller than this is no sign that the plate varies.
constexpr float kSlightDifference = 0.07F;
/// The centre is a mean of Te to this power.
constexpr float kMeanPower = 0.6F;

/// How far the coherence of a scale has risen again, after a fall at longer wavelengths.
Vector rebound_at(std::size_t at, const std::vector<ObservedScale>& scales) {
  Vector highest = 0, rebound = 0;
  for (std::size_t n = scales.size(); n-- > at + 1;) {
    const ObservedScale& longer = scales[n];
    rebound =
        max(rebound, longer.in_band * (min(highest, scales[at].coherence) - longer.coherence));
    highest = max(highest, longer.in_band * longer.coherence);
  }
  return rebound;
}

}  // namespace

void discount_rebounds(std::vector<ObservedScale>& scales) {
  for (std::size_t n = 0; n < scales.size(); ++n) {
    Lanes& weight = scales[n].coherence_weight;
    if (any(Vector(weight) > 0))
      weight /= sqrt(1 + square(kReboundError * rebound_at(n, scales) * weight));
  }
}

CentredScan::CentredScan(Misfit& misfit, const ObservedCurves& observed, const SearchRange& range)
    : misfit_(misfit), observed_(observed), range_(range) {
  for (int point = 0; point < range.points; ++point) {
    values_[point] = misfit.at(range.at(point));
    coherent_scales_[point] = misfit.coherent_scales();
  }
}

/// The worse the best plate fits, the less a small rise of the misfit means.
Vector CentredScan::tolerated_rise(Vector log_thickness, Vector degrees_of_freedom) const {
  Prediction prediction{std::vector<Prediction::Scale>(observed_.scales.size())};
  misfit_.predict(log_thickness, prediction);
  Vector sum = 0;
  for (std::size_t n = 0; n < observed_.scales.size(); ++n) {
    const ObservedScale& scale = observed_.scales[n];
    const Vector weight = square(scale.coherence_weight);
    sum += square(scale.coherence - prediction.scales[n].coherence) * weight * scale.in_band /
           (scale.in_band + square(kSlightDifference) * weight + 1e-30F);
  }
  const Vector squared = square(sum / degrees_of_freedom);
  return 0.3F + 2 * sum * squared / (squared + 1);
}

/// Plates that roll over beyond the fitted wavelengths all look the same, so together they count as
/// little more than one. This is 1 where the rollover moves at least half as fast as it would
/// within those wavelengths, where it goes as Te^¾.
Vector CentredScan::distinctness(int point) const {
  const int below = std::max(point - 1, 0), above = std::min(point + 1, range_.points - 1);
  const float scale_step = std::log(observed_.scales[0].terms.wavenumber[0] /
                                    observed_.scales[1].terms.wavenumber[0]),
              full = 0.75F * (range_.at(above) - range_.at(below)) / scale_step;
  return 0.02F + min(abs(coherent_scales_[above] - coherent_scales_[below]) * (2 / full), 1);
}

Vector CentredScan::centre(const Minimum& best, Vector degrees_of_freedom) const {
  if (observed_.scales.size() < 2) return best.position;
  const Vector per_rise = 1 / tolerated_rise(best.position, degrees_of_freedom);
  Vector points = 0, total = 1e-30F, sum = 0;
  for (int point = 0; point < range_.points; ++point) {
    const Vector fit = 1 / square(1 + max(values_[point] - best.value, 0) * per_rise),
                 weight = fit * distinctness(point);
    points += fit;
    total += weight;
    sum += weight * std::exp(kMeanPower * range_.at(point));
  }
  // The scan is too coarse for a minimum that few of its points lie in. A minimum that the highest
  // Te cuts off has no centre, and must stay on that bound.
  const Vector share =
      clamp(points - 0.7F, 0, 1) * clamp((range_.high - best.position) / range_.step(), 0, 1);
  return select(share > 0, best.position + share * (log(sum / total) / kMeanPower - best.position),
                best.position);
}

TE_END_KERNELS
