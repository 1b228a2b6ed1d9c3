// Statistics of axes: directions that mean the same after half a turn. Angles are radians.
#pragma once

#include <functional>
#include <vector>

namespace te {

struct AxisPair {
  double first;
  double second;
};

struct AxialComparison {
  /// The mean of first − second, from −π/2 to π/2, and half the width of its interval. That is
  /// π/2 where the differences have no mean to speak of.
  double mean_difference;
  double half_interval;
  /// The mean resultant length of the doubled differences: 0 for no relation, 1 for a fixed angle.
  double resultant;
  double independent_pairs;
  /// Rayleigh's test that the differences are uniform, for that many pairs.
  double p_value;
};

/// `distance_class(i, j)` groups pairs of sites by how far apart they are, from 0 up.
///
/// Neighbouring sites repeat each other, so the number of independent pairs is n² / Σᵢⱼ ρ₁·ρ₂,
/// where each ρ is a field's own correlation in the class of i and j (Clifford, Richardson & Hémon
/// 1989). The correlations are about zero, not the mean: two fields that are each uniform count as
/// one pair.
AxialComparison compare_axes(const std::vector<AxisPair>& pairs,
                             const std::function<int(std::size_t, std::size_t)>& distance_class,
                             double confidence);

}  // namespace te
