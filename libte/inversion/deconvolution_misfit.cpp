// For a trial plate, the two loads follow from gravity and topography by a 2 × 2 system, so their
// powers are quadratic forms in the observed spectra. The prediction is what loads of those powers
// would leave if they were unrelated.

#include <cmath>

#include "libte/inversion/misfit.hpp"

namespace te {
namespace {

/// The powers of one node's loads, up to a common factor.
struct Deconvolved {
  Deconvolved(const ObservedScale& scale, int lane, float cube)
      : response(scale.terms, lane, compliance(scale.terms, lane, cube)),
        internal(power(response.kappa_surface,
                       response.mu_surface * scale.gain_over_amplitude[lane],
                       scale.coherency[lane])),
        surface(power(response.kappa_internal,
                      response.mu_internal * scale.gain_over_amplitude[lane],
                      scale.coherency[lane])) {}

  /// κ² + μ² − 2·κ·μ·Γ as a sum of squares, which rounding cannot make negative.
  static float power(float kappa, float mu, float coherency) {
    return square(kappa - coherency * mu) + square(mu) * greater(1 - square(coherency), 0);
  }

  Moments moments() const { return response.moments(internal, surface); }

  LaneResponse response;
  float internal;
  float surface;
};

TE_VECTORISED Lanes misfit_of(const Observed& observed, const Lanes& log_thickness,
                              bool of_coherence, Penalty penalty) {
  const Lanes cube = thickness_cubed(log_thickness);
  Lanes sum{};
  for (const ObservedScale& scale : observed.scales) {
    if (of_coherence) {
      TE_EACH_LANE (i) {
        const float predicted = Deconvolved(scale, i, cube[i]).moments().squared_coherency();
        sum[i] += penalty(scale.coherence_weight[i] * (scale.coherence[i] - predicted));
      }
    } else {
      TE_EACH_LANE (i) {
        const float predicted =
            scale.terms.gain[i] * Deconvolved(scale, i, cube[i]).moments().admittance();
        sum[i] += penalty(scale.admittance_weight[i] * (scale.admittance[i] - predicted));
      }
    }
  }
  return sum;
}

TE_VECTORISED Prediction prediction_of(const Observed& observed, const Lanes& log_thickness) {
  const Lanes cube = thickness_cubed(log_thickness);
  Prediction prediction;
  prediction.scales.reserve(observed.scales.size());
  for (const ObservedScale& scale : observed.scales) {
    Prediction::Scale predicted;
    TE_EACH_LANE (i) {
      const Deconvolved loads(scale, i, cube[i]);
      predicted.coherence[i] = loads.moments().squared_coherency();
      predicted.admittance[i] = scale.terms.gain[i] * loads.moments().admittance();
      predicted.load_ratio[i] = std::sqrt(loads.internal / (loads.surface + 1e-30F));
    }
    prediction.scales.push_back(predicted);
  }
  return prediction;
}

class DeconvolutionMisfit : public Misfit {
 public:
  DeconvolutionMisfit(const Observed& observed, const FitSettings& settings)
      : observed_(observed),
        of_coherence_(settings.observable == Observable::bouguer_coherence),
        penalty_(settings.norm) {}

  Lanes at(const Lanes& log_thickness) override {
    return misfit_of(observed_, log_thickness, of_coherence_, penalty_);
  }
  Prediction predict(const Lanes& log_thickness) override {
    return prediction_of(observed_, log_thickness);
  }

 private:
  const Observed& observed_;
  bool of_coherence_;
  Penalty penalty_;
};

}  // namespace

std::unique_ptr<Misfit> deconvolution_misfit(const Observed& observed,
                                             const FitSettings& settings) {
  return std::make_unique<DeconvolutionMisfit>(observed, settings);
}

}  // namespace te
