// The maximum-entropy spectrum of two fields on a plane (Burg 1975; Lowry & Smith 1994).
//
// Of all the spectral matrices S(k) whose auto- and cross-correlations equal the data's at some
// lags, it is the one with the greatest ∫ ln det S. Its inverse is then a sum of sinusoids at those
// lags, as an autoregressive field's is. Two dimensions have no recursion like Burg's, but the
// amplitudes minimise a convex function, and so Newton's method finds them.
#pragma once

#include "libte/grid/fft.hpp"
#include "libte/grid/grid.hpp"

namespace te {

struct SpectralMatrix {
  double gravity = 0;
  double topography = 0;
  /// Gravity times the topography's conjugate.
  Complex cross;
};

/// Harmonics in the order of a Fourier transform, over the whole plane.
using SpectralPlane = BasicGrid<SpectralMatrix>;

struct EntropySpectrum {
  SpectralPlane density;
  /// If not, the density is the last iterate. Fields that are flat, or copies of each other, have
  /// no such spectrum.
  bool has_converged;
};

/// Keeps the periodogram's correlations out to `reach` of its period, along any direction. That
/// must be under a half.
EntropySpectrum maximum_entropy(const SpectralPlane& periodogram, double reach);

}  // namespace te
