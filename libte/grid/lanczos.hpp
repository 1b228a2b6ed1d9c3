#pragma once

#include "libte/core/progress.hpp"
#include "libte/grid/grid.hpp"

namespace te {

/// Lobes on each side of the Lanczos kernel that all resampling uses.
inline constexpr int kLanczosLobes = 4;

/// The kernel's unit, in output spacings, when a finer grid is sampled. Stretching it puts the
/// filter's flank below the output's Nyquist wavenumber: the gain is under 0.01 from 1.1 times
/// that.
inline constexpr double kAntiAliasStretch = 1.2;

/// sinc(x)·sinc(x / lobes), from a table.
double lanczos(double x);

/// Low-passes a grid without holes and keeps one value for each cell of factor × factor nodes.
Grid decimate(const Grid& grid, int factor, const Progress& progress = {});

}  // namespace te
