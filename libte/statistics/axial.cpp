#include "libte/statistics/axial.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"
#include "libte/statistics/distributions.hpp"

namespace te {
namespace {

double independent_pairs(const std::vector<AxisPair>& pairs,
                         const std::function<int(std::size_t, std::size_t)>& distance_class) {
  std::vector<std::array<std::complex<double>, 2>> doubled;
  doubled.reserve(pairs.size());
  for (const AxisPair& pair : pairs)
    doubled.push_back({std::polar(1.0, 2 * pair.first), std::polar(1.0, 2 * pair.second)});
  // Among many sites, a few thousand stand for the rest on one side of each pair.
  const std::size_t stride = 1 + pairs.size() / 3000;
  std::vector<std::array<double, 3>> classes;
  double rows = 0;
  for (std::size_t i = 0; i < pairs.size(); i += stride, ++rows) {
    for (std::size_t j = 0; j < pairs.size(); ++j) {
      if (j == i) continue;
      const auto index = static_cast<std::size_t>(distance_class(i, j));
      classes.resize(std::max(classes.size(), index + 1));
      ++classes[index][0];
      for (const std::size_t field : {0U, 1U})
        classes[index][field + 1] += std::real(doubled[i][field] * std::conj(doubled[j][field]));
    }
  }
  double repeats = 1;
  for (const auto& [count, first, second] : classes)
    repeats += count > 0 ? first * second / count / rows : 0;
  return std::max(static_cast<double>(pairs.size()) / std::max(repeats, 1.0), 1.0);
}

}  // namespace

AxialComparison compare_axes(const std::vector<AxisPair>& pairs,
                             const std::function<int(std::size_t, std::size_t)>& distance_class,
                             double confidence) {
  require(!pairs.empty(), "there are no axes to compare");
  std::complex<double> first_moment, second_moment;
  for (const AxisPair& pair : pairs) {
    first_moment +=
        std::polar(1.0 / static_cast<double>(pairs.size()), 2 * (pair.first - pair.second));
    second_moment +=
        std::polar(1.0 / static_cast<double>(pairs.size()), 4 * (pair.first - pair.second));
  }
  const double n = independent_pairs(pairs, distance_class),
               resultant = std::min(std::abs(first_moment), 1.0), mean = std::arg(first_moment);
  // Zar (2010), eq. 27.4, and Fisher (1993), eqs. 4.21 and 4.22.
  const double p_value = std::min(
      std::exp(std::sqrt(1 + 4 * n + 4 * n * n * (1 - square(resultant))) - 1 - 2 * n), 1.0);
  const double dispersion =
      std::max(1 - std::real(second_moment * std::polar(1.0, -2 * mean)), 0.0) /
      (2 * square(resultant));
  const double sine = std::sqrt(chi_squared_quantile(confidence, 1) * dispersion / n);
  return {mean / 2, sine < 1 && p_value < 1 - confidence ? std::asin(sine) / 2 : kPi / 2, resultant,
          n, p_value};
}

}  // namespace te
