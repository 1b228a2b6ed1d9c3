#include "libte/limits/limits.hpp"

#include <cmath>
#include <vector>

#include "libte/conditions/condition_terms.hpp"
#include "libte/limits/crust_ladder.hpp"

TE_BEGIN_KERNELS
namespace {

using Entry = Thresholds::Entry;

/// How far each lane's Moho has moved from one crust of the table to the next: from 0 to 1.
Vector share_past_crust(const Thresholds& table, int crust, Vector log_moho) {
  if (crust < 0) return 1;
  if (crust + 1 >= std::ssize(table.log_mohos)) return 0;
  const float from = table.log_mohos[crust] + std::log(kRungReach),
              to = table.log_mohos[crust + 1] - std::log(kRungReach);
  return clamp((log_moho - from) / (to - from), 0, 1);
}

/// One field of the thresholds along thickness, at each lane's own load ratio and Moho.
class ThresholdCurve {
 public:
  ThresholdCurve(const Thresholds& table, float Entry::*field, Vector log_ratio, Vector log_moho)
      : axis_(table.thickness), values_(axis_.count) {
    const Vector position =
        clamp((log_ratio - table.ratio.first) / table.ratio.step, 0, table.ratio.count - 1);
    for (int crust = 0; crust < std::ssize(table.log_mohos); ++crust) {
      const Vector of_crust =
          share_past_crust(table, crust - 1, log_moho) - share_past_crust(table, crust, log_moho);
      if (!any(of_crust > 0)) continue;
      for (int f = 0; f < table.ratio.count; ++f) {
        const Vector share = of_crust * max(1 - abs(position - f), 0);
        for (int t = 0; t < axis_.count; ++t)
          values_[t] +=
              share * table.entries[(crust * axis_.count + t) * table.ratio.count + f].*field;
      }
    }
  }

  Vector operator()(Vector log_thickness) const {
    Vector position = (log_thickness - axis_.first) * (1 / axis_.step), sum = values_[0];
    for (int t = 1; t < axis_.count; ++t, position -= 1)
      sum += clamp(position, 0, 1) * (values_[t] - values_[t - 1]);
    return sum;
  }

  /// The same where all lanes have one thickness.
  Vector operator()(float log_thickness) const {
    const float position = std::clamp((log_thickness - axis_.first) / axis_.step, 0.0F,
                                      static_cast<float>(axis_.count - 1));
    const auto below = static_cast<int>(position);
    return values_[below] + (position - static_cast<float>(below)) *
                                (values_[std::min(below + 1, axis_.count - 1)] - values_[below]);
  }

 private:
  Thresholds::Axis axis_;
  std::vector<Lanes> values_;
};

void limit_load_ratio(const SearchedMisfit& searched, Vector level, BlockFit& fit) {
  // Only thicknesses within their own limits can come under the level, so only they are searched.
  const auto excess = [&](Vector log_ratio) {
    const auto between_limits = [&](Vector share) {
      return searched.misfit.at_load_ratio(fit.log_lower + share * (fit.log_upper - fit.log_lower),
                                           log_ratio);
    };
    return minimise(between_limits, {0, 1, 7, 1}).value - level;
  };
  const Minimum inside{log(fit.load_ratio), searched.best.value - level};
  SearchRange range = kLoadRatioRange;
  range.halvings = 4;
  const Scan values = scan(excess, range);
  fit.load_ratio_lower =
      min(fit.load_ratio, exp(outermost_crossing(excess, range, values, inside, -1)));
  fit.load_ratio_upper =
      max(fit.load_ratio, exp(outermost_crossing(excess, range, values, inside, 1)));
}

/// The lowest other minimum of the scan that rises less than `allowed` above the best; or the best.
/// Nearer than a factor of 1.5 in Te, or with hardly any curvature, a minimum is only a ripple.
Vector second_minimum(const SearchedMisfit& searched, const Scan& allowed) {
  const auto& [misfit, range, values, best, unit] = searched;
  Minimum chosen{-9, 1e30F};  // Its position is a point of the scan.
  for (int point = 1; point + 1 < range.points; ++point) {
    const Vector value = values[point];
    const Mask is_rival =
        (value < values[point - 1]) & (value <= values[point + 1]) &
        (abs(range.at(point) - best.position) > 0.405F) &
        (values[point - 1] + values[point + 1] - 2 * value > 3e-3F * allowed[point]) &
        (value - best.value < allowed[point]);
    chosen = lower_of(chosen, {point, select(is_rival, value, 1e30F)});
  }
  if (!any(chosen.position > 0)) return best.position;
  Scan beside;
  for (int point = 0; point < range.points; ++point)
    beside[point] = select(abs(point - chosen.position) <= 1, values[point], 1e29F);
  return select(chosen.position > 0, refine(misfit.of_thickness(), range, beside).position,
                best.position);
}

/// The rise that a second minimum may have, at each point of the scan. A plate too weak to resolve
/// has a high threshold, which must not make it a rival everywhere.
Scan rival_levels(const SearchedMisfit& searched, const ThresholdCurve& below,
                  const ThresholdCurve& above, Vector factor) {
  const Vector best = searched.best.position, highest = max(below(best), above(best));
  Scan levels;
  for (int point = 0; point < searched.range.points; ++point) {
    const float at = searched.range.at(point);
    levels[point] = factor * min(select(at < best, below(at), above(at)), highest);
  }
  return levels;
}

/// The limit on one side. The misfit may rise by `factor` times the threshold, but no further from
/// both minima than estimates ever `reach`: a plate too weak to resolve has a high threshold, yet
/// it never reads as a strong one.
Vector limit_on(float way, const SearchedMisfit& searched, const ThresholdCurve& threshold,
                const ThresholdCurve& reach, Vector factor, Vector rival) {
  const Minimum& best = searched.best;
  const Vector per_factor = searched.unit / factor;
  const auto excess = [&](Vector at, Vector value, Vector rise, Vector furthest) {
    const Vector distance =
        min(square(at - best.position), square(at - rival)) * per_factor / square(furthest);
    return max((value - best.value) / (factor * rise + 1e-30F), distance) - 1;
  };
  Scan scanned;
  for (int point = 0; point < searched.range.points; ++point) {
    const float at = searched.range.at(point);
    scanned[point] = excess(at, searched.values[point], threshold(at), reach(at));
  }
  const Minimum inside{best.position, -1};
  return outermost_crossing(
      [&](Vector at) { return excess(at, searched.misfit.at(at), threshold(at), reach(at)); },
      searched.range, scanned, inside, way);
}

}  // namespace

void set_limits(const SearchedMisfit& searched, const Thresholds& thresholds,
                const Conditions& conditions, WantedLimits wanted, BlockFit& fit) {
  const Minimum& best = searched.best;
  const Vector log_ratio = log(max(fit.load_ratio, 1e-9F)),
               log_moho = log(max(conditions.moho_depth, 1));
  const auto curve = [&](float Entry::*field) {
    return ThresholdCurve(thresholds, field, log_ratio, log_moho);
  };

  // Mirrored data repeat the samples beside them: on an edge, half of them.
  const Vector scale = 1e-3F + thresholds.window_reach +
                       thresholds.scale_per_wavelength * fit.transition_wavelength *
                           conditions.map_scale,
               factor =
                   max(best.value / curve(&Entry::usual_misfit)(best.position), searched.unit) *
                   (1 + envelope_at_edges(conditions, 0, scale)) *
                   (1 + envelope_at_edges(conditions, 1, scale));

  const ThresholdCurve below = curve(&Entry::below), above = curve(&Entry::above);
  const Vector rival = wanted.second_minimum
                           ? second_minimum(searched, rival_levels(searched, below, above, factor))
                           : best.position,
               lower = min(limit_on(-1, searched, below, curve(&Entry::overshoot), factor, rival),
                           rival);
  fit.log_alternative = select(rival == best.position, kNaN, rival);
  const Vector upper =
      max(limit_on(1, searched, above, curve(&Entry::undershoot), factor, rival), rival);
  // A Te that is given beside the minimum is no surer than the minimum is on its nearer side.
  const Vector given = select(is_finite(fit.log_thickness), fit.log_thickness, best.position),
               nearer = min(best.position - lower, upper - best.position);
  // If the data lack the transition of the weakest plate that fits, any weaker one looks the same;
  // and likewise for the strongest. The transition goes as Te^¾.
  const auto transition = [&](Vector limit) {
    return fit.transition_wavelength * exp(0.75F * (limit - fit.log_thickness));
  };
  fit.log_lower = select(transition(lower) < max(conditions.shortest, conditions.shortest_seen),
                         searched.range.low, max(min(lower, given - nearer), searched.range.low));
  fit.log_upper = select(transition(upper) > conditions.longest_seen, searched.range.high,
                         min(max(upper, given + nearer), searched.range.high));
  if (wanted.load_ratio)
    limit_load_ratio(searched, best.value + factor * curve(&Entry::load_ratio)(best.position), fit);
}

void open_if_no_rollover_is_seen(const ObservedCurves& observed, const SearchRange& range,
                                 BlockFit& fit) {
  constexpr float kOctaves = 1.5F;
  Vector octaves = 0, sum = 0;
  for (std::size_t n = 0; n + 1 < observed.scales.size(); ++n) {
    const ObservedScale& scale = observed.scales[n];
    const float step =
        std::log2(scale.terms.wavenumber[0] / observed.scales[n + 1].terms.wavenumber[0]);
    const Vector span = min(step * scale.in_band, kOctaves - octaves);
    octaves += span;
    sum += span * scale.coherence;
  }
  fit.log_lower = select(sum > 0.5F * kOctaves, range.low, fit.log_lower);
}

void open_near_the_sea_floors_limit(const ObservedCurves& observed, const SearchRange& range,
                                    BlockFit& fit) {
  Vector highest = 0;
  for (std::size_t n = 0; n + 1 < observed.scales.size(); ++n) {
    const ObservedScale& scale = observed.scales[n];
    const float step = scale.terms.wavenumber[0] / observed.scales[n + 1].terms.wavenumber[0];
    highest = max(highest, select(Vector(scale.in_band) > 0,
                                  scale.terms.wavenumber * (1 + (step - 1) * scale.in_band), 0));
  }
  const Lanes over_shortest = fit.transition_wavelength * highest * (0.5 / kPi) *
                              exp(0.75F * (fit.log_lower - fit.log_thickness));
  for (int lane = 0; lane < kLanes; ++lane) {
    if (observed.conditions.is_at_sea(lane) && over_shortest[lane] < 2.4F)
      fit.log_lower[lane] = range.low;
  }
}

TE_END_KERNELS
