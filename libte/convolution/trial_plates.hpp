// What uniform plates leave under the observed relief and a known internal load.
//
// With the relief's mass M and the load B, the deflection w obeys
//
//     D·∇⁴w + (ρm − ρ₁)·g·w = −g·(M + B)
//
// since rock of the top layer's density ρ₁ fills whatever has sunk below the relief. So w is
// Airy's, filtered by 1/(1 + (k·ℓ)⁴), where ℓ⁴ = D/((ρm − ρ₁)·g). Gravity is of the first order in
// w, and takes the same filter.
#pragma once

#include <vector>

#include "libte/convolution/convolution.hpp"

namespace te {

/// ln ℓ on the map, for a plate of this thickness at a node.
double log_flexural_length(const Survey& survey, double thickness, int column, int row);

struct TrialPlates {
  /// In ln ℓ. It is a sixth of an octave in Te.
  static constexpr double kStep = 0.0866;

  /// What is observed, less all that does not depend on the plate.
  Grid target;
  /// What a plate of no strength makes of it.
  Grid airy;
  /// The greatest wavenumber that those hold.
  double highest;
  /// ln ℓ of the first plate.
  double first;
  /// What each plate makes of the target.
  std::vector<FloatGrid> predictions;
};

/// `observed` is the Bouguer gravity, or the Moho's height if one is known. It has no holes,
/// and has lost what is shorter than `shortest`. The plates span the bounds at every node.
TrialPlates bend_trial_plates(const Survey& survey, const Grid& observed,
                              const KnownStructure& known, const Field& shortest,
                              const FitSettings& settings, const Progress& progress);

}  // namespace te
