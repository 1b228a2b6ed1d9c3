
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "libte/gravity/normal_gravity.hpp"
#include "libte/gravity/sediments.hpp"
#include "libte/statistics/axial.hpp"
#include "libte/statistics/random.hpp"
#include "support.hpp"

namespace te {
namespace {

/// The downward attraction, for unit density, of a prism whose faces are given from the observer
/// (Nagy, Papp & Benedek 2000).
double prism(std::array<double, 2> x, std::array<double, 2> y, std::array<double, 2> z) {
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const double a = x[corner % 2], b = y[corner / 2 % 2], c = z[corner / 4],
                 r = std::sqrt(a * a + b * b + c * c);
    const double term =
        a * std::log(b + r) + b * std::log(a + r) - (c == 0 ? 0 : c * std::atan(a * b / (c * r)));
    sum += (corner % 2 + corner / 2 % 2 + corner / 4) % 2 == 1 ? term : -term;
  }
  return kNewton * sum;
}

/// A 3.5 km volcano beside a 4 km trench, at 2 km spacing.
Grid volcano_and_trench() {
  return generate({96, 96, 2e3, 2e3}, [](int i, int j) {
    return 3500 * std::exp(-(square(i - 40) + square(j - 48)) / 18.0) -
           4000 * std::exp(-square(i - 56) / 18.0 - square(j - 48) / 200.0);
  });
}

/// Matter under one node, between two heights.
struct Piece {
  double low, high, density;
};

/// In mGal, at 200 places: the sum of the prisms that `pieces` gives for each node, less `reduced`.
template <class Pieces>
Grid prisms_less(const Grid& reduced, const Grid& elevation, std::optional<double> height,
                 const Pieces& pieces) {
  return generate({20, 10}, [&](int column, int row) {
    const int at_x = 28 + 2 * column, at_y = 39 + 2 * row;
    const double observer = height.value_or(std::max(elevation(at_x, at_y), 0.0));
    double sum = 0;
    for (int j = 0; j < 96; ++j) {
      for (int i = 0; i < 96; ++i) {
        for (const Piece& piece : pieces(i, j)) {
          if (piece.high - piece.low < 0.01) continue;
          sum += piece.density * prism({2e3 * (i - at_x - 0.5), 2e3 * (i - at_x + 0.5)},
                                       {2e3 * (j - at_y - 0.5), 2e3 * (j - at_y + 0.5)},
                                       {piece.low - observer, piece.high - observer});
        }
      }
    }
    return (sum - reduced(at_x, at_y)) / kMilligal;
  });
}

/// The RMS, in mGal about its mean, that is left of the prisms' gravity after the reduction.
double unflatness(const Grid& elevation, const Field& ice, std::optional<double> height,
                  const Field& cavity = 0.0) {
  const Densities own;
  const auto pieces = [&](int i, int j) {
    const double top = elevation(i, j), base = top - ice(i, j);
    return std::array<Piece, 4>{{{0, top, own.rock},
                                 {top, 0, own.water - own.rock},
                                 {base, top, own.ice - own.rock},
                                 {base - cavity(i, j), base, own.water - own.rock}}};
  };
  return summarise(prisms_less(Relief(elevation, ice, 0.0, cavity).attraction(own, height, 1.0),
                               elevation, height, pieces))
      .deviation;
}

TEST(Terrain, PrismGravityOnTheSurfaceReducesFlatWithinOneMilligal) {
  EXPECT_LT(unflatness(volcano_and_trench(), 0.0, std::nullopt), 1);
}

TEST(Terrain, PrismGravityAloftReducesFlatWithinOneMilligal) {
  EXPECT_LT(unflatness(volcano_and_trench(), 0.0, 10e3), 1);
}

TEST(Terrain, IceAndTheWaterUnderItAreReducedAtTheirOwnDensities) {
  const Grid ice =
      combine([](double height) { return std::max(0.3 * height, 0.0); }, volcano_and_trench());
  EXPECT_LT(unflatness(volcano_and_trench(), ice, std::nullopt), 1);
  EXPECT_LT(unflatness(volcano_and_trench(), ice, std::nullopt, ice), 1);
  EXPECT_LT(unflatness(volcano_and_trench(), ice, 10e3, ice), 1);
}

// A basin 8 km deep lies under the volcano, the coast and the trench. The prisms follow the
// compaction in 24 slices.
TEST(Sediments, AttractionMatchesPrismsWithinOneMilligalAtEveryPlace) {
  const Grid elevation = volcano_and_trench();
  const Grid thickness = generate(elevation.shape(), [](int i, int j) {
    return 8000 * square(std::max(1 - (square(i - 48) + square(j - 48)) / 225.0, 0.0));
  });
  const Grid varied = generate(elevation.shape(), [](int i, int) { return 1500 + 15 * i; });
  for (const SedimentDensity& density :
       {SedimentDensity{varied}, SedimentDensity{1900.0, 2650, 2500}}) {
    const int count = std::isinf(density.decay) ? 1 : 24;
    const auto pieces = [&](int i, int j) {
      std::vector<Piece> slices;
      const double step = thickness(i, j) / count;
      for (int n = 0; n < count && step > 0; ++n) {
        slices.push_back(
            {elevation(i, j) - (n + 1) * step, elevation(i, j) - n * step,
             density.deep - 2670 -
                 (density.deep - density.top(i, j)) * std::exp(-(n + 0.5) * step / density.decay)});
      }
      return slices;
    };
    for (const std::optional<double> height : {std::optional<double>(), std::optional(10e3)}) {
      const Grid own =
          Sediments(Relief(elevation), thickness, density).attraction(2670, height, 1.0);
      const Summary error = summarise(prisms_less(own, elevation, height, pieces));
      EXPECT_LT(std::max(error.maximum, -error.minimum), 1);
    }
  }
}

TEST(Terrain, CliffsSteeperThan45DegreesDoNotDiverge) {
  EXPECT_LT(
      unflatness(generate({96, 96, 2e3, 2e3},
                          [](int i, int j) { return std::hypot(i - 45, j - 48) < 6 ? 6000 : 0; }),
                 0.0, std::nullopt),
      1);
}

TEST(EquivalentTopography, CompressesWaterAndIceButNotDryLand) {
  const Grid elevation = generate({3, 1}, [](int i, int) { return i == 0 ? 3000 : -400; });
  const Grid found =
      Relief(elevation, generate({3, 1}, [](int i, int) { return i == 0 ? 2000 : 0; }),
             generate({3, 1}, [](int i, int) { return i == 2 ? 1 : 0; }))
          .equivalent_topography({2800, 1030, 900});
  EXPECT_NEAR(found[0], 1000 + 2000 * 900 / 2800.0, 1e-9);
  EXPECT_NEAR(found[1], -400 * 1770 / 2800.0, 1e-9);
  EXPECT_NEAR(found[2], -400, 1e-9);
}

// NIMA TR8350.2, table 3.4 and eq. 4-3.
TEST(NormalGravity, MatchesWgs84) {
  EXPECT_NEAR(normal_gravity(0, 0), 9.7803253359, 1e-9);
  EXPECT_NEAR(normal_gravity(90, 0), 9.8321849378, 1e-9);
  const double ratio = 10e3 / 6378137;
  EXPECT_NEAR(normal_gravity(0, 10e3),
              9.7803253359 *
                  (1 - 2 * (1 + 1 / 298.257223563 + 0.00344978650684) * ratio + 3 * ratio * ratio),
              0.1 * kMilligal);
}

TEST(Axes, RayleighTestKeepsItsLevelWhenNeighboursRepeatEachOther) {
  int rejected = 0;
  for (int trial = 0; trial < 400; ++trial) {
    // Thirty independent pairs, each written five times over.
    std::vector<AxisPair> pairs(150);
    for (int n = 0; n < 150; ++n)
      pairs[n] = {kPi * RandomKey(trial)[n / 5].uniform(),
                  kPi * RandomKey(trial)[-1 - n / 5].uniform()};
    rejected +=
        compare_axes(
            pairs, [](std::size_t i, std::size_t j) { return i / 5 == j / 5 ? 0 : 1; }, 0.95)
                    .p_value < 0.05
            ? 1
            : 0;
  }
  // 20 are expected, with a standard deviation of 4.4. Counting all 150 would reject 220.
  EXPECT_NEAR(rejected, 20, 13);
}

}  // namespace
}  // namespace te
