// A smooth surface through scattered values. Places are in cells, with the first node at (0, 0).
#pragma once

#include <vector>

#include "libte/core/progress.hpp"
#include "libte/grid/grid.hpp"

namespace te {

struct Sample {
  double x;
  double y;
  double value;
};

/// For each cell that has samples, the median of their x, of their y and of their values. Samples
/// outside the grid are left out.
std::vector<Sample> block_medians(std::vector<Sample> samples, const GridShape& shape);

/// Minimum curvature in tension (Smith & Wessel 1990), about the samples' least-squares plane.
/// `tension` runs from 0, for a thin plate, to 1, for a membrane. Throws InputError if the samples
/// lie on one line.
Grid minimum_curvature(const std::vector<Sample>& blocks, const GridShape& shape, double tension,
                       const Progress& progress = {});

/// The biquadratic through the nine nodes nearest a place.
double surface_at(const Grid& surface, double x, double y);

/// What the surface misses blocks by, when a tenth of them at a time is left out. It stops once
/// 10,000 are tested.
std::vector<double> cross_validate(const std::vector<Sample>& blocks, const GridShape& shape,
                                   double tension, const Progress& progress = {});

}  // namespace te
