#pragma once

#include <optional>

#include "libte/core/progress.hpp"
#include "libte/inversion/survey.hpp"

namespace te {

struct InitialLoads {
  /// kg/m², within the band.
  Grid surface;
  Grid internal;
  /// The Bouguer disturbance less what the plate's admittance makes of the topography, m/s².
  Grid isostatic_anomaly;
};

struct LoadBand {
  /// Finding the internal load continues gravity downwards, so no wavelength is taken that would
  /// grow more than 55 times.
  double min_wavelength = 0;
  /// Both loads leave the same signal where the plate floats them, so by default the band ends at
  /// 2.5 times the transition wavelength.
  std::optional<double> max_wavelength;
};

/// Deconvolves the loads of a plate (Forsyth 1985). Where Te varies, each node takes the solution
/// for a uniform plate of its own Te; the crust is the survey's mean. `load_ratio` is the f of the
/// isostatic anomaly's admittance.
InitialLoads initial_loads(const Survey& survey, const Field& thickness, double load_ratio,
                           const LoadBand& band, const Progress& progress = {});

}  // namespace te
