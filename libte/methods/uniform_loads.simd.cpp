// One load ratio, and one load phase, for all scales (Kirby & Swain 2009, eqs. A21 and A22).
// Whichever of them is fitted is profiled out: the misfit of a thickness is that of its best loads.

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "libte/methods/misfit_method.hpp"

TE_BEGIN_KERNELS
namespace {

/// cos δ is searched, since the curves depend on nothing else of it. ±1 would be singular.
constexpr SearchRange kPhaseRange{-0.99F, 0.99F, 7, 4};

class UniformMisfit : public Misfit {
 public:
  UniformMisfit(const ObservedCurves& observed, const FitSettings& settings, ResidualCost cost)
      : observed_(observed), cost_(cost), parts_(observed.scales.size()) {
    if (settings.load_ratio)
      log_ratio_ = static_cast<float>(std::log(std::max(*settings.load_ratio, 1e-9)));
    if (settings.load_phase) cosine_ = static_cast<float>(std::cos(*settings.load_phase));
    are_related_ = std::abs(cosine_.value_or(1)) > 1e-6F;
    // One curve alone, or two with a free phase, hardly tell f from Te. The floor of that valley
    // must be found closely, or its own roughness would choose the Te.
    if (!cost.fitted.admittance) {
      ratios_.points = kMostScanPoints;
      ratios_.halvings += 5;
    } else if (!cosine_) {
      ratios_.halvings += 3;
    } else if (!cost.fitted.coherence) {
      ratios_.halvings += 1;
    }
  }

  Vector at(Vector log_thickness) override {
    set_plate(log_thickness);
    return best_ratio().value;
  }

  Vector at_load_ratio(Vector log_thickness, Vector log_ratio) override {
    set_plate(log_thickness);
    return best_phase(log_ratio).value;
  }

  void predict(Vector log_thickness, Prediction& prediction) override {
    set_plate(log_thickness);
    const Vector log_ratio = best_ratio().position, cosine = best_phase(log_ratio).position,
                 ratio = exp(log_ratio);
    prediction.load_correlation = cosine;
    for (std::size_t n = 0; n < parts_.size(); ++n)
      prediction.scales[n] = predicted_scale(expected(parts_[n], ratio, cosine),
                                             observed_.scales[n].terms.gain, ratio);
  }

 private:
  /// One scale's spectra for unit loads on the trial plate.
  struct Parts {
    Spectra<Lanes> surface, internal, correlation;
  };

  void set_plate(Vector log_thickness) {
    const auto plate = Thickness<Vector>::from_log(log_thickness);
    for (std::size_t n = 0; n < parts_.size(); ++n) {
      const auto response = UnitResponse<Vector>::of(observed_.scales[n].terms, plate);
      parts_[n].surface = converted<Lanes>(response.of_surface_load());
      parts_[n].internal = converted<Lanes>(response.of_internal_load());
      if (are_related_) parts_[n].correlation = converted<Lanes>(response.of_correlation());
    }
  }

  TE_INLINE Spectra<Vector> expected(const Parts& parts, Vector ratio, Vector cosine) const {
    const Spectra<Vector> unrelated = parts.surface + square(ratio) * parts.internal;
    return are_related_ ? unrelated + ratio * cosine * parts.correlation : unrelated;
  }

  Vector at_loads(Vector ratio, Vector cosine) const {
    Vector sum = 0;
    for (std::size_t n = 0; n < parts_.size(); ++n) {
      const ObservedScale& scale = observed_.scales[n];
      sum += cost_(scale, expected(parts_[n], ratio, cosine), scale.terms.gain);
    }
    return sum;
  }

  Minimum best_phase(Vector log_ratio) const {
    const Vector ratio = exp(log_ratio);
    if (cosine_) return {*cosine_, at_loads(ratio, *cosine_)};
    return minimise([&](Vector cosine) { return at_loads(ratio, cosine); }, kPhaseRange);
  }

  Minimum best_ratio() const {
    if (log_ratio_) return {*log_ratio_, best_phase(*log_ratio_).value};
    return minimise([&](Vector log_ratio) { return best_phase(log_ratio).value; }, ratios_);
  }

  const ObservedCurves& observed_;
  ResidualCost cost_;
  std::optional<float> log_ratio_;
  std::optional<float> cosine_;
  bool are_related_;
  SearchRange ratios_ = kLoadRatioRange;
  std::vector<Parts> parts_;
};

class UniformLoadsMethod : public MisfitMethod {
 public:
  UniformLoadsMethod(const MethodTraits& traits, const FitSettings& settings, Search search)
      : MisfitMethod(traits, settings, search) {}

 private:
  std::unique_ptr<Misfit> misfit(const ObservedCurves& observed) const override {
    return std::make_unique<UniformMisfit>(observed, settings(), residual_cost());
  }

  Vector degrees_of_freedom(const ObservedCurves& observed) const override {
    return MisfitMethod::degrees_of_freedom(observed) - (settings().load_ratio ? 0 : 1) -
           (settings().load_phase ? 0 : 1);
  }

  Minimum lowest(Misfit& misfit, const SearchRange& range, const Scan& values) const override {
    Minimum best = MisfitMethod::lowest(misfit, range, values);
    if (traits().fitted.admittance || settings().load_ratio) return best;
    // Coherence alone leaves a long valley in Te and f, whose lowest dip the scan can step over.
    const SearchRange parts{range.low, range.high, 9};
    for (int n = 0; n + 1 < parts.points; ++n)
      best = lower_of(best, minimise(misfit.of_thickness(),
                                     {parts.at(n), parts.at(n + 1), 12, range.halvings}));
    return best;
  }
};

}  // namespace

std::unique_ptr<Method> uniform_loads_method(const EstimateSettings& settings,
                                             FittedCurves fitted) {
  const FitSettings& fit = settings.fit;
  MethodTraits traits{.fitted = fitted, .limits_load_ratio = !fit.load_ratio};
  if (!fitted.admittance && !fit.load_ratio)
    traits.caution =
        "The coherence alone hardly tells Te from f, so with both fitted Te reads about twice too "
        "high. Give --fixed-load-ratio, or use another method.";
  if (fitted.field == GravityField::geoid && settings.spectra.estimator == Estimator::multitaper)
    traits.caution =
        "The geoid's long waves leak through the tapers, so Te reads about 40% too low, and its "
        "limits often miss. Use the wavelet.";
  // A fit of two curves at once is smoother than the others, and dearer.
  MisfitMethod::Search search;
  if (fitted.coherence && fitted.admittance) search = {16, fit.load_phase ? 3 : 4};
  return std::make_unique<UniformLoadsMethod>(traits, fit, search);
}

TE_END_KERNELS
