// One load ratio, and one load phase, for all scales. Whichever of them is fitted is profiled out:
// the misfit of a thickness is that of its best loads.

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "libte/inversion/misfit.hpp"

namespace te {
namespace {

/// cos δ is searched, since the curves depend on nothing else of it. ±1 would be singular.
constexpr SearchRange kPhaseRange{-0.99F, 0.99F, 7, 4};

struct Problem {
  const Observed& observed;
  bool of_coherence;
  bool of_admittance;
  Penalty penalty;
  std::optional<float> log_ratio;
  std::optional<float> cosine;
  std::vector<Lanes> compliances;  ///< of the trial plate, by scale
};

TE_VECTORISED void set_plate(Problem& problem, const Lanes& log_thickness) {
  const Lanes cube = thickness_cubed(log_thickness);
  for (std::size_t n = 0; n < problem.compliances.size(); ++n) {
    const PlateTerms& terms = problem.observed.scales[n].terms;
    Lanes& values = problem.compliances[n];
    TE_EACH_LANE (i) values[i] = compliance(terms, i, cube[i]);
  }
}

/// The usual case, of unrelated loads and χ², is compiled apart: it takes most of a fit's time.
template <bool kCoherence, bool kAdmittance, bool kIsUsual>
Lanes sum_over_scales(const Problem& problem, const Lanes& power, const Lanes& shared) {
  const auto penalty = [norm = problem.penalty](float residual) {
    return kIsUsual ? residual * residual : norm(residual);
  };
  Lanes sum{};
  for (std::size_t n = 0; n < problem.compliances.size(); ++n) {
    const ObservedScale& scale = problem.observed.scales[n];
    const Lanes& compliances = problem.compliances[n];
    TE_EACH_LANE (i) {
      const LaneResponse response(scale.terms, i, compliances[i]);
      const Moments moments =
          kIsUsual ? response.moments(power[i], 1) : response.moments(power[i], 1, shared[i]);
      const float inverse = 1 / (moments.gravity * moments.topography + 1e-36F);
      const float admittance =
          kCoherence ? moments.cross * moments.gravity * inverse : moments.admittance();
      float cost = 0;
      if (kCoherence)
        cost = penalty(scale.coherence_weight[i] *
                       (scale.coherence[i] - square(lesser(moments.cross, 0)) * inverse));
      if (kAdmittance)
        cost += penalty(scale.admittance_weight[i] *
                        (scale.admittance[i] - scale.terms.gain[i] * admittance));
      sum[i] += cost;
    }
  }
  return sum;
}

template <bool kCoherence, bool kAdmittance>
Lanes sum_over_scales(const Problem& problem, const Lanes& power, const Lanes& shared) {
  const bool is_usual = problem.penalty.linear == 0 && std::abs(problem.cosine.value_or(1)) < 1e-6F;
  return is_usual ? sum_over_scales<kCoherence, kAdmittance, true>(problem, power, shared)
                  : sum_over_scales<kCoherence, kAdmittance, false>(problem, power, shared);
}

TE_VECTORISED Lanes misfit_of(const Problem& problem, const Lanes& log_ratio, const Lanes& cosine) {
  Lanes power, shared;
  TE_EACH_LANE (i) {
    const float ratio = lane_exp(log_ratio[i]);
    power[i] = square(ratio);
    shared[i] = ratio * cosine[i];
  }
  if (!problem.of_admittance) return sum_over_scales<true, false>(problem, power, shared);
  if (!problem.of_coherence) return sum_over_scales<false, true>(problem, power, shared);
  return sum_over_scales<true, true>(problem, power, shared);
}

TE_VECTORISED Minimum best_phase(const Problem& problem, const Lanes& log_ratio) {
  const auto misfit = [&](const Lanes& cosine) { return misfit_of(problem, log_ratio, cosine); };
  if (!problem.cosine) return minimise(misfit, kPhaseRange);
  return {broadcast(*problem.cosine), misfit(broadcast(*problem.cosine))};
}

TE_VECTORISED Minimum best_ratio(const Problem& problem) {
  const auto misfit = [&](const Lanes& log_ratio) { return best_phase(problem, log_ratio).value; };
  // The coherence alone, or with a free phase, hardly tells f from Te. The floor of that valley
  // must
  // be found closely, or its own roughness would choose the Te.
  SearchRange range = kLoadRatioRange;
  range.halvings += problem.of_admittance && problem.cosine ? 0 : (problem.of_admittance ? 3 : 5);
  if (!problem.of_admittance) range.points = kMostScanPoints;
  if (!problem.log_ratio) return minimise(misfit, range);
  return {broadcast(*problem.log_ratio), misfit(broadcast(*problem.log_ratio))};
}

TE_VECTORISED Prediction prediction_of(const Problem& problem) {
  const Lanes log_ratio = best_ratio(problem).position;
  const Lanes cosine = best_phase(problem, log_ratio).position;
  Prediction prediction;
  for (int i = 0; i < kLanes; ++i) prediction.load_phase[i] = std::acos(cosine[i]);
  for (std::size_t n = 0; n < problem.compliances.size(); ++n) {
    const PlateTerms& terms = problem.observed.scales[n].terms;
    const Lanes& compliances = problem.compliances[n];
    Prediction::Scale predicted;
    TE_EACH_LANE (i) {
      const float ratio = lane_exp(log_ratio[i]);
      const Moments moments =
          LaneResponse(terms, i, compliances[i]).moments(square(ratio), 1, ratio * cosine[i]);
      predicted.coherence[i] = moments.squared_coherency();
      predicted.admittance[i] = terms.gain[i] * moments.admittance();
      predicted.load_ratio[i] = ratio;
    }
    prediction.scales.push_back(predicted);
  }
  return prediction;
}

class UniformMisfit : public Misfit {
 public:
  UniformMisfit(const Observed& observed, const FitSettings& settings)
      : problem_{.observed = observed,
                 .of_coherence = settings.observable == Observable::bouguer_coherence ||
                                 settings.observable == Observable::joint,
                 .of_admittance = settings.observable != Observable::bouguer_coherence,
                 .penalty = Penalty(settings.norm),
                 .compliances = std::vector<Lanes>(observed.scales.size())} {
    if (settings.load_ratio)
      problem_.log_ratio = static_cast<float>(std::log(std::max(*settings.load_ratio, 1e-9)));
    if (settings.load_phase) problem_.cosine = static_cast<float>(std::cos(*settings.load_phase));
  }

  Lanes at(const Lanes& log_thickness) override {
    set_plate(problem_, log_thickness);
    return best_ratio(problem_).value;
  }

  Prediction predict(const Lanes& log_thickness) override {
    set_plate(problem_, log_thickness);
    return prediction_of(problem_);
  }

  bool fits_load_ratio() const override { return !problem_.log_ratio; }

  Lanes at_load_ratio(const Lanes& log_thickness, const Lanes& log_ratio) override {
    set_plate(problem_, log_thickness);
    return best_phase(problem_, log_ratio).value;
  }

 private:
  Problem problem_;
};

}  // namespace

std::unique_ptr<Misfit> uniform_misfit(const Observed& observed, const FitSettings& settings) {
  return std::make_unique<UniformMisfit>(observed, settings);
}

}  // namespace te
