#include "libte/synthetic/fractal.hpp"

#include <numeric>
#include <vector>

#include "libte/core/require.hpp"

namespace te {

PeriodicSpectrum white_spectrum(const GridShape& shape, const RandomKey& key) {
  PeriodicSpectrum spectrum(shape);
  parallel_for((shape.rows + 1) / 2, [&](int y) {
    const RandomKey north = key[y], south = key[-y];
    for (int x = y == 0 ? 1 : 0; 2 * x < shape.columns; ++x) {
      spectrum(x, y) = north[x].gaussian();
      if (y > 0)
        spectrum(x, shape.rows - y) = x == 0 ? std::conj(spectrum(x, y)) : south[x].gaussian();
    }
  });
  return spectrum;
}

PeriodicSpectrum fractal_spectrum(const GridShape& shape, double dimension, const RandomKey& key,
                                  bool exact_variance) {
  require(dimension >= 2 && dimension <= 3,
          "a surface's fractal dimension lies from 2 to 3, not at {:g}", dimension);
  PeriodicSpectrum spectrum = white_spectrum(shape, key);
  const double longest = std::max(shape.width(), shape.height());
  std::vector<double> variances((shape.rows + 1) / 2);
  parallel_for(static_cast<int>(variances.size()), [&](int y) {
    for (int x = y == 0 ? 1 : 0; 2 * x < shape.columns; ++x) {
      const double amplitude =
          std::pow(square(x * longest / shape.width()) + square(y * longest / shape.height()),
                   dimension / 2 - 2);
      const Complex value = spectrum(x, y) *= amplitude;
      variances[y] += 2 * (exact_variance ? std::norm(value) : square(amplitude));
      if (y == 0) continue;
      const Complex opposite = spectrum(x, shape.rows - y) *= amplitude;
      if (x > 0) variances[y] += 2 * (exact_variance ? std::norm(opposite) : square(amplitude));
    }
  });
  const double factor = 1 / std::sqrt(std::accumulate(variances.begin(), variances.end(), 0.0));
  return spectrum.times([&](double, double) { return factor; });
}

}  // namespace te
