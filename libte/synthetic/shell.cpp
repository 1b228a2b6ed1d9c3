#include "libte/synthetic/shell.hpp"

#include <cmath>
#include <functional>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/sphere/potential.hpp"
#include "libte/sphere/shell_response.hpp"
#include "libte/statistics/random.hpp"

namespace te {
namespace {

/// Its power falls with wavenumber as a fractal surface's does on a plane, and its RMS is 1.
Harmonics fractal_load(int highest, double dimension, const RandomKey& key, bool exact_variance) {
  require(dimension >= 2 && dimension <= 3,
          "a surface's fractal dimension lies from 2 to 3, not at {:g}", dimension);
  Harmonics load(highest);
  double variance = 0;
  for (int degree = kLowestLoadDegree; degree <= highest; ++degree) {
    const double amplitude = std::pow(degree + 0.5, dimension - 4);
    for (int order = 0; order <= degree; ++order) {
      const std::complex<double> value = std::sqrt(2.0) * amplitude * key[degree][order].gaussian();
      load(degree, order) = order == 0 ? value.real() : value;
    }
    variance += exact_variance ? load.power(degree) : (2 * degree + 1) * square(amplitude);
  }
  return load.filtered(highest, [&](int) { return 1 / std::sqrt(variance); });
}

void require_plain(const PlateRecipe& recipe) {
  const LoadRecipe& loads = recipe.loads;
  require(recipe.shape == global_shape(recipe.shape.rows, recipe.radius),
          "a shell is made on a global grid");
  require(recipe.thickness.is_uniform() && recipe.thickness[0] >= 0 && !recipe.thickness_y,
          "a synthetic shell has one Te throughout");
  require(std::abs(loads.correlation) <= 1 && loads.amplitude > 0 &&
              std::isfinite(loads.ratio + loads.unexpressed_ratio + recipe.height),
          "the loads' correlation lies from −1 to 1, and their sizes must be finite");
  require(
      !loads.correlation_map && !loads.unexpressed_map && !loads.surface_map &&
          !loads.basin_density && !loads.matern_range && loads.shallow_share == 0 &&
          loads.unevenness == 0 && loads.mantle_flow == 0 && !recipe.water_density &&
          !recipe.parker && !recipe.final_topography && recipe.density_error == 0 &&
          !recipe.periodic,
      "a synthetic shell is dry, and takes only the loads' sizes, dimensions and correlation, an "
      "unexpressed load, and the gravity's height");
}

}  // namespace

SyntheticPlate synthesize_shell(const PlateRecipe& recipe, const Progress& progress) {
  require_plain(recipe);
  const LoadRecipe& loads = recipe.loads;
  const GridShape& shape = recipe.shape;
  const int highest = shape.rows / 2 - 1;
  const double radius = recipe.radius, rock = recipe.crust.layers.front().density;
  Column<double> column;
  set_column(recipe.crust, recipe.elasticity, recipe.height, column, radius);
  std::vector<ShellResponses> responses(highest + 1);
  for (int degree = kLowestLoadDegree; degree <= highest; ++degree)
    responses[degree] = shell_responses(column, recipe.thickness[0], degree);

  const auto drawn = [&](int index, double dimension, double size) {
    Harmonics load(highest);
    load.add(fractal_load(highest, dimension, RandomKey(recipe.seed)[index], loads.exact_variance),
             size * loads.amplitude);
    return load;
  };
  Harmonics surface = drawn(0, loads.surface_dimension, 1),
            internal = drawn(1, loads.internal_dimension,
                             loads.ratio * std::sqrt(1 - square(loads.correlation)));
  internal.add(drawn(0, loads.internal_dimension, loads.ratio * loads.correlation));
  // This one comes with a surface load that levels the ground.
  const Harmonics hidden =
      drawn(2, loads.internal_dimension, loads.unexpressed_ratio)
          .filtered(highest, [&](int degree) {
            return wavenumber_of(degree, radius) * loads.unexpressed_cutoff < 2 * kPi ? 0 : 1;
          });
  internal.add(hidden);
  surface.add(hidden.filtered(highest, [&](int degree) {
    return degree < kLowestLoadDegree
               ? 0
               : -responses[degree].internal.height / responses[degree].surface.height;
  }));

  const auto field = [&](double ShellResponse::*member, double factor) {
    Harmonics sum = surface.filtered(
        highest, [&](int degree) { return factor * (responses[degree].surface.*member); });
    sum.add(internal.filtered(
        highest, [&](int degree) { return factor * (responses[degree].internal.*member); }));
    return sum;
  };
  SyntheticPlate plate{.topography = to_grid(field(&ShellResponse::height, 1), shape),
                       .thickness = Grid(shape, recipe.thickness[0])};
  plate.equivalent_topography = plate.topography;
  Harmonics gravity = field(&ShellResponse::bouguer, kSlab * rock);
  plate.bouguer = to_grid(gravity, shape);
  progress.report(0.3);
  gravity.add(
      continued(attraction_of(to_grid(field(&ShellResponse::shape, 1), shape), radius, highest),
                radius, recipe.height),
      rock);
  plate.free_air = to_grid(gravity.between(kLowestLoadDegree, highest), shape);
  progress.report(0.8);
  plate.moho = combine([&](double rise) { return recipe.crust.layers.back().base_depth - rise; },
                       to_grid(field(&ShellResponse::deflection, 1), shape));
  plate.surface_load = scaled(to_grid(surface, shape), rock);
  plate.internal_load = scaled(to_grid(internal, shape), rock);
  return plate;
}

}  // namespace te
