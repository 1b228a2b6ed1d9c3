#include "libte/spectral/local_low_pass.hpp"

#include <algorithm>
#include <cmath>

#include "libte/grid/fourier.hpp"

namespace te {

Grid without_shorter_waves(const Grid& grid, const Field& shortest, const Field& map_scale,
                           const Progress& progress) {
  // Uniform filters lie half an octave apart, and each node blends the two round its own cut. The
  // first is no filter at all.
  const GridShape& shape = grid.shape();
  const double first = 1.68 * std::max(shape.dx, shape.dy);
  const Grid levels = generate(shape, [&](int column, int row) {
    return 2 * std::log2(std::max(shortest(column, row) * map_scale(column, row) / first, 1.0));
  });
  const Summary range = summarise(levels);
  const Grid spectrum = cosine_transform(grid);
  Grid sum = combine([](double value, double own) { return value * std::max(1 - own, 0.0); }, grid,
                     levels);
  for (int level = std::max(static_cast<int>(range.minimum), 1); level < range.maximum + 1;
       ++level) {
    progress.report(level / (range.maximum + 1));
    const double cutoff = 2 * kPi / (first * std::exp2(level / 2.0));
    const Grid passed = inverse_cosine_transform(with_gain(spectrum, [&](double k) {
      const double lost = ramp(k / cutoff, 1, 1.4);
      return 1 - lost * lost * (3 - 2 * lost);
    }));
    for (std::size_t n = 0; n < sum.size(); ++n)
      sum[n] += passed[n] * std::max(1 - std::abs(levels[n] - level), 0.0);
  }
  return sum;
}

}  // namespace te
