#pragma once

// One-dimensional searches for a block of nodes in step. Brent's method takes its own path at each
// node, so it cannot be vectorised; it also needs a bracket with one minimum, which misfit curves
// do not offer. These scan the whole range and then halve the step round the lowest point.

#include <array>

#include "libte/core/lanes.hpp"

namespace te {

inline constexpr int kMostScanPoints = 32;

struct SearchRange {
  float low;
  float high;
  int points;
  int halvings;

  float step() const { return (high - low) / static_cast<float>(points - 1); }
  float at(int point) const { return low + step() * static_cast<float>(point); }
};

struct Minimum {
  Lanes position;
  Lanes value;
};

using Scan = std::array<Lanes, kMostScanPoints>;

template <class Function>
Scan scan(const Function& function, const SearchRange& range) {
  Scan values;
  for (int point = 0; point < range.points; ++point)
    values[point] = function(broadcast(range.at(point)));
  return values;
}

/// The minimum of `function` next to the lowest point of its scan.
template <class Function>
Minimum refine(const Function& function, const SearchRange& range, const Scan& values) {
  constexpr float kOutside = 1e30F;
  const Lanes outside = broadcast(kOutside);
  Minimum best{broadcast(range.low), values[0]};
  Lanes left = outside, right = values[1];
  for (int point = 1; point < range.points; ++point) {
    const Lanes& next = point + 1 < range.points ? values[point + 1] : outside;
    const float position = range.at(point);
    TE_EACH_LANE (i) {
      const bool lower = values[point][i] < best.value[i];
      best.position[i] = lower ? position : best.position[i];
      left[i] = lower ? values[point - 1][i] : left[i];
      right[i] = lower ? next[i] : right[i];
      best.value[i] = lesser(values[point][i], best.value[i]);
    }
  }

  float step = range.step();
  Lanes below, above;
  for (int halving = 0; halving < range.halvings; ++halving) {
    step /= 2;
    TE_EACH_LANE (i) {
      below[i] = greater(best.position[i] - step, range.low);
      above[i] = lesser(best.position[i] + step, range.high);
    }
    const Lanes at_below = function(below), at_above = function(above);
    TE_EACH_LANE (i) {
      const float centre = best.value[i], far_left = left[i], far_right = right[i];
      const float lower = best.position[i] - range.low > step / 2 ? at_below[i] : kOutside;
      const float upper = range.high - best.position[i] > step / 2 ? at_above[i] : kOutside;
      const float lowest = lesser(centre, lesser(lower, upper));
      const float move = lowest == centre ? 0.0F : (lowest == lower ? -1.0F : 1.0F);
      left[i] = move < 0 ? far_left : (move > 0 ? centre : lower);
      right[i] = move < 0 ? centre : (move > 0 ? far_right : upper);
      best.position[i] += move * step;
      best.value[i] = lowest;
    }
  }

  Lanes vertex;
  TE_EACH_LANE (i) {
    const float offset =
        (left[i] - right[i]) / (2 * (left[i] + right[i] - 2 * best.value[i]) + 1e-30F);
    vertex[i] =
        best.position[i] + (left[i] + right[i] < kOutside ? step * clamped(offset, -1, 1) : 0.0F);
  }
  const Lanes at_vertex = function(vertex);
  TE_EACH_LANE (i) {
    best.position[i] = at_vertex[i] < best.value[i] ? vertex[i] : best.position[i];
    best.value[i] = lesser(at_vertex[i], best.value[i]);
  }
  return best;
}

template <class Function>
Minimum minimise(const Function& function, const SearchRange& range) {
  return refine(function, range, scan(function, range));
}

/// Where `excess` rises through zero for the last time between the minimum and one end of the
/// range (`way` is −1 or 1), or that end if it never does. `scanned` is excess at the scan's
/// points.
template <class Function>
Lanes outermost_crossing(const Function& excess, const SearchRange& range, const Scan& scanned,
                         const Minimum& inside, float way) {
  Lanes inner = inside.position, at_inner = inside.value;
  const float end = way > 0 ? range.high : range.low;
  Lanes outer = broadcast(end), at_outer = broadcast(-1);
  for (int n = 0; n < range.points; ++n) {
    const int point = way > 0 ? n : range.points - 1 - n;
    const float position = range.at(point);
    TE_EACH_LANE (i) {
      const float value = scanned[point][i];
      const bool beyond = way * (position - inner[i]) > 0;
      const bool accepted = beyond & (value <= 0);
      const bool first_rejected = beyond & (value > 0) & (at_outer[i] <= 0);
      outer[i] = first_rejected ? position : outer[i];
      at_outer[i] = first_rejected ? value : (accepted ? -1.0F : at_outer[i]);
      inner[i] = accepted ? position : inner[i];
      at_inner[i] = accepted ? value : at_inner[i];
    }
  }
  const Lanes closed = at_outer;
  Lanes middle;
  for (int halving = 0; halving < range.halvings; ++halving) {
    TE_EACH_LANE (i) middle[i] = (inner[i] + outer[i]) / 2;
    const Lanes value = excess(middle);
    TE_EACH_LANE (i) {
      const bool accepted = value[i] <= 0;
      inner[i] = accepted ? middle[i] : inner[i];
      at_inner[i] = accepted ? value[i] : at_inner[i];
      outer[i] = accepted ? outer[i] : middle[i];
      at_outer[i] = accepted ? at_outer[i] : value[i];
    }
  }
  TE_EACH_LANE (i) {
    const float share = clamped(-at_inner[i] / (at_outer[i] - at_inner[i] + 1e-30F), 0, 1);
    middle[i] = closed[i] > 0 ? inner[i] + share * (outer[i] - inner[i]) : end;
  }
  return middle;
}

}  // namespace te
