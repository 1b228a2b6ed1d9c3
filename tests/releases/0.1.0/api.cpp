// A program against 0.1.0's installed headers. It names every member, and fills each aggregate both
// by name and in order. Never edit it to make a later build pass.

#include <cmath>
#include <cstdio>
#include <libte/core/error.hpp>
#include <libte/core/progress.hpp>
#include <libte/grid/field.hpp>
#include <libte/grid/grid.hpp>
#include <libte/inversion/estimate.hpp>
#include <libte/inversion/settings.hpp>
#include <libte/inversion/survey.hpp>
#include <libte/plate/plate.hpp>
#include <libte/synthetic/synthesize.hpp>

namespace {

int failures = 0;

void check(bool holds, const char* what) {
  if (!holds) std::printf("%s has changed\n", what);
  failures += holds ? 0 : 1;
}

bool near(double value, double expected, double share = 1e-3) {
  return std::abs(value / expected - 1) < share;
}

template <class Error, class Work>
bool throws(const Work& work) {
  try {
    work();
  } catch (const Error&) {
    return true;
  }
  return false;
}

void grids() {
  const te::GridShape shape{3, 2, 10, 20};
  check(shape == te::GridShape{.columns = 3, .rows = 2, .dx = 10, .dy = 20} && shape.size() == 6 &&
            shape.width() == 30 && shape.height() == 40,
        "GridShape");
  te::Grid grid(shape, 1);
  grid(2, 1) = 5;
  const te::FloatGrid single(grid);
  check(single[5] == 5 && single.row(1)[2] == 5 && single.columns() == 3 && single.rows() == 2 &&
            single.end() - single.begin() == 6 && single.size() == 6 && single.shape() == shape &&
            te::BasicGrid<int>().empty(),
        "BasicGrid");
  const te::Field uniform = 2.0, varied = grid;
  check(uniform.is_uniform() && uniform(1, 1) == 2 && varied[5] == 5 && varied.grid().size() == 6,
        "Field");
  check(throws<te::InputError>([] { return te::Grid({0, 0}); }), "InputError");
  const te::Progress progress(te::Progress::Listener([](double done) { return done < 0.7; }));
  check(throws<te::Cancelled>([&] { progress.part(0.5, 1).step(1, 2).report(0); }), "Progress");
}

void plates() {
  const te::Elasticity elasticity{100e9, 0.25, 9.79};
  const te::Crust crust{{te::Crust::Layer{2800, 35e3}}, 3300, std::nullopt, 0, 0};
  te::validate(te::Crust{.layers = {{.density = 2800, .base_depth = 11e3}},
                         .mantle_density = 3300,
                         .load_depth = 8e3,
                         .fluid_density = 1030,
                         .water_depth = 4e3});
  const te::Plate plate(40e3, crust, elasticity);
  check(near(plate.transition_wavelength(1), 422.4e3) && near(plate.flexural_wavelength(), 461.3e3),
        "Plate");
  check(near(te::Elasticity{.youngs_modulus = 90e9, .poissons_ratio = 0.5, .surface_gravity = 1}
                 .rigidity(1),
             1e10),
        "Elasticity");
  const te::Response response = plate.response(1.4875e-5, {te::GravityField::bouguer, 0});
  const te::Loading loading{1, 1.5707963267948966, 0};
  const te::Response::Spectra spectra =
      response.spectra({.ratio = 1, .phase = loading.phase, .unexpressed_ratio = 0});
  check(near(response.coherency(loading), -std::sqrt(0.5)) &&
            near(response.admittance(loading), spectra.cross / spectra.topography) &&
            spectra.gravity > 0 && response.mu_surface < 0 && response.mu_internal > 0 &&
            response.kappa_surface > 0 && response.kappa_internal < 0,
        "Response");
  for (const te::GravityField field : {te::GravityField::free_air, te::GravityField::geoid})
    check(plate.response(1e-4, {.field = field, .height = 1e3}).mu_surface > 0, "Observation");
  check(
      near(te::Orthotropy{80e3, 40e3, 0}.thickness_towards(0), 80e3) &&
          near(te::Orthotropy{.thickness_x = 1, .thickness_y = 2, .angle = 1}.thickness_towards(1),
               1),
      "Orthotropy");
}

te::EstimateSettings settings() {
  static_assert(te::Estimator::multitaper != te::Estimator::periodogram &&
                te::Weighting::inverse_wavenumber != te::Weighting::none &&
                te::LoadModel::deconvolved != te::LoadModel::power_law &&
                te::Norm::l1 != te::Norm::l2 && te::Limits::calibrated != te::Limits::chi_squared);
  using enum te::Observable;
  for (const te::Observable observable :
       {bouguer_coherence, bouguer_admittance, free_air_admittance, geoid_admittance, joint}) {
    te::validate(te::EstimateSettings{.spectra = {.k0 = 4,
                                                  .scales_per_octave = 3,
                                                  .mirror = true,
                                                  .step = 1e5,
                                                  .estimator = te::Estimator::multitaper,
                                                  .cell_size = std::nullopt,
                                                  .window = 5e5,
                                                  .bandwidth = 2,
                                                  .tapers = 2},
                                      .fit = {.observable = observable,
                                              .loads = te::LoadModel::uniform,
                                              .load_ratio = 1,
                                              .load_phase = 1,
                                              .classical_coherence = false,
                                              .weighting = te::Weighting::none,
                                              .norm = te::Norm::l1,
                                              .min_wavelength = 1,
                                              .max_wavelength = 1e7,
                                              .min_thickness = 1,
                                              .max_thickness = 1e5,
                                              .confidence = 0.9,
                                              .limits = te::Limits::calibrated,
                                              .fit_unexpressed = false},
                                      .noise_threshold = 0.4,
                                      .admittance_noise_threshold = 1e-7});
  }
  check(throws<te::InputError>([] { te::validate({.fit = te::FitSettings{spectral_matrix}}); }),
        "validate");
  return {te::SpectralSettings{5.336, 4, true, 160e3, te::Estimator::wavelet, {}, 1e6, 3, 3},
          te::FitSettings{joint, te::LoadModel::uniform, std::nullopt, std::nullopt, false,
                          te::Weighting::jackknife, te::Norm::l2, 0, 1e7, 1e3, 250e3, 0.95,
                          te::Limits::chi_squared, false},
          0.5, 50e-8};
}

te::SyntheticPlate synthetic() {
  const te::PlateRecipe named{.shape = {64, 64, 20e3, 20e3},
                              .thickness = 20e3,
                              .thickness_y = std::nullopt,
                              .angle = 0,
                              .crust = {},
                              .elasticity = {},
                              .loads = {.amplitude = 500,
                                        .surface_dimension = 2.5,
                                        .internal_dimension = 2.5,
                                        .ratio = 1,
                                        .correlation = 0,
                                        .exact_variance = false,
                                        .unexpressed_ratio = 0,
                                        .unexpressed_cutoff = 1e9},
                              .seed = 1,
                              .periodic = false,
                              .water_density = std::nullopt,
                              .parker = false,
                              .final_topography = std::nullopt,
                              .height = 0,
                              .map_scale = 1.0};
  te::SyntheticPlate plate =
      te::synthesize({named.shape, 20e3, std::nullopt, 0, te::Crust(), te::Elasticity(),
                      te::LoadRecipe{500, 2.5, 2.5, 1, 0, false, 0, 1e9}, 1, false, std::nullopt,
                      false, std::nullopt, 0, 1.0},
                     te::Progress());
  check(plate.topography[7] == te::synthesize(named).topography[7], "PlateRecipe");
  for (const te::Grid* grid :
       {&plate.equivalent_topography, &plate.bouguer, &plate.free_air, &plate.moho,
        &plate.thickness, &plate.surface_load, &plate.internal_load})
    check(grid->shape() == named.shape, "SyntheticPlate");
  return plate;
}

void maps() {
  const te::SyntheticPlate plate = synthetic();
  const te::Survey named{.bouguer = plate.bouguer,
                         .topography = plate.topography,
                         .map_scale = 1.0,
                         .height = 0,
                         .reduction_density = 2800,
                         .crust = te::BasicCrust<te::Field>(),
                         .elasticity = {}};
  const te::TeMap map =
      te::estimate({plate.bouguer, plate.topography, 1.0, 0, 2800, named.crust, named.elasticity},
                   settings(), te::Progress());
  check(map.step_x == 8 && map.step_y == 8 && near(map.te(4, 4), 20e3, 0.4), "estimate");
  for (const te::FloatGrid* band :
       {&map.te_lower, &map.te_upper, &map.load_ratio, &map.transition_wavelength, &map.misfit,
        &map.noise, &map.flags, &map.admittance_noise, &map.resolution, &map.load_ratio_lower,
        &map.load_ratio_upper, &map.load_phase})
    check(band->shape() == map.te.shape(), "TeMap");
  using te::Flag;
  static_assert(Flag::kOnBound == 1 && Flag::kNearEdge == 2 && Flag::kFilled == 4 &&
                Flag::kNoise == 8 && Flag::kOpenLimit == 16 && Flag::kOutOfBand == 32 &&
                Flag::kAdmittanceNoise == 64);
}

}  // namespace

int main() {
  grids();
  plates();
  maps();
  return failures;
}
