#pragma once

#include <cmath>

#include "libte/grid/fourier.hpp"
#include "libte/statistics/random.hpp"

namespace te {

/// The isotropic Matérn spectrum, as Simons & Olhede (2013) write it. It is flat at long
/// wavelengths, and falls as k^−(2ν + 2) at short ones.
struct Matern {
  /// Its integral over the plane of wavenumbers is 1.
  double density(double wavenumber) const {
    return kPi * square(range) / 4 *
           std::pow(1 + square(kPi * range * wavenumber) / (4 * smoothness), -smoothness - 1);
  }

  /// ν
  double smoothness;
  /// ρ, in m. The correlation falls to about a third over π times this.
  double range;
};

/// A periodic Gaussian field of that spectrum, with zero mean.
PeriodicSpectrum matern_spectrum(const GridShape& shape, const Matern& matern,
                                 const RandomKey& key);

}  // namespace te
