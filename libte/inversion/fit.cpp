#include "libte/inversion/fit.hpp"

#include <cmath>
#include <memory>
#include <utility>

#include "libte/inversion/limits.hpp"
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

}  // namespace

Fitter::Fitter(const FitSettings& settings, std::shared_ptr<const WaveletBands> bands)
    : settings_(settings), bands_(std::move(bands)) {
  // An L1 misfit has a corner at its minimum, which the closing parabola cannot find. Fits of two
  // spectra at once are smoother than the others, and dearer.
  const bool is_smooth = bands_ || settings.observable == Observable::joint;
  range_ = {static_cast<float>(std::log(settings.min_thickness / kKm)),
            static_cast<float>(std::log(settings.max_thickness / kKm)),
            is_smooth ? 16 : kMostScanPoints,
            settings.norm == Norm::l1 ? 8 : (is_smooth && !settings.load_phase ? 4 : 3)};
  const auto rise = static_cast<float>(chi_squared_quantile(settings.confidence, 1));
  thresholds_.entries = {{rise, rise, rise, 1e30F}};
}

Fitter Fitter::widened(float by) const {
  Fitter wider = *this;
  wider.range_.low -= by;
  wider.range_.high += by;
  return wider;
}

std::unique_ptr<Misfit> Fitter::misfit(const Observed& observed) const {
  if (bands_)
    return std::make_unique<LikelihoodMisfit>(observed, *bands_, settings_.fit_unexpressed);
  if (settings_.loads == LoadModel::uniform) return uniform_misfit(observed, settings_);
  return observed.windows ? window_misfit(observed, settings_)
                          : deconvolution_misfit(observed, settings_);
}

Minimum Fitter::lowest(Misfit& misfit, const Scan& values) const {
  Minimum best = find_minimum(misfit, range_, values);
  if (settings_.observable != Observable::bouguer_coherence || !misfit.fits_load_ratio())
    return best;
  // Coherence alone leaves a long valley in Te and f, whose lowest dip the scan can step over.
  constexpr int kParts = 8;
  const float width = (range_.high - range_.low) / kParts;
  for (int n = 0; n < kParts; ++n) {
    const SearchRange part{range_.low + width * static_cast<float>(n),
                           range_.low + width * static_cast<float>(n + 1), 12, range_.halvings};
    const Minimum own =
        find_minimum(misfit, part, scan([&](const Lanes& at) { return misfit.at(at); }, part));
    TE_EACH_LANE (i) {
      best.position[i] = own.value[i] < best.value[i] ? own.position[i] : best.position[i];
      best.value[i] = lesser(own.value[i], best.value[i]);
    }
  }
  return best;
}

Minimum Fitter::best(Misfit& misfit) const {
  return lowest(misfit, scan([&](const Lanes& at) { return misfit.at(at); }, range_));
}

Lanes Fitter::misfit_unit(const Observed& observed, const Lanes& lowest) const {
  if (settings_.weighting == Weighting::jackknife) return broadcast(1);
  Lanes unit = degrees_of_freedom(observed);
  TE_EACH_LANE (i) unit[i] = lowest[i] / unit[i] + 1e-30F;
  return unit;
}

Lanes Fitter::degrees_of_freedom(const Observed& observed) const {
  // The likelihood fits only some scales. Each has three spectra, less one for its own amplitude.
  const bool is_likelihood = settings_.loads == LoadModel::power_law;
  const bool fits_ratio = settings_.loads != LoadModel::deconvolved && !settings_.load_ratio;
  const float curves = is_likelihood || settings_.observable == Observable::joint ? 2 : 1;
  Lanes count = broadcast(-1 - (fits_ratio ? 1 : 0) - (settings_.load_phase ? 0 : 1) -
                          (settings_.fit_unexpressed ? 1 : 0));
  for (int n = 0; n < std::ssize(observed.scales); ++n) {
    if (is_likelihood && !std::binary_search(bands_->fitted.begin(), bands_->fitted.end(), n))
      continue;
    TE_EACH_LANE (i) count[i] += curves * observed.scales[n].in_band[i];
  }
  TE_EACH_LANE (i) count[i] = greater(count[i], 1);
  return count;
}

BlockFit Fitter::fit(const Observed& observed, Misfit& misfit) const {
  const Scan values = scan([&](const Lanes& at) { return misfit.at(at); }, range_);
  const Minimum best = lowest(misfit, values);
  BlockFit fit;
  fit.log_thickness = best.position;
  fit.prediction = misfit.predict(best.position);
  fit.load_ratio = load_ratio_at_transition(observed, fit.prediction);
  Lanes ratio;
  TE_EACH_LANE (i) ratio[i] = clamped(fit.load_ratio[i], 0.01F, 100);
  fit.transition_wavelength = observed.sites.transition_wavelength(best.position, ratio);

  const Lanes freedom = degrees_of_freedom(observed);
  TE_EACH_LANE (i) fit.misfit[i] = best.value[i] / freedom[i];
  set_limits(misfit, range_, values, best, misfit_unit(observed, best.value), thresholds_,
             observed.sites, settings_.weigh_minima, fit);
  return fit;
}

}  // namespace te
