#include "libte/plate/plate.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <utility>

#include "libte/core/constants.hpp"
#include "libte/core/require.hpp"

namespace te {

Response::Spectra Response::spectra(const Loading& loading) const {
  const double f2 = square(loading.ratio);
  const double shared = loading.ratio * std::cos(loading.phase);
  const double unexpressed =
      loading.unexpressed_ratio * (mu_internal - mu_surface * kappa_internal / kappa_surface);
  return {
      .gravity = square(mu_internal) * f2 + square(mu_surface) +
                 2 * mu_internal * mu_surface * shared + square(unexpressed),
      .topography = square(kappa_internal) * f2 + square(kappa_surface) +
                    2 * kappa_internal * kappa_surface * shared,
      .cross = mu_internal * kappa_internal * f2 + mu_surface * kappa_surface +
               (mu_internal * kappa_surface + mu_surface * kappa_internal) * shared,
  };
}

double Response::admittance(const Loading& loading) const {
  const Spectra expected = spectra(loading);
  return expected.cross / expected.topography;
}

double Response::coherency(const Loading& loading) const {
  const Spectra expected = spectra(loading);
  return expected.gravity > 0
             ? expected.cross / std::sqrt(expected.gravity) / std::sqrt(expected.topography)
             : 0;
}

void validate(const Elasticity& elasticity) {
  require(
      elasticity.youngs_modulus > 0 && elasticity.surface_gravity > 0 &&
          std::isfinite(elasticity.youngs_modulus + elasticity.surface_gravity),
      "Young's modulus, {:g} Pa, and the surface gravity, {:g} m/s², must be positive and finite",
      elasticity.youngs_modulus, elasticity.surface_gravity);
  require(elasticity.poissons_ratio > -1 && elasticity.poissons_ratio <= 0.5,
          "Poisson's ratio is {:g}, but must lie above −1 and not above 0.5",
          elasticity.poissons_ratio);
}

void validate(const Crust& crust) {
  require(!crust.layers.empty(), "the crust needs at least one layer");
  const double top = crust.layers.front().density;
  require(top > crust.fluid_density && top < crust.mantle_density,
          "a crustal density of {:g} kg/m³ must lie between that of the overlying fluid ({:g}) and "
          "that of the mantle ({:g})",
          top, crust.fluid_density, crust.mantle_density);
  double above = crust.layers.front().base_depth;
  for (const Crust::Layer& layer : crust.layers) {
    require(layer.density > 0, "a layer's density must be positive, not {:g} kg/m³", layer.density);
    require(layer.base_depth >= above,
            "a layer's base at {:g} km lies above the one before it, at {:g} km: list the layers "
            "from the top down, above the Moho",
            layer.base_depth / kKm, above / kKm);
    above = layer.base_depth;
  }
  require(above > crust.water_depth,
          "the Moho, at {:g} km, must lie below the top of the plate, at {:g} km: depths are "
          "positive downwards from sea level",
          above / kKm, crust.water_depth / kKm);
  require(crust.load_depth.value_or(above) >= 0,
          "the internal load must lie below sea level: depths are positive downwards");
}

Plate::Plate(double thickness, Crust crust, Elasticity elasticity)
    : rigidity_(elasticity.rigidity(thickness)), crust_(std::move(crust)), elasticity_(elasticity) {
  require(thickness >= 0, "elastic thickness must not be negative, but is {:g} km",
          thickness / kKm);
  validate(crust_);
  validate(elasticity_);
}

Response Plate::response(double wavenumber, const Observation& observation) const {
  const auto& layers = crust_.layers;
  const auto decay = [&](double depth) {
    return std::exp(-wavenumber * (depth + observation.height));
  };
  const double top_contrast = layers.front().density - crust_.fluid_density;
  const double phi = rigidity_ * square(square(wavenumber)) / elasticity_.surface_gravity +
                     crust_.mantle_density - crust_.fluid_density;

  double interfaces = 0;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const double below = i + 1 < layers.size() ? layers[i + 1].density : crust_.mantle_density;
    interfaces += (below - layers[i].density) * decay(layers[i].base_depth);
  }
  const double surface = observation.field == GravityField::bouguer ? 0 : decay(crust_.water_depth);
  const double load = decay(crust_.load_depth.value_or(layers.back().base_depth));
  const double factor =
      kSlab / phi /
      (observation.field == GravityField::geoid ? elasticity_.surface_gravity * wavenumber : 1);
  return {
      .mu_surface = factor * ((phi - top_contrast) * surface - interfaces),
      .mu_internal = factor * (phi * load - top_contrast * surface - interfaces),
      .kappa_surface = 1 / top_contrast - 1 / phi,
      .kappa_internal = -1 / phi,
  };
}

double Plate::transition_wavelength(double load_ratio) const {
  require(rigidity_ > 0 && load_ratio > 0,
          "a plate with no strength or no internal load is coherent at every wavelength");
  const auto excess = [&](double wavenumber) {
    return -response(wavenumber).coherency({.ratio = load_ratio}) - std::sqrt(0.5);
  };
  double low = 0.01 * 2 * kPi / flexural_wavelength();
  constexpr double kStep = 1.2;
  for (int step = 0; step < 80 && excess(low) > 0; ++step, low *= kStep) {
    if (excess(low * kStep) > 0) continue;
    std::uintmax_t iterations = 50;
    const auto [from, to] = boost::math::tools::toms748_solve(
        excess, low, low * kStep, boost::math::tools::eps_tolerance<double>(40), iterations);
    return 4 * kPi / (from + to);
  }
  return kNaN;
}

double Plate::flexural_wavelength() const {
  const double contrast = crust_.mantle_density - crust_.layers.front().density;
  return kPi * std::pow(4 * rigidity_ / (elasticity_.surface_gravity * contrast), 0.25);
}

double Orthotropy::thickness_towards(double direction) const {
  const double along = square(std::cos(direction - angle));
  return std::pow(std::pow(thickness_x, 1.5) * along + std::pow(thickness_y, 1.5) * (1 - along),
                  2.0 / 3);
}

}  // namespace te
