#include "libte/synthetic/fractal.hpp"

#include <numeric>
#include <vector>

#include "libte/core/require.hpp"

namespace te {

PeriodicSpectrum fractal_spectrum(const GridShape& shape, double dimension, const RandomKey& key,
                                  bool exact_variance) {
  require(dimension >= 2 && dimension <= 3,
          "a surface's fractal dimension lies from 2 to 3, not at {:g}", dimension);
  PeriodicSpectrum spectrum(shape);
  const int highest_x = (shape.columns - 1) / 2, highest_y = (shape.rows - 1) / 2;
  const double longest = std::max(shape.width(), shape.height());
  std::vector<double> variances(highest_y + 1);
  parallel_for(highest_y + 1, [&](int y) {
    const RandomKey north = key[y], south = key[-y];
    for (int x = y == 0 ? 1 : 0; x <= highest_x; ++x) {
      const double amplitude =
          std::pow(square(x * longest / shape.width()) + square(y * longest / shape.height()),
                   dimension / 2 - 2);
      const Complex value = spectrum(x, y) = amplitude * north[x].gaussian();
      variances[y] += 2 * (exact_variance ? std::norm(value) : square(amplitude));
      if (y == 0) continue;
      const Complex opposite = spectrum(x, shape.rows - y) =
          x == 0 ? std::conj(value) : amplitude * south[x].gaussian();
      if (x > 0) variances[y] += 2 * (exact_variance ? std::norm(opposite) : square(amplitude));
    }
  });
  const double factor = 1 / std::sqrt(std::accumulate(variances.begin(), variances.end(), 0.0));
  return spectrum.times([&](double, double) { return factor; });
}

}  // namespace te
