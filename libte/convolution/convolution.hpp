// Te by forward modelling in moving windows (Watts 1978; Braitenberg et al. 2002).
//
// Uniform trial plates are bent under the known loads. Each window takes the one whose gravity, or
// Moho, differs least from the observed, once a plane is taken out of the difference.
#pragma once

#include "libte/inversion/estimate.hpp"

namespace te {

struct ConvolutionSettings {
  /// The side of a window, on the map.
  double window = 600e3;
  /// Between estimates; by default an eighth of that.
  std::optional<double> step;
  /// Only its band, its bounds and its confidence count.
  FitSettings fit;
};

/// What is known beside the survey, on its grid.
struct KnownStructure {
  /// kg/m², at the crust's load depth. If that is the Moho, the load is relief on it.
  Field internal_load;
  /// Below sea level, with NaN for no data. If it is given, it is fitted and the gravity is not.
  Grid moho_depth;
};

/// Above this f, the unknown loads are flagged. They then take over a third off Te.
inline constexpr double kMostUnknownLoad = 0.4;

/// The misfit is the RMS residual, in m/s² or m. The load ratio is that of the unknown load which
/// would leave that residual. There is no noise. Throws InputError for data or settings that can
/// give no estimate.
TeMap fit_by_convolution(Survey survey, const KnownStructure& known,
                         const ConvolutionSettings& settings, const Progress& progress = {});

}  // namespace te
