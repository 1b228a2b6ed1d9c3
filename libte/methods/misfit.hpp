#pragma once

#include "libte/methods/method.hpp"
#include "libte/methods/search.hpp"
#include "libte/plate/equations.hpp"

TE_BEGIN_KERNELS

/// How badly trial plates fit one block. Thickness is given as ln(Te / km).
class Misfit {
 public:
  virtual ~Misfit() = default;

  /// With whatever else the method fits at its best for this thickness.
  virtual Vector at(Vector log_thickness) = 0;
  /// The prediction has as many scales as were observed.
  virtual void predict(Vector log_thickness, Prediction& prediction) = 0;

  /// For a method that takes the centre of its fit: the sum over the fitted scales of the coherence
  /// that the last call of at() predicted.
  virtual Vector coherent_scales() const { return 0; }

  /// For a method that limits the load ratio.
  virtual Vector at_load_ratio(Vector log_thickness, Vector /*log_ratio*/) {
    return at(log_thickness);
  }

  /// at(), for a search.
  struct OfThickness {
    Vector operator()(Vector log_thickness) const { return misfit.at(log_thickness); }
    Misfit& misfit;
  };
  OfThickness of_thickness() { return {*this}; }
};

/// The cost of one scale's difference from a prediction. For each curve, it is the square of the
/// weighted residual; or twice the negative log-likelihood of a Laplace error of unit variance, so
/// that one threshold serves both norms.
struct ResidualCost {
  /// `gain` turns the predicted gravity into the unit of the observed.
  TE_INLINE Vector operator()(const ObservedScale& scale, const Spectra<Vector>& predicted,
                              Vector gain) const {
    if (!fitted.admittance)
      return of(scale.coherence_weight * (scale.coherence - coherence(predicted)));
    if (!fitted.coherence)
      return of(scale.admittance_weight * (scale.admittance - gain * admittance(predicted)));
    const auto [its_coherence, its_admittance] = both_curves(predicted);
    return of(scale.coherence_weight * (scale.coherence - its_coherence)) +
           of(scale.admittance_weight * (scale.admittance - gain * its_admittance));
  }

  TE_INLINE Vector of(Vector residual) const {
    return norm == Norm::l2 ? square(residual) : 2.8284271F * abs(residual);
  }

  FittedCurves fitted;
  Norm norm;
};

TE_INLINE Prediction::Scale predicted_scale(const Spectra<Vector>& spectra, Vector gain,
                                            Vector load_ratio) {
  return {coherence(spectra), gain * admittance(spectra), load_ratio};
}

TE_END_KERNELS
