// A program against what 0.2.0 added to the installed headers. It names every new member, and fills
// each aggregate that grew both by name and in order. Never edit it to make a later build pass.

#include <cmath>
#include <cstdio>
#include <libte/inversion/estimate.hpp>
#include <libte/plate/plate.hpp>
#include <libte/synthetic/synthesize.hpp>

namespace {

int failures = 0;

void check(bool holds, const char* what) {
  if (!holds) std::printf("%s has changed\n", what);
  failures += holds ? 0 : 1;
}

te::SyntheticPlate synthetic() {
  const te::PlateRecipe named{.shape = {64, 64, 20e3, 20e3},
                              .thickness = 20e3,
                              .loads = {.correlation_map = std::nullopt,
                                        .unexpressed_map = std::nullopt,
                                        .surface_map = std::nullopt,
                                        .shallow_share = 0,
                                        .unevenness = 0,
                                        .mantle_flow = 0,
                                        .basin_density = std::nullopt,
                                        .matern_range = std::nullopt,
                                        .matern_smoothness = 1},
                              .density_error = 0,
                              .radius = 0};
  const te::LoadRecipe loads{500, 2.5, 2.5, 1, 0, false, 0, 1e9, {}, {}, {}, 0, 0, 0, {}, {}, 1};
  te::SyntheticPlate plate = te::synthesize(
      {named.shape, 20e3, {}, 0, {}, {}, loads, 1, false, {}, false, {}, 0, 1.0, 0, 0});
  check(plate.topography[7] == te::synthesize(named).topography[7], "PlateRecipe");
  return plate;
}

te::EstimateSettings settings() {
  te::validate(te::EstimateSettings{.spectra = {.estimator = te::Estimator::maximum_entropy},
                                    .fit = {.measure_shortest_wavelength = false,
                                            .weigh_minima = false,
                                            .allow_for_varying_moho = false,
                                            .moho_error = 0}});
  return {{.step = 160e3},
          te::FitSettings{te::Observable::spectral_matrix, te::LoadModel::measured, std::nullopt,
                          1.5707963267948966, false, te::Weighting::jackknife, te::Norm::l2, 0, 1e7,
                          1e3, 250e3, 0.95, te::Limits::calibrated, false, true, true, true, 1e3}};
}

void maps() {
  const te::SyntheticPlate plate = synthetic();
  const te::Survey named{.flooding_density = 0.0, .radius = 0};
  const te::TeMap map = te::estimate({plate.bouguer, plate.topography, 1.0, 0, 2800, named.crust,
                                      named.elasticity, named.flooding_density, named.radius},
                                     settings());
  check(std::abs(map.te(4, 4) / 20e3 - 1) < 0.4, "estimate");
  for (const te::FloatGrid* band :
       {&map.shortest_wavelength, &map.te_alternative, &map.load_correlation,
        &map.unexpressed_ratio, &map.surface_density, &map.fit_p_value, &map.surface_slope,
        &map.internal_slope, &map.shallow_share, &map.limits_width})
    check(band->shape() == map.te.shape(), "TeMap");
  using te::Flag;
  static_assert(Flag::kNotConverged == 128 && Flag::kTwoMinima == 256 && Flag::kPoorFit == 512);
  te::validate(te::Elasticity());
}

}  // namespace

int main() {
  maps();
  return failures;
}
