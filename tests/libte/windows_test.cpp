#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "libte/inversion/inversion.hpp"
#include "libte/spectral/window/maximum_entropy.hpp"
#include "libte/spectral/window/moving_windows.hpp"
#include "libte/statistics/random.hpp"
#include "support.hpp"

namespace te {
namespace {

// Two autoregressive fields, of white noises u and v:
//
//     h(x, y) = 0.6·h(x − 1, y) + 0.3·h(x, y − 1) + u
//     g(x, y) = 0.5·g(x, y − 1) − 0.8·h(x − 1, y) + v

SpectralMatrix autoregressive_spectrum(double kx, double ky) {
  const Complex west = std::polar(1.0, -kx), south = std::polar(1.0, -ky),
                h = 1.0 / (1.0 - 0.6 * west - 0.3 * south), own = 1.0 / (1.0 - 0.5 * south),
                g = -0.8 * west * own * h;
  return {std::norm(g) + std::norm(own), std::norm(h), g * std::conj(h)};
}

TEST(MaximumEntropy, FindsAnAutoregressiveSpectrumFromItsShortLagsAlone) {
  const GridShape shape{32, 24};
  const auto truth = generate<SpectralMatrix>(shape, [](int x, int y) {
    return autoregressive_spectrum(2 * kPi * x / 32, 2 * kPi * y / 24);
  });
  // These ripples change only the lags (±9, 0) and (0, ±7), which are not kept.
  const auto rippled = generate<SpectralMatrix>(shape, [&](int x, int y) {
    SpectralMatrix own = truth(x, y);
    own.gravity += 0.3 * std::cos(2 * kPi * 9 * x / 32);
    own.topography += 0.1 * std::cos(2 * kPi * 7 * y / 24);
    return own;
  });
  const EntropySpectrum found = maximum_entropy(rippled, 1.0 / 6);
  EXPECT_TRUE(found.has_converged);
  for (std::size_t n = 0; n < truth.size(); ++n) {
    // The iteration stops at an RMS error of 0.3%.
    EXPECT_NEAR(found.density[n].gravity / truth[n].gravity, 1, 0.02);
    EXPECT_NEAR(found.density[n].topography / truth[n].topography, 1, 0.02);
    EXPECT_LT(std::abs(found.density[n].cross - truth[n].cross),
              0.02 * std::sqrt(truth[n].gravity * truth[n].topography));
  }
}

TEST(MaximumEntropy, WindowsRecoverTheSpectrumOfAnAutoregressiveField) {
  const GridShape shape{320, 100, kKm, kKm};
  Grid g(shape), h(shape);
  for (int y = 1; y < shape.rows; ++y) {
    for (int x = 1; x < shape.columns; ++x) {
      const Complex noise = std::sqrt(2.0) * RandomKey(1)[y][x].gaussian();
      h(x, y) = 0.6 * h(x - 1, y) + 0.3 * h(x, y - 1) + noise.real();
      g(x, y) = 0.5 * g(x, y - 1) - 0.8 * h(x - 1, y) + noise.imag();
    }
  }
  const auto windows = moving_windows(
      {{.estimator = Estimator::maximum_entropy}, {20, 20, kKm, kKm}, {}, 0, kInfinity},
      scaled(g, kMilligal), h, {20, 20});
  std::vector<SpectraBlock> blocks(5);
  windows->for_each_block({0, 0, 16, 5},
                          [&](const SpectraBlock& block) { blocks[block.row] = block; }, {});
  // The longest annuli are narrower than a window can resolve.
  for (std::size_t n = 0; n + 2 < windows->wavenumbers().size(); ++n) {
    SpectralMatrix truth, found;
    for (int turn = 0; turn < 80; ++turn) {
      const Complex k = std::polar(windows->wavenumbers()[n] * kKm, kPi * turn / 80);
      const SpectralMatrix own = autoregressive_spectrum(k.real(), k.imag());
      const ScaleSpectra& seen = blocks[turn / kLanes].scales[n];
      const int lane = turn % kLanes;
      truth = {truth.gravity + own.gravity, truth.topography + own.topography,
               truth.cross + own.cross};
      found = {found.gravity + seen.gravity[lane], found.topography + seen.topography[lane],
               found.cross + Complex(seen.cross_real[lane], 0)};
    }
    // Eighty windows leave about 5% of chance.
    EXPECT_NEAR(found.gravity / truth.gravity, 1, 0.15) << n;
    EXPECT_NEAR(found.topography / truth.topography, 1, 0.15) << n;
    EXPECT_NEAR((found.cross - truth.cross).real() / std::sqrt(truth.gravity * truth.topography), 0,
                0.1)
        << n;
  }
}

TEST(MaximumEntropy, RecoversAWeakPlateInSmallWindows) {
  const Recovery found =
      recover({.thickness = 20e3},
              {{.step = 400e3, .estimator = Estimator::maximum_entropy, .window = 400e3},
               {.limits = Limits::chi_squared}},
              2);
  EXPECT_NEAR(summarise(found.mean).mean / 20e3, 1, 0.25);
}

TEST(MaximumEntropy, FlagsAWindowThatDoesNotConverge) {
  // One huge wave swamps both grids, so that they are copies of each other but near the middle.
  Survey survey = survey_for({.shape = {160, 24, 20e3, 20e3}, .thickness = 10e3});
  for (int y = 0; y < 24; ++y) {
    for (int x = 0; x < 160; ++x) {
      const double wave = 1e7 * std::cos(kPi / 4 * (x + 0.5)) * std::cos(kPi / 6 * (y + 0.5));
      survey.topography(x, y) += wave;
      survey.bouguer(x, y) += 1e-6 * wave * std::tanh((x - 80) / 8.0);
    }
  }
  const TeMap map =
      estimate(survey, {{.step = 400e3, .estimator = Estimator::maximum_entropy, .window = 400e3},
                        {.limits = Limits::chi_squared, .measure_shortest_wavelength = false}});
  EXPECT_GE(map.flags(0, 0), Flag::kNotConverged);
  EXPECT_NE(static_cast<int>(map.flags(0, 0)) & Flag::kNotConverged, 0);
}

TEST(WindowLimits, HoldTheTruthAsOftenAsTheyClaim) {
  for (const Estimator estimator : {Estimator::periodogram, Estimator::multitaper}) {
    const EstimateSettings settings{{.step = 480e3, .estimator = estimator, .window = 480e3},
                                    {.min_thickness = 4e3, .max_thickness = 60e3}};
    std::optional<Thresholds> thresholds;
    double coverage = 0;
    for (std::uint64_t plate = 0; plate < 9; ++plate) {
      const Survey survey = survey_for({.thickness = 15e3,
                                        .loads = {.ratio = std::array{0.3, 1.0, 3.0}.at(plate % 3)},
                                        .seed = plate});
      const Inversion inversion =
          prepare_inversion(survey, settings, {}, thresholds ? &*thresholds : nullptr);
      thresholds = inversion.thresholds;
      const TeMap map = map_thickness(inversion, {});
      coverage +=
          summarise(combine([](double lower, double upper) { return lower < 15e3 && 15e3 < upper; },
                            map.te_lower, map.te_upper))
              .mean /
          9;
    }
    // Of 900 windows, so that chance moves it by under 0.01.
    EXPECT_NEAR(coverage, 0.94, 0.04);
  }
}

TEST(WindowLimits, AreCalibratedForANarrowBandInAWideWindow) {
  const TeMap map =
      estimate(survey_for({.shape = {64, 64, 20e3, 20e3}, .thickness = 25e3}),
               {{.step = 1280e3, .estimator = Estimator::multitaper, .window = 1280e3},
                {.observable = Observable::free_air_admittance,
                 .loads = LoadModel::uniform,
                 .load_ratio = 1,
                 .min_wavelength = 200e3,
                 .min_thickness = 4e3,
                 .max_thickness = 100e3,
                 .measure_shortest_wavelength = false}});
  EXPECT_LT(map.te_lower[0], 25e3);
  EXPECT_GT(map.te_upper[0], 25e3);
}

TEST(WindowLimits, AreOpenWhereTheWindowCannotSeeTheTransition) {
  const TeMap map =
      estimate(survey_for({.thickness = 100e3}),
               {{.step = 400e3, .estimator = Estimator::periodogram, .window = 400e3}});
  const Grid flagged = combine(
      [](double flags) { return (static_cast<int>(flags) & Flag::kOpenLimit) != 0; }, map.flags);
  EXPECT_GT(summarise(flagged).mean, 0.9);
}

}  // namespace
}  // namespace te
