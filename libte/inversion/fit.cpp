#include "libte/inversion/fit.hpp"

#include <cmath>

#include "libte/statistics/distributions.hpp"

namespace te {
namespace {

/// f where the predicted coherence falls to a half: its geometric mean over about three scales
/// (Kirby & Swain 2008, appendix C1), with weights that move smoothly from node to node.
TE_VECTORISED Lanes load_ratio_at_transition(const Observed& observed,
                                             const Prediction& prediction) {
  const int count = static_cast<int>(observed.scales.size());
  // Coming from the longest scale, the predicted coherence is 1 until the transition.
  Lanes crossing = broadcast(count - 1), previous = broadcast(1), searching = broadcast(1);
  for (int n = count - 1; n >= 0; --n) {
    const Lanes& coherence = prediction.scales[n].coherence;
    const Lanes& in_band = observed.scales[n].in_band;
    TE_EACH_LANE (i) {
      const bool active = searching[i] * in_band[i] > 0;
      const float past =
          greater(0.5F - coherence[i], 0) / greater(previous[i] - coherence[i], 1e-6F);
      crossing[i] = active ? static_cast<float>(n) + lesser(past, 1) : crossing[i];
      previous[i] = active ? coherence[i] : previous[i];
      searching[i] = active & (coherence[i] < 0.5F) ? 0 : searching[i];
    }
  }
  Lanes sum{}, total{};
  for (int n = 0; n < count; ++n) {
    const Lanes& ratio = prediction.scales[n].load_ratio;
    const Lanes& in_band = observed.scales[n].in_band;
    TE_EACH_LANE (i) {
      const float weight =
          in_band[i] * clamped(2 - std::abs(static_cast<float>(n) - crossing[i]), 0, 1);
      sum[i] += weight * lane_log(clamped(ratio[i], 1e-6F, 1e6F));
      total[i] += weight;
    }
  }
  TE_EACH_LANE (i) sum[i] = lane_exp(sum[i] / (total[i] + 1e-30F));
  return sum;
}

TE_VECTORISED Minimum find_minimum(Misfit& misfit, const SearchRange& range, const Scan& values) {
  return refine([&](const Lanes& at) { return misfit.at(at); }, range, values);
}

Lanes difference(const Lanes& a, const Lanes& b) {
  Lanes result;
  TE_EACH_LANE (i) result[i] = a[i] - b[i];
  return result;
}

TE_VECTORISED void limit_thickness(Misfit& misfit, const SearchRange& range, Scan values,
                                   const Minimum& best, const Lanes& level, BlockFit& fit) {
  for (int point = 0; point < range.points; ++point)
    values[point] = difference(values[point], level);
  const auto excess = [&](const Lanes& at) { return difference(misfit.at(at), level); };
  const Minimum inside{best.position, difference(best.value, level)};
  fit.log_lower = outermost_crossing(excess, range, values, inside, -1);
  fit.log_upper = outermost_crossing(excess, range, values, inside, 1);
}

}  // namespace

Fitter::Fitter(const FitSettings& settings) : settings_(settings) {
  validate(settings);
  // An L1 misfit has a corner at its minimum, which the closing parabola cannot find.
  range_ = {static_cast<float>(std::log(settings.min_thickness / kKm)),
            static_cast<float>(std::log(settings.max_thickness / kKm)), kMostScanPoints,
            settings.norm == Norm::l1 ? 7 : 3};
  threshold_ = static_cast<float>(chi_squared_quantile(settings.confidence, 1));
}

std::unique_ptr<Misfit> Fitter::misfit(const Observed& observed) const {
  return settings_.loads == LoadModel::deconvolved ? deconvolution_misfit(observed, settings_)
                                                   : uniform_misfit(observed, settings_);
}

Lanes Fitter::degrees_of_freedom(const Observed& observed) const {
  const bool uniform = settings_.loads == LoadModel::uniform;
  const float curves = settings_.observable == Observable::joint ? 2 : 1;
  Lanes count =
      broadcast(-1 - (uniform && !settings_.load_ratio ? 1 : 0) - (settings_.load_phase ? 0 : 1));
  for (const ObservedScale& scale : observed.scales) {
    TE_EACH_LANE (i) count[i] += curves * scale.in_band[i];
  }
  TE_EACH_LANE (i) count[i] = greater(count[i], 1);
  return count;
}

void Fitter::limit_load_ratio(Misfit& misfit, const Lanes& level, const Lanes& lowest,
                              BlockFit& fit) const {
  // Only thicknesses within their own limits can come under the level, so only they are searched.
  const auto excess = [&](const Lanes& log_ratio) {
    const auto between_limits = [&](const Lanes& share) {
      Lanes thickness;
      TE_EACH_LANE (i)
        thickness[i] = fit.log_lower[i] + share[i] * (fit.log_upper[i] - fit.log_lower[i]);
      return misfit.at_load_ratio(thickness, log_ratio);
    };
    return difference(minimise(between_limits, {0, 1, 6, 1}).value, level);
  };
  Minimum inside{{}, difference(lowest, level)};
  TE_EACH_LANE (i) inside.position[i] = lane_log(fit.load_ratio[i]);
  SearchRange range = kLoadRatioRange;
  range.halvings = 5;
  const Scan values = scan(excess, range);
  const Lanes lower = outermost_crossing(excess, range, values, inside, -1);
  const Lanes upper = outermost_crossing(excess, range, values, inside, 1);
  TE_EACH_LANE (i) {
    fit.load_ratio_lower[i] = lesser(lane_exp(lower[i]), fit.load_ratio[i]);
    fit.load_ratio_upper[i] = greater(lane_exp(upper[i]), fit.load_ratio[i]);
  }
}

BlockFit Fitter::fit(const Observed& observed, Misfit& misfit) const {
  const Scan values = scan([&](const Lanes& at) { return misfit.at(at); }, range_);
  const Minimum best = find_minimum(misfit, range_, values);

  BlockFit fit;
  fit.log_thickness = best.position;
  fit.prediction = misfit.predict(best.position);
  fit.load_ratio = load_ratio_at_transition(observed, fit.prediction);
  Lanes ratio;
  TE_EACH_LANE (i) ratio[i] = clamped(fit.load_ratio[i], 0.01F, 100);
  fit.transition_wavelength = observed.sites.transition_wavelength(best.position, ratio);

  // Weights that are not errors give the misfit no scale, so it takes one from the residuals.
  const Lanes freedom = degrees_of_freedom(observed);
  Lanes level;
  TE_EACH_LANE (i) {
    fit.misfit[i] = best.value[i] / freedom[i];
    level[i] = best.value[i] +
               threshold_ * (settings_.weighting == Weighting::jackknife ? 1 : fit.misfit[i]);
  }
  limit_thickness(misfit, range_, values, best, level, fit);
  if (misfit.fits_load_ratio()) limit_load_ratio(misfit, level, best.value, fit);
  return fit;
}

}  // namespace te
