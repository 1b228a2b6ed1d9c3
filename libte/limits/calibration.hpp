// Limits that hold the truth as often as they claim, by Neyman's construction.
//
// Neighbouring scales and directions share their data, and some estimates are biased, so the rise
// in misfit from the best plate to the true one is not χ². Here it is sampled instead: the wavelet
// coefficients of a node, with their true correlations, or else whole windows, are simulated on
// plates of known Te and f, and fitted as the data are. The random numbers are fixed, so a map is
// repeatable.
#pragma once

#include <functional>

#include "libte/limits/simulated_spectra.hpp"
#include "libte/limits/simulated_windows.hpp"
#include "libte/limits/thresholds.hpp"
#include "libte/methods/observed_curves.hpp"

namespace te {

/// The fits of a block of simulated nodes. Misfits are in their own unit.
struct Trials {
  /// From the best plate to the true one. Negative if the truth is below the estimate.
  Lanes rise;
  /// To the best plate that has the true f.
  Lanes ratio_rise;
  Lanes lowest;
  /// In ln Te.
  Lanes error;
  /// The ln f by which the limits would look their thresholds up. Only windows set it.
  Lanes log_ratio;
};

/// Fits a block whose true ln(Te / km) and ln f are given. Several threads call it at once.
using TrialFitter =
    std::function<void(const ObservedCurves&, float log_thickness, float log_ratio, Trials&)>;

Thresholds sample_thresholds(const SimulatedNode& node, const SimulatedLoads& loads,
                             const TrialFitter& fit, const Progress& progress);
Thresholds sample_thresholds(const SimulatedWindows& windows, const SimulatedLoads& loads,
                             const TrialFitter& fit, const Progress& progress);

}  // namespace te
