#pragma once

// The deflection w of a periodic thin plate under a load L (Kirby & Swain 2008, appendix A):
//
//   ∂²Mx/∂x² + 2·∂²Mxy/∂x∂y + ∂²My/∂y² + Δρ·g·w = −g·L
//   Mx = Dx·wxx + ν·Dxy·wyy,   My = Dy·wyy + ν·Dxy·wxx,   Mxy = (1 − ν)·Dxy·wxy,   Dxy = √(Dx·Dy)
//
// With Dx = Dy this is eq. 8 of Kirby (2014). Derivatives are spectral, so a uniform plate gives
// the Fourier solution. The operator is symmetric and positive, so conjugate gradients converge.

#include "libte/grid/field.hpp"
#include "libte/grid/fourier.hpp"
#include "libte/plate/plate.hpp"

namespace te {

struct FlexingPlate {
  /// Along the plate's x and y axes, m.
  Field thickness_x;
  Field thickness_y;
  /// Of the x axis, in radians anticlockwise from east.
  double angle = 0;
  Elasticity elasticity;
  /// Δρ: the density of what the deflection displaces.
  double buoyancy = 3300;
  /// Multiplies that, node by node. It should stay near 1.
  Field foundation = 1.0;
};

struct SolverLimits {
  double tolerance = 1e-7;  ///< of the residual, relative to the load
  int iterations = 3000;
  /// It also stops when the error's energy, over the solution's, seems under the square of this.
  /// Where Te jumps, that comes long before the residual is small.
  double energy_tolerance = 0;
};

/// Divides by the plate's response if it is uniform, and otherwise calls solve_flexure.
PeriodicSpectrum deflection(const FlexingPlate& plate, const PeriodicSpectrum& load,
                            const Progress& progress = {}, const SolverLimits& limits = {});

/// Throws InputError if the solution does not converge within the limits.
PeriodicSpectrum solve_flexure(const FlexingPlate& plate, const PeriodicSpectrum& load,
                               const SolverLimits& limits = {}, const Progress& progress = {});

}  // namespace te
