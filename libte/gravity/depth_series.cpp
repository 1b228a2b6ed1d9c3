#include "libte/gravity/depth_series.hpp"

#include <algorithm>
#include <cmath>

#include "libte/grid/fourier.hpp"

namespace te {
namespace {

constexpr int kMostTerms = 128;
constexpr int kIntervals = 1024;

}  // namespace

DepthSeries::DepthSeries(const std::function<double(double, double)>& kernel,
                         const GridShape& shape, double shallowest, double deepest,
                         double tolerance)
    : middle_((shallowest + deepest) / 2),
      half_range_(std::max((deepest - shallowest) / 2, 1e-3)),
      largest_wavenumber_(cosine_wavenumber(shape, shape.columns, shape.rows)),
      coefficients_(kMostTerms, std::vector<double>(kIntervals + 2)) {
  // The coefficients are the cosine transform of the kernel at the Chebyshev nodes.
  const LineFft cosine(LineFft::Kind::cosine, kMostTerms);
  std::vector<double> depths(kMostTerms);
  for (int j = 0; j < kMostTerms; ++j)
    depths[j] = middle_ + half_range_ * std::cos(kPi * (j + 0.5) / kMostTerms);
  AlignedVector<double> samples(kMostTerms), terms(kMostTerms);
  int needed = 1;
  for (int i = 0; i <= kIntervals + 1; ++i) {
    const double wavenumber = largest_wavenumber_ * square(static_cast<double>(i) / kIntervals);
    for (int j = 0; j < kMostTerms; ++j) samples[j] = kernel(wavenumber, depths[j]);
    cosine(samples.data(), terms.data());
    for (int n = 0; n < kMostTerms; ++n) {
      coefficients_[n][i] = terms[n] / (n == 0 ? 2 * kMostTerms : kMostTerms);
      if (std::abs(coefficients_[n][i]) > tolerance) needed = std::max(needed, n + 1);
    }
  }
  coefficients_.resize(needed);
}

double DepthSeries::coefficient(int term, double wavenumber) const {
  const double position = kIntervals * std::sqrt(wavenumber / largest_wavenumber_);
  const int index = static_cast<int>(position);
  const std::vector<double>& table = coefficients_[term];
  return table[index] + (position - index) * (table[index + 1] - table[index]);
}

double DepthSeries::polynomial(int term, double depth) const {
  const double u = (depth - middle_) / half_range_;
  double previous = u, current = 1;  // T₋₁ and T₀
  for (int n = 0; n < term; ++n) {
    const double next = 2 * u * current - previous;
    previous = current;
    current = next;
  }
  return current;
}

}  // namespace te
