#include "libte/synthetic/patterns.hpp"

#include <algorithm>
#include <cmath>

#include "libte/synthetic/fractal.hpp"

namespace te {
namespace {

constexpr double kSide = 5120;  // km

/// From 1 at or below 0 to 0 at or above 1, with no corner.
double ramp(double position) { return (1 + std::cos(kPi * std::clamp(position, 0.0, 1.0))) / 2; }

/// How far down its flank a point lies. The contours are ellipses with axes that grow evenly.
double plateau(double x, double y, double half_x, double half_y, double flank) {
  double low = 0, high = 1;
  const auto outside = [&](double t) {
    return square(x / (half_x + t * flank)) + square(y / (half_y + t * flank)) > 1;
  };
  if (!outside(low)) return 1;
  if (outside(high)) return 0;
  for (int halving = 0; halving < 30; ++halving)
    (outside((low + high) / 2) ? low : high) = (low + high) / 2;
  return ramp(low);
}

Grid unit_fractal(const GridShape& shape, std::uint64_t seed) {
  const Grid surface = fractal_spectrum(shape, 2, RandomKey(seed)[-1], true).to_grid();
  const Summary range = summarise(surface);
  return combine(
      [&](double value) { return (value - range.minimum) / (range.maximum - range.minimum); },
      surface);
}

}  // namespace

PatternMap make_pattern(Pattern pattern, const GridShape& shape, std::uint64_t seed) {
  const auto in_km = [&](const auto& thickness) {
    return generate(shape, [&](int column, int row) {
      return kKm * thickness((column + 0.5) * kSide / shape.columns,
                             (row + 0.5) * kSide / shape.rows, column, row);
    });
  };
  const auto classified = [&](const Grid& thickness, const std::vector<double>& breaks,
                              const std::vector<std::string>& names) {
    return PatternMap{thickness,
                      generate<int>(shape,
                                    [&](int column, int row) {
                                      return std::upper_bound(breaks.begin(), breaks.end(),
                                                              thickness(column, row) / kKm) -
                                             breaks.begin();
                                    }),
                      names};
  };
  switch (pattern) {
    case Pattern::ellipse:
    case Pattern::edge_ellipse:
      return classified(in_km([&](double x, double y, int, int) {
                          if (pattern == Pattern::ellipse)
                            return 20 + 90 * plateau(x - kSide / 2, y - kSide / 2, 1200, 600, 600);
                          return 20 + 90 * std::max(plateau(x - 600, y - kSide / 2, 1200, 600, 600),
                                                    plateau(x - 3600, y - 1100, 300, 300, 100));
                        }),
                        {20.001, 109.999}, {"Plain", "Margin", "Craton"});
    case Pattern::chirp:
      return classified(in_km([](double x, double, int, int) {
                          const double rate = std::log(1500.0 / 100) / kSide;
                          return 35 + 25 * std::sin(2 * kPi * std::expm1(rate * x) / (1500 * rate));
                        }),
                        {35}, {"Weak belt", "Strong belt"});
    case Pattern::fault: {
      const Grid rough = unit_fractal(shape, seed);
      return {in_km([&](double x, double, int column, int row) {
                return 10 + 40 * rough(column, row) + 60 * ramp((kSide / 2 + 50 - x) / 100);
              }),
              generate<int>(shape,
                            [&](int column, int) { return 2 * column >= shape.columns ? 1 : 0; }),
              {"West block", "East block"}};
    }
    case Pattern::fractal:
      break;
  }
  const Grid rough = unit_fractal(shape, seed);
  return classified(
      in_km([&](double, double, int column, int row) { return 10 + 100 * rough(column, row); }),
      {45, 75}, {"Weak", "Intermediate", "Strong"});
}

}  // namespace te
