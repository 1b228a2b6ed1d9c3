#include "libte/inversion/limits.hpp"

#include <algorithm>
#include <vector>

namespace te {
namespace {

using Field = float Thresholds::Entry::*;

/// One field of the thresholds along thickness, at each lane's own load ratio.
class Curve {
 public:
  Curve(const Thresholds& table, Field field, const Lanes& log_ratio)
      : axis_(table.thickness), values_(axis_.count) {
    for (int f = 0; f < table.ratio.count; ++f) {
      Lanes share;
      TE_EACH_LANE (i) share[i] = table.ratio.share(f, log_ratio[i]);
      for (int t = 0; t < axis_.count; ++t) {
        const float value = table.entries[t * table.ratio.count + f].*field;
        TE_EACH_LANE (i) values_[t][i] += share[i] * value;
      }
    }
  }

  Lanes operator()(const Lanes& log_thickness) const {
    Lanes position, sum = values_[0];
    TE_EACH_LANE (i) position[i] = (log_thickness[i] - axis_.first) / axis_.step;
    for (int t = 1; t < axis_.count; ++t) {
      TE_EACH_LANE (i)
        sum[i] += clamped(position[i] - static_cast<float>(t - 1), 0, 1) *
                  (values_[t][i] - values_[t - 1][i]);
    }
    return sum;
  }

 private:
  Thresholds::Axis axis_;
  std::vector<Lanes> values_;
};

void limit_load_ratio(Misfit& misfit, const Lanes& level, const Lanes& lowest, BlockFit& fit) {
  // Only thicknesses within their own limits can come under the level, so only they are searched.
  const auto excess = [&](const Lanes& log_ratio) {
    const auto between_limits = [&](const Lanes& share) {
      Lanes thickness;
      TE_EACH_LANE (i)
        thickness[i] = fit.log_lower[i] + share[i] * (fit.log_upper[i] - fit.log_lower[i]);
      return misfit.at_load_ratio(thickness, log_ratio);
    };
    Lanes value = minimise(between_limits, {0, 1, 7, 1}).value;
    TE_EACH_LANE (i) value[i] -= level[i];
    return value;
  };
  Minimum inside;
  TE_EACH_LANE (i) {
    inside.position[i] = lane_log(fit.load_ratio[i]);
    inside.value[i] = lowest[i] - level[i];
  }
  SearchRange range = kLoadRatioRange;
  range.halvings = 4;
  const Scan values = scan(excess, range);
  const Lanes lower = outermost_crossing(excess, range, values, inside, -1);
  const Lanes upper = outermost_crossing(excess, range, values, inside, 1);
  TE_EACH_LANE (i) {
    fit.load_ratio_lower[i] = lesser(lane_exp(lower[i]), fit.load_ratio[i]);
    fit.load_ratio_upper[i] = greater(lane_exp(upper[i]), fit.load_ratio[i]);
  }
}

/// The lowest other minimum of the scan that rises less than `level` above the best; or the best.
/// Nearer than a factor of 1.5 in Te, or with hardly any curvature, a minimum is only a ripple.
template <class Level>
Lanes second_minimum(Misfit& misfit, const SearchRange& range, const Scan& values,
                     const Minimum& best, const Level& level) {
  Lanes chosen = broadcast(-9), lowest = broadcast(1e30);
  for (int point = 1; point + 1 < range.points; ++point) {
    const Lanes allowed = level(broadcast(range.at(point)));
    TE_EACH_LANE (i) {
      const float value = values[point][i];
      const bool better =
          (value < values[point - 1][i]) & (value <= values[point + 1][i]) &
          (square(range.at(point) - best.position[i]) > square(0.405F)) &
          (values[point - 1][i] + values[point + 1][i] - 2 * value > 3e-3F * allowed[i]) &
          (value - best.value[i] < allowed[i]) & (value < lowest[i]);
      chosen[i] = better ? static_cast<float>(point) : chosen[i];
      lowest[i] = better ? value : lowest[i];
    }
  }
  if (*std::max_element(chosen.begin(), chosen.end()) < 0) return best.position;
  Scan beside;
  for (int point = 0; point < range.points; ++point) {
    TE_EACH_LANE (i)
      beside[point][i] =
          square(static_cast<float>(point) - chosen[i]) < 2 ? values[point][i] : 1e29F;
  }
  Lanes found = refine([&](const Lanes& at) { return misfit.at(at); }, range, beside).position;
  TE_EACH_LANE (i) found[i] = chosen[i] < 0 ? best.position[i] : found[i];
  return found;
}

}  // namespace

TE_VECTORISED void set_limits(Misfit& misfit, const SearchRange& range, const Scan& values,
                              const Minimum& best, const Lanes& unit, const Thresholds& thresholds,
                              const Sites& sites, bool seeks_alternative, BlockFit& fit) {
  Lanes log_ratio, factor;
  TE_EACH_LANE (i) log_ratio[i] = lane_log(greater(fit.load_ratio[i], 1e-9F));
  const Lanes usual = Curve(thresholds, &Thresholds::Entry::usual_misfit, log_ratio)(best.position);
  TE_EACH_LANE (i) {
    // Mirrored data repeat the samples beside them: on an edge, half of them.
    const float scale =
        1e-3F + thresholds.scale_per_wavelength * fit.transition_wavelength[i] * sites.map_scale[i];
    factor[i] = greater(unit[i], best.value[i] / usual[i]) * (1 + sites.at_edges(i, 0, scale)) *
                (1 + sites.at_edges(i, 1, scale));
  }

  const Curve below(thresholds, &Thresholds::Entry::below, log_ratio),
      above(thresholds, &Thresholds::Entry::above, log_ratio);
  // A plate too weak to resolve has a high threshold, which must not make it a rival everywhere.
  const Lanes under = below(best.position), over = above(best.position);
  const auto rival_level = [&](const Lanes& at) {
    Lanes level = below(at);
    const Lanes higher = above(at);
    TE_EACH_LANE (i)
      level[i] =
          factor[i] * (at[i] < best.position[i] ? lesser(level[i], greater(under[i], over[i]))
                                                : lesser(higher[i], greater(under[i], over[i])));
    return level;
  };
  const Lanes rival =
      seeks_alternative ? second_minimum(misfit, range, values, best, rival_level) : best.position;

  for (const float way : {-1.0F, 1.0F}) {
    const Curve& threshold = way < 0 ? below : above;
    const Curve reach(thresholds,
                      way < 0 ? &Thresholds::Entry::overshoot : &Thresholds::Entry::undershoot,
                      log_ratio);
    // A plate too weak to resolve has a high threshold, but it never reads as a strong one.
    const auto excess = [&](const Lanes& at, Lanes value) {
      const Lanes rise = threshold(at), furthest = reach(at);
      TE_EACH_LANE (i) {
        const float level = factor[i] * rise[i],
                    distance = lesser(square(at[i] - best.position[i]), square(at[i] - rival[i])) /
                               square(furthest[i]) * unit[i] / factor[i];
        value[i] = greater((value[i] - best.value[i]) / (level + 1e-30F), distance) - 1;
      }
      return value;
    };
    Scan scanned;
    for (int point = 0; point < range.points; ++point)
      scanned[point] = excess(broadcast(range.at(point)), values[point]);
    (way < 0 ? fit.log_lower : fit.log_upper) =
        outermost_crossing([&](const Lanes& at) { return excess(at, misfit.at(at)); }, range,
                           scanned, {best.position, excess(best.position, best.value)}, way);
  }
  TE_EACH_LANE (i) {
    fit.log_alternative[i] = rival[i] == best.position[i] ? static_cast<float>(kNaN) : rival[i];
    // If the gravity lacks the transition of the weakest plate that fits, any weaker one looks the
    // same. The transition goes as Te^¾.
    const float lower = lesser(fit.log_lower[i], rival[i]),
                transition =
                    fit.transition_wavelength[i] * lane_exp(0.75F * (lower - best.position[i]));
    fit.log_lower[i] = transition < sites.shortest[i] ? range.low : lower;
    fit.log_upper[i] = greater(fit.log_upper[i], rival[i]);
  }
  if (!misfit.fits_load_ratio()) return;
  Lanes level = Curve(thresholds, &Thresholds::Entry::load_ratio, log_ratio)(best.position);
  TE_EACH_LANE (i) level[i] = best.value[i] + factor[i] * level[i];
  limit_load_ratio(misfit, level, best.value, fit);
}

}  // namespace te
