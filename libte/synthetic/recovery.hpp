#pragma once

#include "libte/inversion/estimate.hpp"
#include "libte/synthetic/synthesize.hpp"

namespace te {

/// How well an estimate recovers a Te model, at each of the estimate's cells, over many plates.
struct Recovery {
  int step_x = 1;
  int step_y = 1;
  Grid truth;
  Grid mean;
  /// Standard deviation from plate to plate.
  Grid spread;
  Grid rms_error;
  /// The share of plates whose limits held the truth.
  Grid coverage;
  /// Means of the limits, of f (not F) and of the coherency noise.
  Grid lower;
  Grid upper;
  Grid load_ratio;
  Grid noise;
  /// The share of plates with an open limit, or a transition outside the band.
  Grid unseen;
};

/// The survey that an observer of a synthetic plate would have, knowing its crust.
Survey survey_of(SyntheticPlate plate, const PlateRecipe& recipe);

/// Inverts `plates` plates, with the recipe's seed and those that follow it. With `models_water`,
/// the nodes of a flooded plate get the water of their setting.
Recovery recover(const PlateRecipe& recipe, const EstimateSettings& settings, int plates,
                 bool models_water = true, const Progress& progress = {});

/// The wavelet coherence |Γ|² that the two initial loads have by chance, averaged over the plates,
/// their nodes and the scales (Kirby & Swain 2008, §4.1.2).
double chance_load_coherence(const PlateRecipe& recipe, const EstimateSettings& settings,
                             int plates, const Progress& progress = {});

}  // namespace te
