// How a fit would scatter if its own model were true.
//
// The taper and the outline make neighbouring harmonics share their data, so Fisher's information
// overstates what is known. The score's true covariance J is sampled from Gaussian fields, and the
// estimate's is then F⁻¹·J·F⁻¹. The random numbers are fixed, so a result is repeatable.
#pragma once

#include "libte/whittle/blurred_likelihood.hpp"

namespace te {

/// The annulus of each harmonic, from 0. They are about half an octave wide, and none is empty.
std::vector<int> annuli_of(const TaperedArea& area);

struct WhittleScatter {
  /// Where the fit is poorer than 19 in 20 of the model's own, it has grown in proportion.
  Whittle::Square covariance;
  /// The variance of r over what the information alone gives.
  double correlation_inflation;
  /// The chance of residuals whose means in those annuli are so large.
  double p_value;
};

WhittleScatter sample_scatter(const TaperedArea& area, const BlurredLikelihood& likelihood,
                              const BlurredLikelihood::Peak& peak, const Progress& progress);

}  // namespace te
