
#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "libte/inversion/initial_loads.hpp"
#include "libte/methods/list.hpp"

#include "libte/grid/fourier.hpp"
#include "support.hpp"

namespace te {
namespace {

const GridShape kShape{256, 256, 20e3, 20e3};
const Crust kLayered{.layers = {{2700, 15e3}, {2950, 38e3}}, .load_depth = 15e3};

Conditions layered_site() {
  const Survey survey{.map_scale = 1.2,
                      .height = 10e3,
                      .reduction_density = 2700,
                      .crust = {.layers = {{2700.0, 15e3}, {2950.0, 38e3}}, .load_depth = 15e3}};
  Conditions conditions;
  ConditionMap(survey, {}).set_block(0, 0, 1, conditions);
  return conditions;
}

ScaleSpectra as_observed(const Response::Spectra& spectra, double gravity_unit) {
  const double unit = 1e12, gravity = gravity_unit / kMilligal;
  return {{broadcast(unit * spectra.gravity * square(gravity)),
           broadcast(unit * spectra.topography),
           broadcast(unit * spectra.cross * gravity),
           {}},
          broadcast(0.02),
          broadcast(0.002)};
}

BlockFit fit_of(const Method& method, const FitSettings& settings, const SpectraBlock& block,
                const std::vector<double>& wavenumbers) {
  ObservedCurves observed{layered_site()};
  observe(block, wavenumbers, settings, method.traits().fitted.field, observed);
  BlockFit fit;
  method.fit(observed, Thresholds::of_chi_squared(0.95), fit);
  return fit;
}

BlockFit fit_theory(const FitSettings& settings, double thickness, const Loading& loading) {
  const std::vector<double> wavenumbers = octave_wavenumbers(kShape, 4);
  const bool geoid = settings.observable == Observable::geoid_admittance;
  SpectraBlock block;
  for (const double k : wavenumbers) {
    const Response response =
        Plate(thickness, kLayered)
            .response(1.2 * k, {geoid ? GravityField::geoid : GravityField::bouguer, 10e3});
    block.scales.push_back(
        as_observed(response.spectra(loading), geoid ? 9.79 * 1.2 * kGeoidWavenumber : 1));
  }
  return fit_of(*make_method({.fit = settings}), settings, block, wavenumbers);
}

// A weak plate slowly loses its coherence at long wavelengths, until a strong one fits better.
TEST(Fit, CentreMovesSmoothlyWhereTheMinimumJumps) {
  const std::vector<double> wavenumbers = octave_wavenumbers(kShape, 4);
  const auto greatest_step = [&](const FitSettings& settings) {
    const auto method = make_method({.fit = settings});
    std::vector<float> found;
    for (int percent = 0; percent <= 100; ++percent) {
      SpectraBlock block;
      for (const double k : wavenumbers) {
        Response::Spectra spectra =
            Plate(15e3, kLayered).response(1.2 * k, {.height = 10e3}).spectra({});
        const double wavelength = 2 * kPi / (1.2 * k);
        if (wavelength > 330e3 && wavelength < 800e3) spectra.cross *= 1 - percent / 100.0;
        block.scales.push_back(as_observed(spectra, 1));
      }
      found.push_back(fit_of(*method, settings, block, wavenumbers).log_thickness[0]);
    }
    EXPECT_NEAR(std::exp(found.front()), 15, 0.1);
    float greatest = 0;
    for (std::size_t n = 1; n < found.size(); ++n)
      greatest = std::max(greatest, std::abs(found[n] - found[n - 1]));
    return greatest;
  };
  EXPECT_LT(greatest_step({}), std::log(1.25));
  EXPECT_GT(greatest_step({.take_centre = false}), std::log(2));
}

TEST(Fit, EveryMethodRecoversTheoreticalSpectraToHalfAPercent) {
  using enum Observable;
  for (const LoadModel loads : {LoadModel::deconvolved, LoadModel::uniform}) {
    for (const Observable observable :
         {bouguer_coherence, bouguer_admittance, free_air_admittance, geoid_admittance, joint}) {
      if (loads == LoadModel::deconvolved && observable == joint) continue;
      for (const double thickness : {12e3, 47e3, 130e3}) {
        for (const Norm norm : {Norm::l2, Norm::l1}) {
          SCOPED_TRACE(testing::Message()
                       << static_cast<int>(loads) << " " << static_cast<int>(observable) << " "
                       << static_cast<int>(norm) << " " << thickness);
          const BlockFit fit = fit_theory({.observable = observable, .loads = loads, .norm = norm},
                                          thickness, {.ratio = 0.7});
          EXPECT_NEAR(kKm * std::exp(fit.log_thickness[0]) / thickness, 1, 0.005);
          EXPECT_NEAR(fit.load_ratio[0], 0.7, 0.02);
          EXPECT_NEAR(
              fit.transition_wavelength[0] / Plate(thickness, kLayered).transition_wavelength(0.7),
              1, 0.01);
        }
      }
    }
  }
}

TEST(Fit, SpectraThatAreNotNumbersGiveNoThickness) {
  const std::vector<double> wavenumbers = octave_wavenumbers(kShape, 4);
  const FanLayout layout{FanWavelet(5.336), wavenumbers, FanWavelet(5.336).directions()};
  SpectraBlock block;
  for (const double k : wavenumbers) {
    ScaleSpectra& own = block.scales.emplace_back(
        as_observed(Plate(40e3, kLayered).response(1.2 * k, {.height = 10e3}).spectra({}), 1));
    own.topography[3] = static_cast<float>(kNaN);
  }
  for (const MethodEntry& entry : methods()) {
    const FitSettings settings{entry.observable, entry.loads};
    const auto method = make_method({.fit = settings});
    MapSample sample{layout, kShape, 25e3, {1, 1, 1e7, 1e7}, false, {{block, {layered_site()}}}};
    observe(block, wavenumbers, settings, GravityField::bouguer, sample.blocks[0].observed);
    method->learn(sample);
    const BlockFit fit = fit_of(*method, settings, block, wavenumbers);
    EXPECT_TRUE(std::isnan(fit.log_thickness[3])) << entry.title;
    EXPECT_TRUE(std::isfinite(fit.log_thickness[2] + fit.log_thickness[4])) << entry.title;
  }
}

TEST(Fit, RefusesAMapScaleOrHeightThatIsNotANumber) {
  Survey survey = survey_for({.shape = {32, 32, 20e3, 20e3}});
  Grid scale(survey.bouguer.shape(), 1);
  scale(5, 7) = kNaN;
  survey.map_scale = scale;
  EXPECT_THROW(estimate(survey), InputError);
  survey.map_scale = 1.0;
  survey.height = kNaN;
  EXPECT_THROW(estimate(survey), InputError);
}

TEST(Fit, JointFitRecoversTheLoadPhase) {
  const BlockFit fit = fit_theory(
      {.observable = Observable::joint, .loads = LoadModel::uniform, .load_phase = std::nullopt},
      50e3, {0.8, 60 * kDegree});
  EXPECT_NEAR(std::exp(fit.log_thickness[0]) / 50, 1, 0.005);
  EXPECT_NEAR(std::acos(fit.prediction.load_correlation[0]) / kDegree, 60, 1);
}

// The expected wavelet spectra are summed here over a plain Cartesian grid of wavevectors.
TEST(Fit, LikelihoodRecoversBandAveragedTheoryToHalfAPercent) {
  const FanWavelet wavelet(2.668);
  const FanLayout layout{wavelet, octave_wavenumbers(kShape, 4), wavelet.directions()};
  for (const double thickness : {25e3, 90e3}) {
    const Plate plate(thickness, kLayered);
    SpectraBlock block;
    for (const double centre : layout.wavenumbers) {
      Response::Spectra sum;
      for (int j = 0; j < 120; ++j) {
        for (int i = -80; i < 160; ++i) {
          const double kx = (i + 0.5) * centre / 50, ky = (j + 0.5) * centre / 50,
                       k = std::hypot(kx, ky);
          const double weight = square(wavelet.spectrum(kx, ky, centre, 0)) *
                                std::pow(k / centre, -3) * layout.share_kept(k, kShape) / 1e3;
          const Response::Spectra own =
              plate.response(1.2 * k, {.height = 10e3}).spectra({.ratio = 0.7});
          sum = {sum.gravity + weight * own.gravity, sum.topography + weight * own.topography,
                 sum.cross + weight * own.cross};
        }
      }
      block.scales.push_back(as_observed(sum, 1));
    }
    const FitSettings settings{Observable::spectral_matrix, LoadModel::power_law};
    const auto method = make_method({.fit = settings});
    method->learn({layout, kShape, 25e3});
    EXPECT_NEAR(
        kKm * std::exp(fit_of(*method, settings, block, layout.wavenumbers).log_thickness[0]) /
            thickness,
        1, 0.005);
  }
}

TEST(Fit, ResultDoesNotDependOnTheThreads) {
  const Survey survey = survey_for({.shape = {100, 70, 20e3, 20e3}});
  for (const FitSettings& fit :
       {FitSettings(), FitSettings{Observable::spectral_matrix, LoadModel::power_law},
        FitSettings{Observable::spectral_matrix, LoadModel::measured}}) {
    TeMap one, two;
    with_threads(1, [&] { one = estimate(survey, {.fit = fit}); });
    with_threads(2, [&] { two = estimate(survey, {.fit = fit}); });
    EXPECT_TRUE(std::equal(one.te.begin(), one.te.end(), two.te.begin()));
    EXPECT_TRUE(std::equal(one.te_upper.begin(), one.te_upper.end(), two.te_upper.begin()));
  }
}

TEST(Fit, FlagsBoundsEdgesAndHoles) {
  Survey survey = survey_for({.shape = {128, 128, 20e3, 20e3}, .thickness = 20e3});
  for (int n = 0; n < 100; ++n) survey.bouguer(30 + n % 10, 60 + n / 10) = kNaN;
  survey.topography(127, 127) = kNaN;
  const TeMap map = estimate(survey), bounded = estimate(survey, {.fit = {.max_thickness = 5e3}});
  const auto has = [](float flags, int flag) { return (static_cast<int>(flags) & flag) != 0; };
  EXPECT_TRUE(std::isnan(map.te(35, 65)) && has(map.flags(35, 65), Flag::kFilled) &&
              has(map.flags(41, 65), Flag::kFilled));
  EXPECT_TRUE(std::isnan(map.te(127, 127)) && std::isnan(map.flags(127, 127)));
  EXPECT_TRUE(has(map.flags(1, 64), Flag::kNearEdge));
  EXPECT_FALSE(has(map.flags(85, 64), Flag::kNearEdge + Flag::kFilled + Flag::kOnBound));
  EXPECT_TRUE(has(bounded.flags(85, 64), Flag::kOnBound) &&
              has(bounded.flags(85, 64), Flag::kOpenLimit));
}

TEST(Fit, StopsWhenAsked) {
  EXPECT_THROW(estimate(survey_for({.shape = {64, 64, 20e3, 20e3}}), {},
                        Progress([](double done) { return done < 0.5; })),
               Cancelled);
}

TEST(Loads, DeconvolutionReturnsTheSyntheticLoadsWithinItsBand) {
  const PlateRecipe recipe{.thickness = 30e3};
  const SyntheticPlate plate = synthesize(recipe);
  const InitialLoads loads = initial_loads(survey_of(plate, recipe), 30e3, 0, {80e3, 500e3});
  for (const auto& [found, truth] : {std::pair(&loads.surface, &plate.surface_load),
                                     std::pair(&loads.internal, &plate.internal_load)}) {
    const Grid expected = crop(filter_mirrored(*truth,
                                               [](double k) {
                                                 return fade_out(k, 2 * kPi / 80e3) *
                                                        (1 - fade_out(k, 2 * kPi / 500e3));
                                               }),
                               {64, 64, 128, 128});
    // What is left comes from the plate beyond the edges.
    EXPECT_LT(rms_difference(crop(*found, {64, 64, 128, 128}), expected),
              0.05 * summarise(expected).deviation);
  }
}

TEST(Loads, SurfaceLoadsLeaveNoIsostaticAnomaly) {
  const Survey survey = survey_for({.thickness = 30e3, .loads = {.ratio = 0}});
  EXPECT_LT(
      summarise(crop(initial_loads(survey, 30e3, 0, {}).isostatic_anomaly, {64, 64, 128, 128}))
          .deviation,
      1e-3 * summarise(survey.bouguer).deviation);
}

}  // namespace
}  // namespace te
