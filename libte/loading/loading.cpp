#include "libte/loading/loading.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "libte/core/require.hpp"
#include "libte/loading/padded_grid.hpp"
#include "libte/plate/flexure.hpp"

namespace te {
namespace {

/// The share of the mantle's pressure that may be left unbalanced.
constexpr double kLoadingTolerance = 1e-4;

/// What takes the place of the mantle under a plate that sinks, at the most.
double infill_density(const LoadedPlate& plate) {
  return plate.sediment_density.value_or(plate.ground ? plate.water_density : 0);
}

/// (D/(Δρ·g))^¼ on the map.
double flexural_length(const LoadedPlate& plate, double thickness) {
  const double contrast = plate.crust.mantle_density - infill_density(plate);
  require(contrast > 0, "the infill, at {:g} kg/m³, must be lighter than the mantle, at {:g}",
          infill_density(plate), plate.crust.mantle_density);
  return summarise(plate.map_scale).maximum *
         std::pow(
             plate.elasticity.rigidity(thickness) / (contrast * plate.elasticity.surface_gravity),
             0.25);
}

PaddedGrid padded_for(const LoadedPlate& plate, const GridShape& shape) {
  double at_edge = 0;
  for (int column = 0; column < shape.columns; ++column)
    at_edge =
        std::max({at_edge, plate.thickness(column, 0), plate.thickness(column, shape.rows - 1)});
  for (int row = 0; row < shape.rows; ++row)
    at_edge = std::max({at_edge, plate.thickness(0, row), plate.thickness(shape.columns - 1, row)});
  // Gravity reaches some Moho depths, however weak the plate.
  const double gap = std::max(
      bending_reach(plate, at_edge),
      std::min(10 * plate.crust.layers.back().base_depth, std::max(shape.width(), shape.height())));
  // Cells of this size cost under 0.2% beneath a point load, and bound the padding of a fine grid.
  double cell = flexural_length(plate, summarise(plate.thickness).minimum) / 28;
  if (!plate.thickness.is_uniform() &&
      (shape.width() + gap) * (shape.height() + gap) > 5e5 * shape.dx * shape.dy) {
    const double usual = approximate_quantile(FloatGrid(plate.thickness.grid()), 0.5);
    cell = std::max(cell, std::min(plate.thickness_cell / 2, flexural_length(plate, usual) / 3));
  }
  const auto step = [&](double spacing) {
    return static_cast<int>(std::clamp(cell / spacing, 1.0, 1e4));
  };
  return {shape, {step(shape.dx), step(shape.dy)}, gap};
}

class PlateLoading {
 public:
  PlateLoading(const LoadedPlate& plate, const SurfaceLoad& load)
      : plate_(plate),
        load_(load),
        grid_(padded_for(plate, load.thickness.shape())),
        thickness_(grid_.continued(plate.thickness)),
        scale_(grid_.continued(plate.map_scale)),
        ground_(grid_.continued(plate.ground.value_or(0.0))),
        pile_(grid_.spread(load.thickness)),
        fine_mass_(combine([&](double own, double ground) { return added_mass(own, ground, 0); },
                           load.thickness, plate.ground.value_or(0.0))),
        mass_(grid_.spread(fine_mass_)) {}

  Flexure run(double height, const Progress& progress) const {
    const Grid bend = solve(progress);
    return {grid_.on_map(bend), gravity(bend, height), grid_.on_map(stress(bend))};
  }

 private:
  /// What comes to lie on a column when it gets a load of this thickness, and moves by `bend`.
  double added_mass(double thickness, double ground, double bend) const {
    if (!plate_.ground) return load_.density * thickness;
    const auto sea = [&](double height) { return plate_.water_density * std::max(-height, 0.0); };
    const double resting = load_.density * thickness + sea(ground + thickness + bend);
    // A load that is lighter than water may float.
    return (thickness > 0 ? std::max(resting, sea(ground + bend)) : resting) - sea(ground);
  }

  /// What a deflection lets in. Sediment keeps the ground where it was.
  Grid infill(const Grid& bend) const {
    if (plate_.sediment_density) return scaled(bend, -*plate_.sediment_density);
    return combine(
        [&](double w, double pile, double ground) {
          return added_mass(pile, ground, w) - added_mass(pile, ground, 0);
        },
        bend, pile_, ground_);
  }

  /// The plate is solved with a density for the infill that lies between air's and water's. Each
  /// round then adds the load that this has missed, which is a fifth of the last.
  Grid solve(const Progress& progress) const {
    const bool floods = plate_.ground && !plate_.sediment_density;
    const double assumed = infill_density(plate_) * (floods ? 0.5 : 1);
    const auto on_map = [&](const Field& field, double power) -> Field {
      const auto own = [&](double, double value, double scale) {
        return value * std::pow(scale, power);
      };
      if (field.is_uniform() && scale_.is_uniform()) return own(0, field[0], scale_[0]);
      return combine(own, mass_, field, scale_);
    };
    const Field thickness = on_map(thickness_, 2.0 / 3);
    const FlexingPlate plate{
        thickness,      thickness, 0, plate_.elasticity, plate_.crust.mantle_density - assumed,
        on_map(1.0, -2)};
    const auto size = [](const Grid& grid) {
      return std::hypot(summarise(grid).mean, summarise(grid).deviation);
    };
    double enough = kLoadingTolerance * size(mass_);
    Grid bend(grid_.shape()), borne = bend, missed = mass_;
    for (int round = 0; size(missed) > enough; ++round) {
      require(
          round < 50,
          "the sea and the plate do not settle: the water is too nearly as dense as the mantle");
      PeriodicSpectrum load(combine(std::multiplies(), missed, plate.foundation));
      if (round == 0)
        load = load.times([&](double kx, double ky) { return grid_.sharpening(kx, ky); });
      const Progress part =
          floods ? progress.part(1 - std::pow(0.6, round), 1 - std::pow(0.6, round + 1)) : progress;
      bend = combine(std::plus(), bend,
                     deflection(plate, load, part,
                                {.tolerance = (round == 0 ? 0.1 : 1) * enough / size(missed),
                                 .energy_tolerance = 5 * enough / size(missed)})
                         .to_grid());
      // A narrow load is far larger than the pressure that bears it, which is what must balance.
      if (round == 0) enough = kLoadingTolerance * plate.buoyancy * size(bend);
      borne = combine(std::plus(), borne, missed);
      missed = combine([&](double mass, double filled, double w,
                           double done) { return mass + filled + assumed * w - done; },
                       mass_, infill(bend), bend, borne);
    }
    return bend;
  }

  /// Of the load's middle, below sea level; or 0.
  double load_depth() const {
    double sum = 0, total = 1e-300;
    for (std::size_t n = 0; n < fine_mass_.size() && plate_.ground; ++n) {
      const double own = load_.thickness[n];
      sum -= std::abs(own) * ((*plate_.ground)[n] + own / 2);
      total += std::abs(own);
    }
    return std::max(sum / total, 0.0);
  }

  Grid gravity(const Grid& bend, double height) const {
    const auto& layers = plate_.crust.layers;
    const double scale = summarise(plate_.map_scale).mean, top = load_depth();
    require(layers.back().base_depth > top,
            "the Moho, {:g} km below sea level, lies above the load, at {:.3g} km",
            layers.back().base_depth / kKm, top / kKm);
    const auto sheet = [&](double k, double depth) {
      return kSlab * std::exp(-k * scale * (depth + height));
    };
    PeriodicSpectrum sum =
        PeriodicSpectrum(combine(std::plus(), mass_, infill(bend)))
            .times([&](double kx, double ky) { return sheet(std::hypot(kx, ky), top); });
    sum += PeriodicSpectrum(bend).times([&](double kx, double ky) {
      const double k = std::hypot(kx, ky);
      double gain = layers.front().density * sheet(k, top);
      for (std::size_t n = 0; n < layers.size(); ++n)
        gain += ((n + 1 < layers.size() ? layers[n + 1].density : plate_.crust.mantle_density) -
                 layers[n].density) *
                sheet(k, layers[n].base_depth);
      return gain;
    });
    Grid field = grid_.on_map(sum.to_grid());
    if (!grid_.is_coarser()) return field;
    const Grid detail = combine(std::minus(), fine_mass_, grid_.on_map(mass_));
    return combine(std::plus(), field,
                   filter_mirrored(detail, [&](double k) { return sheet(k, top); }));
  }

  /// The curvatures are spectral, as the solver's are. Only those keep the moment continuous where
  /// Te jumps.
  Grid stress(const Grid& bend) const {
    const GridShape& shape = bend.shape();
    const PeriodicSpectrum spectrum(bend);
    const auto curvature = [&](const auto& gain) { return spectrum.times(gain).to_grid(); };
    const Grid along_x = curvature([](double kx, double) { return -square(kx); }),
               along_y = curvature([](double, double ky) { return -square(ky); }),
               twist = curvature([&](double kx, double ky) {
                 const bool is_nyquist = std::max(kx * shape.dx, ky * shape.dy) > kPi * (1 - 1e-9);
                 return is_nyquist ? 0 : -kx * ky;
               });
    const double nu = plate_.elasticity.poissons_ratio;
    return generate(shape, [&](int column, int row) {
      const double xx = along_x(column, row), yy = along_y(column, row),
                   mean = (1 + nu) * (xx + yy) / 2,
                   spread = (1 - nu) * std::hypot((xx - yy) / 2, twist(column, row));
      return -plate_.elasticity.youngs_modulus * thickness_(column, row) / (2 * (1 - square(nu))) *
             square(scale_(column, row)) * (mean + std::copysign(spread, mean));
    });
  }

  const LoadedPlate& plate_;
  const SurfaceLoad& load_;
  PaddedGrid grid_;
  // These are on the padded grid, but for fine_mass_.
  Field thickness_, scale_, ground_;
  Grid pile_, fine_mass_, mass_;
};

}  // namespace

double bending_reach(const LoadedPlate& plate, double thickness) {
  // Even a line load's deflection fades as exp(−x/(√2·ℓ)).
  return 9.8 * flexural_length(plate, thickness);
}

GridShape solved_shape(const LoadedPlate& plate, const GridShape& shape) {
  return padded_for(plate, shape).shape();
}

Flexure bend_under(const LoadedPlate& plate, const SurfaceLoad& load, double height,
                   const Progress& progress) {
  validate(plate.elasticity);
  validate(plate.crust);
  const GridShape& shape = load.thickness.shape();
  for (const Field& field :
       {Field(load.thickness), plate.thickness, plate.map_scale, plate.ground.value_or(0.0)})
    require(std::isfinite(summarise(field).mean) &&
                (field.is_uniform() ||
                 (field.grid().shape() == shape && summarise(field).count == shape.size())),
            "the load, Te, the map scale and the ground need a value at each node of one grid");
  require(summarise(plate.thickness).minimum >= 0, "Te must not be negative");
  return PlateLoading(plate, load).run(height, progress);
}

}  // namespace te
