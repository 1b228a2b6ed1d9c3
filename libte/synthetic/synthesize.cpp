#include "libte/synthetic/synthesize.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "libte/core/require.hpp"
#include "libte/gravity/depth_series.hpp"
#include "libte/gravity/relief.hpp"
#include "libte/plate/flexure.hpp"
#include "libte/synthetic/fractal.hpp"
#include "libte/synthetic/matern.hpp"
#include "libte/synthetic/shell.hpp"

namespace te {
namespace {

PeriodicSpectrum operator+(PeriodicSpectrum sum, const PeriodicSpectrum& other) {
  return sum += other;
}
PeriodicSpectrum operator*(double factor, const PeriodicSpectrum& spectrum) {
  return spectrum.times([&](double, double) { return factor; });
}
double length(double kx, double ky) { return std::sqrt(kx * kx + ky * ky); }

/// Works on the whole periodic plate, of which the result may be a quarter.
class Synthesis {
 public:
  explicit Synthesis(const PlateRecipe& recipe)
      : recipe_(recipe),
        whole_(recipe.shape),
        rock_(recipe.crust.layers.front().density),
        moho_contrast_(recipe.crust.mantle_density - recipe.crust.layers.back().density) {
    if (!recipe.periodic) whole_ = {2 * whole_.columns, 2 * whole_.rows, whole_.dx, whole_.dy};
    const Field along_x = extended(on_the_map(recipe.thickness));
    plate_ = {along_x, recipe.thickness_y ? extended(on_the_map(*recipe.thickness_y)) : along_x,
              recipe.angle, recipe.elasticity, recipe.crust.mantle_density};
  }

  SyntheticPlate run(const Progress& progress) const {
    const LoadRecipe& loads = recipe_.loads;
    const double unit = rock_ * loads.amplitude;
    PeriodicSpectrum surface =
                         unit * uneven(random_load(loads.surface_dimension, 0), kSurfaceStrength),
                     internal = unit * loads.ratio * uneven(correlated(), kBuriedStrength),
                     shallow(whole_);
    if (loads.surface_map) surface = modulated(surface, extended(*loads.surface_map));
    if (loads.shallow_share > 0) {
      shallow = unit * loads.ratio * std::sqrt(loads.shallow_share) *
                uneven(random_load(loads.internal_dimension, kShallowLoad), kBuriedStrength);
      internal = std::sqrt(1 - loads.shallow_share) * internal + shallow;
    }
    const Field hidden =
        loads.unexpressed_map ? extended(*loads.unexpressed_map) : loads.unexpressed_ratio;
    const bool has_hidden = summarise(hidden).maximum > 0;

    const Progress solving = progress.part(0.1, has_hidden ? 0.5 : 0.9);
    PeriodicSpectrum bend(whole_);
    if (recipe_.final_topography) {
      const Grid relief = extended(*recipe_.final_topography).grid();
      bend = under_fixed_relief(rock_ * PeriodicSpectrum(equivalent(relief)) + internal, solving);
      surface = rock_ * (PeriodicSpectrum(relief) + -1 * bend);
    } else {
      bend = recipe_.water_density ? flooded(surface, internal, solving)
                                   : deflection(plate_, surface + internal, solving);
    }

    SyntheticPlate plate;
    PeriodicSpectrum relief = 1 / rock_ * surface + bend;
    // The gravity of all that is neither an interface nor the internal load.
    PeriodicSpectrum further(whole_);
    if (loads.basin_density) fill_basins(relief, bend, further, progress.part(0.5, 0.5));
    if (loads.mantle_flow > 0) add_mantle_flow(relief, further);
    plate.topography = cut(relief);
    plate.equivalent_topography = equivalent(plate.topography);
    plate.surface_load = cut(surface);
    plate.internal_load = cut(internal);
    if (has_hidden) {
      PeriodicSpectrum load = std::sqrt(1 - loads.shallow_share) * unexpressed(hidden, 2);
      if (loads.shallow_share > 0) {
        const PeriodicSpectrum near = std::sqrt(loads.shallow_share) * unexpressed(hidden, 3);
        load += near;
        shallow += near;
      }
      bend += under_fixed_relief(load, progress.part(0.5, 0.9));
      internal += load;
    }
    if (loads.shallow_share > 0) {
      further += sheet_attraction(shallow, 2 * kKm);
      internal += -1.0 * shallow;
    }
    if (recipe_.density_error != 0) further += sheet_attraction(-recipe_.density_error * relief, 0);
    add_gravity(relief, bend, internal, further, plate);
    const Field& along_y = recipe_.thickness_y ? *recipe_.thickness_y : recipe_.thickness;
    plate.thickness = generate(recipe_.shape, [&](int column, int row) {
      return std::sqrt(recipe_.thickness(column, row) * along_y(column, row));
    });
    return plate;
  }

 private:
  /// Streams of random numbers, beside the loads' own 0 to 3.
  enum Stream { kSurfaceStrength = 4, kBuriedStrength, kMantleFlow, kShallowLoad };

  /// The thickness that bends over map distances as this one does over true ones.
  Field on_the_map(const Field& thickness) const {
    if (recipe_.map_scale.is_uniform() && recipe_.map_scale[0] == 1) return thickness;
    return generate(recipe_.shape, [&](int column, int row) {
      return thickness(column, row) * std::pow(recipe_.map_scale(column, row), 4.0 / 3);
    });
  }

  Field extended(const Field& field) const {
    if (field.is_uniform()) return field;
    return generate(whole_, [&](int column, int row) {
      return field(mirrored_index(column, recipe_.shape.columns),
                   mirrored_index(row, recipe_.shape.rows));
    });
  }

  Grid cut(const PeriodicSpectrum& spectrum) const {
    return crop(spectrum.to_grid(), {0, 0, recipe_.shape.columns, recipe_.shape.rows});
  }

  PeriodicSpectrum fractal(double dimension, int stream) const {
    return fractal_spectrum(whole_, dimension, RandomKey(recipe_.seed)[stream],
                            recipe_.loads.exact_variance);
  }

  PeriodicSpectrum random_load(double dimension, int stream) const {
    const LoadRecipe& loads = recipe_.loads;
    return loads.matern_range
               ? matern_spectrum(whole_, {loads.matern_smoothness, *loads.matern_range},
                                 RandomKey(recipe_.seed)[stream])
               : fractal(dimension, stream);
  }

  PeriodicSpectrum modulated(const PeriodicSpectrum& spectrum, const Field& factor) const {
    return factor.is_uniform()
               ? factor[0] * spectrum
               : PeriodicSpectrum(combine(std::multiplies(), spectrum.to_grid(), factor));
  }

  /// A fractal of RMS 1, without the waves that are much shorter than this.
  Grid smooth_field(double dimension, double wavelength, Stream stream) const {
    const Grid field = fractal(dimension, stream)
                           .times([&](double kx, double ky) {
                             return std::exp(-square(length(kx, ky) * wavelength / (2 * kPi)));
                           })
                           .to_grid();
    return scaled(field, 1 / (summarise(field).deviation + 1e-300));
  }

  PeriodicSpectrum uneven(const PeriodicSpectrum& load, Stream stream) const {
    const double spread = recipe_.loads.unevenness;
    if (spread == 0) return load;
    return modulated(load, combine([&](double own) { return std::exp(spread * (own - spread)); },
                                   smooth_field(3, 700 * kKm, stream)));
  }

  /// The internal load, of RMS 1.
  PeriodicSpectrum correlated() const {
    const LoadRecipe& loads = recipe_.loads;
    const Field shared =
        loads.correlation_map ? extended(*loads.correlation_map) : loads.correlation;
    const auto rest = [](double own) { return std::sqrt(1 - square(own)); };
    PeriodicSpectrum load =
        modulated(random_load(loads.internal_dimension, 1),
                  shared.is_uniform() ? Field(rest(shared[0])) : combine(rest, shared.grid()));
    if (loads.correlation_map || loads.correlation != 0)
      load += modulated(random_load(loads.internal_dimension, 0), shared);
    return load;
  }

  PeriodicSpectrum unexpressed(const Field& ratio, int stream) const {
    const LoadRecipe& loads = recipe_.loads;
    const PeriodicSpectrum load =
        random_load(loads.internal_dimension, stream).times([&](double kx, double ky) {
          return length(kx, ky) * loads.unexpressed_cutoff >= 2 * kPi ? rock_ * loads.amplitude : 0;
        });
    return uneven(modulated(load, ratio), kBuriedStrength);
  }

  /// Each round fills what the last one's weight has sunk.
  void fill_basins(PeriodicSpectrum& relief, PeriodicSpectrum& bend, PeriodicSpectrum& gravity,
                   const Progress& progress) const {
    const double density = *recipe_.loads.basin_density;
    const Grid base = relief
                          .times([](double kx, double ky) {
                            return std::exp(-square(length(kx, ky) * 250 * kKm) / 2);
                          })
                          .to_grid();
    for (int round = 0; round < 4; ++round) {
      const PeriodicSpectrum fill(
          combine([](double level, double own) { return std::max(level - own, 0.0); }, base,
                  relief.to_grid())),
          sunk = deflection(plate_, density * fill, progress);
      bend += sunk;
      relief += fill + sunk;
      gravity += sheet_attraction((density - rock_) * fill, 0.5 * kKm);
    }
  }

  void add_mantle_flow(PeriodicSpectrum& relief, PeriodicSpectrum& gravity) const {
    constexpr double kAdmittance = 45 * kMilligal / kKm;
    const PeriodicSpectrum raised =
        recipe_.loads.mantle_flow * PeriodicSpectrum(smooth_field(3, 1200 * kKm, kMantleFlow));
    relief += raised;
    gravity += sheet_attraction((kAdmittance / kSlab - rock_) * raised, 0);
  }

  Densities densities() const {
    return {.rock = rock_, .water = recipe_.water_density.value_or(0)};
  }
  Grid equivalent(const Grid& relief) const {
    return recipe_.water_density ? Relief(relief).equivalent_topography(densities()) : relief;
  }

  /// With the final relief given, rock fills whatever the plate sinks (2009, eq. 11).
  PeriodicSpectrum under_fixed_relief(const PeriodicSpectrum& load,
                                      const Progress& progress) const {
    FlexingPlate plate = plate_;
    plate.buoyancy -= rock_;
    return deflection(plate, load, progress);
  }

  /// Each round adds the water that the last deflection let in, so the error falls by ρw/ρm.
  PeriodicSpectrum flooded(const PeriodicSpectrum& surface, const PeriodicSpectrum& internal,
                           const Progress& progress) const {
    const int rounds = static_cast<int>(
        std::ceil(std::log(1e-4) / std::log(*recipe_.water_density / plate_.buoyancy)));
    PeriodicSpectrum bend = deflection(plate_, surface + internal, progress.step(0, rounds + 1));
    for (int round = 1; round <= rounds; ++round) {
      const Grid water =
          combine([&](double height) { return *recipe_.water_density * std::max(-height, 0.0); },
                  (1 / rock_ * surface + bend).to_grid());
      bend = deflection(plate_, surface + internal + PeriodicSpectrum(water),
                        progress.step(round, rounds + 1));
    }
    return bend;
  }

  PeriodicSpectrum sheet_attraction(const PeriodicSpectrum& mass, double depth) const {
    return mass.times([&](double kx, double ky) {
      return kSlab * std::exp(-length(kx, ky) * (depth + recipe_.height));
    });
  }

  PeriodicSpectrum parker_attraction(const Grid& moho_depth) const {
    const Summary range = summarise(moho_depth);
    require(range.minimum > 0,
            "the Moho rises {:.1f} km above sea level: lower the loads' amplitude or ratio",
            -range.minimum / kKm);
    const double level = recipe_.crust.layers.back().base_depth;
    const DepthSeries series(
        [&](double k, double depth) {
          return k > 0 ? (std::exp(-k * (depth + recipe_.height)) -
                          std::exp(-k * (level + recipe_.height))) /
                             k
                       : level - depth;
        },
        whole_, range.minimum, range.maximum, 0.01);
    PeriodicSpectrum sum(whole_);
    for (int term = 0; term < series.terms(); ++term) {
      sum += PeriodicSpectrum(
                 combine([&](double depth) { return series.polynomial(term, depth); }, moho_depth))
                 .times([&](double kx, double ky) {
                   return kSlab * moho_contrast_ * series.coefficient(term, length(kx, ky));
                 });
    }
    return sum;
  }

  void add_gravity(const PeriodicSpectrum& relief, const PeriodicSpectrum& bend,
                   const PeriodicSpectrum& internal, const PeriodicSpectrum& further,
                   SyntheticPlate& plate) const {
    const auto& layers = recipe_.crust.layers;
    const double moho = layers.back().base_depth;
    const bool load_on_moho = recipe_.crust.load_depth.value_or(moho) == moho;
    const PeriodicSpectrum moho_mass =
        load_on_moho ? moho_contrast_ * bend + internal : moho_contrast_ * bend;
    const Grid moho_depth =
        combine([&](double mass) { return moho - mass / moho_contrast_; }, moho_mass.to_grid());
    plate.moho = crop(moho_depth, {0, 0, recipe_.shape.columns, recipe_.shape.rows});

    PeriodicSpectrum bouguer =
        recipe_.parker ? parker_attraction(moho_depth) : sheet_attraction(moho_mass, moho);
    for (std::size_t n = 0; n + 1 < layers.size(); ++n) {
      bouguer += sheet_attraction((layers[n + 1].density - layers[n].density) * bend,
                                  layers[n].base_depth);
    }
    if (!load_on_moho) bouguer += sheet_attraction(internal, *recipe_.crust.load_depth);
    plate.bouguer = cut(bouguer + further);

    const double assumed = rock_ + recipe_.density_error;
    Grid attraction;
    if (recipe_.water_density) {
      const Relief flooded_relief(plate.topography);
      const bool aloft = recipe_.height > 0;
      require(!aloft || recipe_.height >= summarise(plate.topography).maximum,
              "the gravity's height must be 0 or above the highest ground");
      attraction = flooded_relief.attraction(
          densities(), aloft ? std::optional(recipe_.height) : std::nullopt, 1.0);
    } else {
      attraction = recipe_.height > 0 ? cut(sheet_attraction(assumed * relief, 0))
                                      : scaled(plate.topography, kSlab * assumed);
    }
    plate.free_air = combine(std::plus(), plate.bouguer, attraction);
  }

  const PlateRecipe& recipe_;
  GridShape whole_;
  double rock_;
  double moho_contrast_;
  FlexingPlate plate_;
};

}  // namespace

SyntheticPlate synthesize(const PlateRecipe& recipe, const Progress& progress) {
  validate(recipe.crust);
  validate(recipe.elasticity);
  if (recipe.radius > 0) return synthesize_shell(recipe, progress);
  const LoadRecipe& loads = recipe.loads;
  const Field correlation =
                  loads.correlation_map ? Field(*loads.correlation_map) : loads.correlation,
              unexpressed =
                  loads.unexpressed_map ? Field(*loads.unexpressed_map) : loads.unexpressed_ratio;
  for (const Field& field :
       {recipe.thickness, recipe.thickness_y.value_or(0.0), recipe.map_scale,
        recipe.final_topography ? Field(*recipe.final_topography) : Field(0.0),
        loads.surface_map ? Field(*loads.surface_map) : Field(1.0), correlation, unexpressed}) {
    require(field.is_uniform() ? std::isfinite(field[0])
                               : field.grid().shape() == recipe.shape &&
                                     summarise(field).count == recipe.shape.size(),
            "a plate's Te, map scale, relief and loads need a value at each of its nodes");
  }
  require(recipe.crust.fluid_density == 0,
          "a synthetic plate is flooded through its water density, not the crust's fluid");
  require(summarise(correlation).minimum >= -1 && summarise(correlation).maximum <= 1,
          "the loads' correlation must lie from −1 to 1");
  require(!loads.matern_range ||
              (!loads.exact_variance && loads.surface_dimension == LoadRecipe().surface_dimension &&
               loads.internal_dimension == LoadRecipe().internal_dimension),
          "Matérn loads have no fractal dimension and no exact variance: give their smoothness");
  require(loads.shallow_share >= 0 && loads.shallow_share <= 1,
          "the shallow share must lie from 0 to 1");
  require(!recipe.water_density ||
              (!loads.basin_density && loads.mantle_flow == 0 && recipe.density_error == 0),
          "basins, mantle flow and a wrong density are for dry plates: leave out the water");
  require(!recipe.final_topography || (!loads.basin_density && loads.mantle_flow == 0),
          "basins and mantle flow would change the final topography that is given: leave out one "
          "or the other");
  require(recipe.water_density.value_or(1) > 0 &&
              recipe.water_density.value_or(1) < recipe.crust.layers.front().density,
          "water must be lighter than the crust, and heavier than nothing");
  const double thinnest =
      std::min(summarise(recipe.thickness).minimum,
               summarise(recipe.thickness_y.value_or(recipe.thickness)).minimum);
  require(thinnest >= 0, "Te must not be negative, but falls to {:g} km", thinnest / kKm);
  return Synthesis(recipe).run(progress);
}

}  // namespace te
