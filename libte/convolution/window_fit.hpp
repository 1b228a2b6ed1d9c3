#pragma once

#include "libte/convolution/trial_plates.hpp"
#include "libte/grid/holes.hpp"
#include "libte/grid/operations.hpp"

namespace te {

/// The best trial plate in one window. Plates are given as ln ℓ.
struct WindowFit {
  double best;
  /// They allow for a residual that is unrelated to the loads, whatever its spectrum. They are
  /// infinite where no plate is ruled out.
  double lower;
  double upper;
  double rms_residual;
  /// f: the internal load that would leave the residual, over the known loads.
  double load_ratio;
};

/// Searches from `least` to `most`, over the nodes that have data. All is NaN if they are too few.
WindowFit fit_window(const TrialPlates& plates, const Coverage& coverage, const NodeBox& box,
                     double least, double most, double confidence);

}  // namespace te
