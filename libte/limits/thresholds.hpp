#pragma once

#include <vector>

namespace te {

/// How far the misfit at the true plate may lie above its minimum, by the true Te and f, and
/// by the crust.
struct Thresholds {
  struct Entry {
    /// For a true Te below the estimate, and above it.
    float below;
    float above;
    /// For the true f, with Te fitted.
    float load_ratio;
    /// The minimum itself, which nine plates in ten stay under. A larger one widens the limits.
    float usual_misfit;
    /// How far, in ln Te, all but the rarest estimates lie above the truth, and below it.
    float overshoot = 100;
    float undershoot = 100;
  };

  /// Entries lie evenly in ln(Te / km) and in ln f. Beyond the ends they stay the same.
  struct Axis {
    float first = 0;
    float step = 1;
    int count = 1;

    float at(int index) const { return first + step * static_cast<float>(index); }
  };

  /// The papers' Δχ², for any plate.
  static Thresholds of_chi_squared(double confidence);

  Axis thickness;
  Axis ratio;
  /// Of the depth in m of each crust of crust_ladder.hpp that has entries, from the shallowest.
  std::vector<float> log_mohos{0};
  /// By crust, then by thickness, then by ratio.
  std::vector<Entry> entries;
  /// A wavelet's scale over its wavelength, to widen the limits near an edge; or 0.
  float scale_per_wavelength = 0;
  /// The same for a moving window, as a length on the map.
  float window_reach = 0;

  /// For a method whose limits are quantiles. It has no entries.
  struct OfPosterior {
    /// That the spectra are averaged over, on the map.
    double area = 0;
    /// The shares of the posterior that lie beyond the limits.
    float lower_tail = 0.025F;
    float upper_tail = 0.025F;
    /// Of the misfit, if the model is true. Its variance is over its mean squared, and times the
    /// degrees of freedom.
    float mean_misfit = 1;
    float misfit_variance = 2;
  };
  OfPosterior posterior;
};

}  // namespace te
