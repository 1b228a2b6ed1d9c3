#pragma once

#include <functional>
#include <vector>

#include "libte/grid/grid.hpp"

namespace te {

/// A kernel of wavenumber and depth, expanded as Σ cₙ(k)·Tₙ(depth) in Chebyshev polynomials.
///
/// Parker (1972) expands exp(−k·depth) in powers of the relief, whose terms grow large and cancel
/// when k·relief is large. The Chebyshev terms are bounded by the kernel itself, so this series
/// converges on any relief and loses no digits.
class DepthSeries {
 public:
  /// Keeps the terms larger than `tolerance` at any wavenumber of the grid.
  DepthSeries(const std::function<double(double wavenumber, double depth)>& kernel,
              const GridShape& shape, double shallowest, double deepest, double tolerance);

  int terms() const { return static_cast<int>(coefficients_.size()); }
  double coefficient(int term, double wavenumber) const;
  double polynomial(int term, double depth) const;

 private:
  double middle_;
  double half_range_;
  double largest_wavenumber_;
  std::vector<std::vector<double>> coefficients_;  ///< by term, then by √wavenumber
};

}  // namespace te
