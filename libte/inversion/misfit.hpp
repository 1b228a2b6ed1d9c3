#pragma once

#include <memory>
#include <vector>

#include "libte/inversion/observed.hpp"
#include "libte/inversion/search.hpp"

namespace te {

/// The range of ln f that is searched: F from 0.01 to 0.99.
inline constexpr SearchRange kLoadRatioRange{-4.6F, 4.6F, 9, 3};

/// What the best loads on a trial plate predict, in the units of ObservedScale.
struct Prediction {
  struct Scale {
    Lanes coherence;
    Lanes admittance;
    Lanes load_ratio;
  };
  std::vector<Scale> scales;
  Lanes load_phase = broadcast(kPi / 2);
};

/// How badly trial plates fit one block. Thickness is given as ln(Te / km).
class Misfit {
 public:
  virtual ~Misfit() = default;

  /// With whatever else the method fits at its best for this thickness.
  virtual Lanes at(const Lanes& log_thickness) = 0;
  virtual Prediction predict(const Lanes& log_thickness) = 0;

  /// Whether one f is fitted for all scales. Only then does at_load_ratio depend on f.
  virtual bool fits_load_ratio() const { return false; }
  virtual Lanes at_load_ratio(const Lanes& log_thickness, const Lanes& /*log_ratio*/) {
    return at(log_thickness);
  }
};

/// The cost of a weighted residual: its square, or twice the negative log-likelihood of a Laplace
/// error of unit variance, so that one threshold serves both norms.
struct Penalty {
  explicit Penalty(Norm norm)
      : quadratic(norm == Norm::l2 ? 1 : 0), linear(norm == Norm::l1 ? 2.8284271F : 0) {}
  float operator()(float residual) const {
    const float size = residual < 0 ? -residual : residual;
    return size * (quadratic * size + linear);
  }
  float quadratic;
  float linear;
};

inline Lanes thickness_cubed(const Lanes& log_thickness) {
  Lanes cube;
  TE_EACH_LANE (i) cube[i] = lane_exp(3 * log_thickness[i]);
  return cube;
}

/// Forsyth's load deconvolution (Kirby & Swain 2011, appendix). `observed` must outlive the result.
std::unique_ptr<Misfit> deconvolution_misfit(const Observed& observed, const FitSettings& settings);

/// The same for moving windows, whose data `observed` must hold.
std::unique_ptr<Misfit> window_misfit(const Observed& observed, const FitSettings& settings);

/// The analytic curves for one load ratio (Kirby & Swain 2009, eqs. A21 and A22).
std::unique_ptr<Misfit> uniform_misfit(const Observed& observed, const FitSettings& settings);

}  // namespace te
