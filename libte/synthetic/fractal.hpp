#pragma once

#include "libte/grid/fourier.hpp"
#include "libte/statistics/random.hpp"

namespace te {

/// Gaussian coefficients with a mean power of 1, but for the mean and the Nyquist wavenumbers.
PeriodicSpectrum white_spectrum(const GridShape& shape, const RandomKey& key);

/// A Gaussian random surface whose power falls as k^−(8 − 2·dimension) (Peitgen & Saupe 1988), with
/// zero mean. Its variance is 1: exactly if `exact_variance`, and otherwise on average.
///
/// A few long waves hold most of the variance. Making it exact, as the papers do, therefore scales
/// all the shorter waves by a random factor, and the ratio of two such loads with them.
PeriodicSpectrum fractal_spectrum(const GridShape& shape, double dimension, const RandomKey& key,
                                  bool exact_variance);

}  // namespace te
