// Small versions of the experiments in docs/validation.md. Each tolerance is the validation's own,
// widened for the scatter of so few plates.

#include <cmath>
#include <functional>
#include <utility>

#include "libte/grid/fourier.hpp"
#include "libte/grid/lattice.hpp"
#include "libte/synthetic/patterns.hpp"
#include "support.hpp"

namespace te {
namespace {

const FitSettings kFit2008{.classical_coherence = true,
                           .weighting = Weighting::inverse_wavenumber,
                           .limits = Limits::chi_squared};
const FitSettings kLikelihood{Observable::spectral_matrix, LoadModel::power_law};

PlateRecipe paper_plate(Field thickness) {
  return {.thickness = std::move(thickness), .loads = {.exact_variance = true}, .periodic = true};
}
/// A plate whose Te varies is slow to bend, so these have a quarter of the papers' nodes.
PlateRecipe paper_plate(Pattern pattern) {
  const GridShape shape{128, 128, 40e3, 40e3};
  PlateRecipe recipe = paper_plate(make_pattern(pattern, shape).thickness);
  recipe.shape = shape;
  return recipe;
}
SpectralSettings periodic(double k0) { return {.k0 = k0, .mirror = false, .step = 80e3}; }
double error_percent(const Recovery& found) {
  return 100 * (summarise(found.mean).mean / summarise(found.truth).mean - 1);
}

TEST(Experiment2008, UniformPlatesReadLowOnLandAndLessSoUnderWater) {
  PlateRecipe recipe = paper_plate(60e3);
  const Recovery land = recover(recipe, {periodic(5.336), kFit2008}, 10);
  recipe.water_density = 1030;
  EXPECT_NEAR(error_percent(land), -11.8, 4);
  EXPECT_NEAR(error_percent(recover(recipe, {periodic(5.336), kFit2008}, 10, false)), -8.7, 5);
  EXPECT_NEAR(summarise(land.load_ratio).mean, 0.94, 0.2);
}

TEST(Experiment2008, InitialLoadsAreCoherentByChance) {
  EXPECT_NEAR(chance_load_coherence(paper_plate(40e3), {periodic(5.336)}, 4), 0.18, 0.05);
}

TEST(Experiment2008, EllipseIsSmoothedAndLowered) {
  const Recovery found = recover(paper_plate(Pattern::ellipse), {periodic(5.336), kFit2008}, 30);
  const Summary miss = summarise(scaled(combine(std::minus(), found.truth, found.mean), 1 / kKm));
  EXPECT_NEAR(miss.mean, 4.3, 2.5);
  // The mean of a few plates still holds some of their scatter, which the paper's hundred do not.
  const Summary spread = summarise(scaled(found.spread, 1 / kKm));
  EXPECT_NEAR(std::sqrt(square(miss.deviation) -
                        (square(spread.mean) + square(spread.deviation)) * (1.0 / 30 - 1.0 / 100)),
              10.3, 2.5);
}

TEST(Experiment2008, EllipseAtTheEdgeWrapsRoundOnlyWithoutMirroring) {
  const auto far_side = [](bool mirror) {
    return summarise(crop(recover(paper_plate(Pattern::edge_ellipse),
                                  {{.mirror = mirror, .step = 80e3}, kFit2008}, 6)
                              .mean,
                          {62, 28, 2, 8}))
        .mean;
  };
  EXPECT_GT(far_side(false), 1.3 * far_side(true));
}

TEST(Experiment2011, BiasFallsAsK0Rises) {
  const double low = error_percent(recover(paper_plate(60e3), {periodic(2.668)}, 10)),
               high = error_percent(recover(paper_plate(60e3), {periodic(7.547)}, 10));
  EXPECT_NEAR(low, -23, 6);
  EXPECT_NEAR(high, 0, 8);
}

TEST(Experiment2011, LowK0FollowsMoreOfTheChirp) {
  const auto skill = [](double k0) {
    const Recovery found = recover(paper_plate(Pattern::chirp), {periodic(k0)}, 4);
    const Lattice columns{1, 64};
    return correlation(crop(columns.average(found.mean), {16, 0, 20, 1}),
                       crop(columns.average(found.truth), {16, 0, 20, 1}));
  };
  EXPECT_GT(skill(2.668), skill(7.547));
}

TEST(Experiment2011, MovingWindowsRecoverAUniformPlate) {
  for (const Estimator estimator : {Estimator::multitaper, Estimator::periodogram}) {
    const EstimateSettings settings{{.step = 1280e3, .estimator = estimator},
                                    {.limits = Limits::chi_squared}};
    EXPECT_NEAR(error_percent(recover({.thickness = 20e3}, settings, 4)), 0, 12);
  }
}

TEST(Experiment2009, UnexpressedLoadsRaiseTeAndTheNoise) {
  PlateRecipe recipe = paper_plate(20e3);
  const Recovery clean = recover(recipe, {periodic(5.336)}, 3);
  recipe.loads.unexpressed_ratio = 3;
  const Recovery noisy = recover(recipe, {periodic(5.336)}, 3);
  EXPECT_GT(error_percent(noisy), error_percent(clean) + 30);
  EXPECT_GT(summarise(noisy.noise).mean, 2 * summarise(clean.noise).mean);
}

TEST(Likelihood, RemovesTheBiasOfLowK0) {
  const Recovery own =
                     recover({.thickness = 50e3}, {{.k0 = 2.668, .step = 160e3}, kLikelihood}, 10),
                 bcd = recover({.thickness = 50e3}, {{.k0 = 2.668, .step = 160e3}}, 10);
  EXPECT_NEAR(error_percent(own), 0, 5);
  EXPECT_LT(summarise(own.rms_error).mean, summarise(bcd.rms_error).mean);
}

TEST(Limits, HoldTheTruthAsOftenAsTheyClaim) {
  for (const FitSettings& fit :
       {FitSettings(), kLikelihood,
        FitSettings{Observable::free_air_admittance, LoadModel::uniform}}) {
    EXPECT_NEAR(summarise(recover({.thickness = 40e3}, {{.step = 160e3}, fit}, 10).coverage).mean,
                0.94, 0.04);
  }
  EXPECT_LT(
      summarise(recover({.thickness = 40e3}, {{.step = 160e3}, {.limits = Limits::chi_squared}}, 10)
                    .coverage)
          .mean,
      0.7);
}

TEST(Synthesis, LoadsHaveTheirRatioCorrelationAndSlope) {
  PlateRecipe recipe = paper_plate(40e3);
  recipe.loads = {.surface_dimension = 3, .internal_dimension = 3, .ratio = 2, .correlation = 0.6};
  const SyntheticPlate plate = synthesize(recipe);
  const auto band = [](const Grid& grid, double k) {
    return PeriodicSpectrum(grid)
        .times([&](double kx, double ky) {
          return std::abs(std::log2(std::hypot(kx, ky) / k)) < 0.5 ? 1 : 0;
        })
        .to_grid();
  };
  const Grid surface = band(plate.surface_load, 1e-4), internal = band(plate.internal_load, 1e-4);
  // These octaves hold thousands of harmonics. A dimension of 3 gives each octave the same
  // variance.
  EXPECT_NEAR(summarise(internal).deviation / summarise(surface).deviation, 2, 0.05);
  EXPECT_NEAR(correlation(surface, internal), 0.6, 0.02);
  EXPECT_NEAR(summarise(band(plate.surface_load, 5e-5)).deviation / summarise(surface).deviation, 1,
              0.03);
}

TEST(Synthesis, GivenTopographyIsKept) {
  const GridShape shape{48, 40, 20e3, 20e3};
  const Grid relief =
      generate(shape, [](int i, int j) { return 800 * std::sin(0.3 * i) * std::cos(0.2 * j); });
  EXPECT_LT(
      rms_difference(synthesize({.shape = shape, .final_topography = relief}).topography, relief),
      1e-6);
}

TEST(Synthesis, ParkersSeriesDepartsFromItsFirstTermAsTheReliefSquared) {
  const auto departure = [](double amplitude) {
    PlateRecipe recipe{.shape = {64, 64, 20e3, 20e3}, .loads = {.amplitude = amplitude}};
    const Grid linear = synthesize(recipe).bouguer;
    recipe.parker = true;
    return rms_difference(synthesize(recipe).bouguer, linear);
  };
  EXPECT_NEAR(departure(200) / departure(100), 4, 0.2);
}

}  // namespace
}  // namespace te
