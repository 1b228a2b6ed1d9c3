#include "libte/methods/misfit_method.hpp"

#include <cmath>
#include <utility>

#include "libte/limits/limits.hpp"
#include "libte/methods/centre_of_fit.hpp"
#include "libte/methods/transition.hpp"

TE_BEGIN_KERNELS

MisfitMethod::MisfitMethod(MethodTraits traits, const FitSettings& settings, Search search)
    : Method(std::move(traits)),
      settings_(settings),
      // An L1 misfit has a corner at its minimum, which the closing parabola cannot find.
      range_(SearchRange::of_thickness(settings, search.points,
                                       settings.norm == Norm::l1 ? 8 : search.halvings)) {}

Vector MisfitMethod::degrees_of_freedom(const ObservedCurves& observed) const {
  Vector scales = 0;
  for (const ObservedScale& scale : observed.scales) scales += scale.in_band;
  return (traits().fitted.coherence && traits().fitted.admittance ? 2 : 1) * scales - 1;
}

Minimum MisfitMethod::lowest(Misfit& misfit, const SearchRange& range, const Scan& values) const {
  return refine(misfit.of_thickness(), range, values);
}

/// The admittance draws on longer scales than the coherence. validation/constants.py measures both.
double MisfitMethod::edge_reach() const { return traits().fitted.admittance ? 2 : 1.3; }

/// Weights that are not errors give the misfit no scale, so it takes one from the residuals.
Vector MisfitMethod::misfit_unit(const ObservedCurves& observed, Vector lowest) const {
  if (settings_.weighting == Weighting::jackknife) return 1;
  return lowest / max(degrees_of_freedom(observed), 1) + 1e-30F;
}

void MisfitMethod::fit(const ObservedCurves& observed, const Thresholds& thresholds,
                       BlockFit& fit) const {
  const std::unique_ptr<Misfit> own = misfit(observed);
  const CentredScan scanned(*own, observed, range_);
  const Scan& values = scanned.values();
  const Minimum best = lowest(*own, range_, values);
  const Vector freedom = max(degrees_of_freedom(observed), 1),
               chosen = takes_centre(settings_) ? scanned.centre(best, freedom) : best.position;
  // A search over misfits that are not numbers ends on a bound, which would look like a weak plate.
  fit.log_thickness = select(is_finite(best.value), chosen, kNaN);
  for (int lane = 0; lane < kLanes; ++lane)
    fit.is_on_bound[lane] = range_.is_on_bound(Lanes(best.position)[lane]) ? 1 : 0;
  fit.prediction.scales.resize(observed.scales.size());
  own->predict(chosen, fit.prediction);
  set_transition(observed, fit);
  fit.misfit = best.value / freedom;
  set_limits({*own, range_, values, best, misfit_unit(observed, best.value)}, thresholds,
             observed.conditions,
             {.second_minimum = settings_.weigh_minima, .load_ratio = traits().limits_load_ratio},
             fit);
  if (settings_.checks_as_formerly) return;
  open_near_the_sea_floors_limit(observed, range_, fit);
  if (settings_.observable == Observable::spectral_matrix)
    open_if_no_rollover_is_seen(observed, range_, fit);
}

void MisfitMethod::trace(const ObservedCurves& observed, const Thresholds& /*thresholds*/,
                         MisfitCurves& curves) const {
  const std::unique_ptr<Misfit> own = misfit(observed);
  for (const float thickness : curves.log_thicknesses) {
    curves.curve.emplace_back() = own->at(thickness);
    if (!traits().limits_load_ratio) continue;
    for (const float ratio : curves.log_load_ratios)
      curves.surface.emplace_back() = own->at_load_ratio(thickness, ratio);
  }
}

void MisfitMethod::fit_trials(const ObservedCurves& observed, float log_thickness, float log_ratio,
                              bool in_windows, Trials& trials) const {
  // Each point of a deconvolution's scan transforms the windows again. The default method is
  // calibrated for several crusts, and the one minimum of a uniform plate needs no finer scan.
  const int points =
      in_windows || takes_centre(settings_) ? std::min(range_.points, 20) : range_.points;
  // Plates at the bounds must be free to read beyond them.
  const SearchRange wider{range_.low - 0.7F, range_.high + 0.7F, points, range_.halvings};
  const std::unique_ptr<Misfit> own = misfit(observed);
  const Minimum best = lowest(*own, wider, scan(own->of_thickness(), wider));
  const Vector unit = misfit_unit(observed, best.value),
               rise = max(own->at(log_thickness) - best.value, 0) / unit;
  const auto at_true_ratio = [&](Vector thickness) {
    return own->at_load_ratio(thickness, log_ratio);
  };
  trials.rise = select(log_thickness < best.position, -rise, rise);
  trials.ratio_rise =
      traits().limits_load_ratio ? (minimise(at_true_ratio, wider).value - best.value) / unit : 0;
  trials.lowest = best.value / unit;
  trials.error = best.position - log_thickness;
  if (!in_windows) return;
  BlockFit fit{.log_thickness = best.position};
  fit.prediction.scales.resize(observed.scales.size());
  own->predict(best.position, fit.prediction);
  set_transition(observed, fit);
  trials.log_ratio = log(max(fit.load_ratio, 1e-9F));
}

TrialFitter MisfitMethod::trial_fitter(bool in_windows) const {
  return [this, in_windows](const ObservedCurves& observed, float log_thickness, float log_ratio,
                            Trials& trials) {
    fit_trials(observed, log_thickness, log_ratio, in_windows, trials);
  };
}

Thresholds MisfitMethod::calibrate_windows(const SimulatedWindows& windows,
                                           const Progress& progress) const {
  return sample_thresholds(windows, {settings_, traits().fitted.field, slopes()},
                           trial_fitter(true), progress);
}

Thresholds MisfitMethod::calibrate(const SimulatedNode& node, const Progress& progress) const {
  Thresholds thresholds = sample_thresholds(node, {settings_, traits().fitted.field, slopes()},
                                            trial_fitter(false), progress);
  thresholds.scale_per_wavelength =
      static_cast<float>(node.layout.wavelet.k0() / (2 * kPi) * edge_reach());
  return thresholds;
}

bool leaves_loads_free(const FitSettings& settings) {
  return !settings.load_ratio && std::abs(settings.load_phase.value_or(0) - kPi / 2) < 1e-6;
}

TE_END_KERNELS
