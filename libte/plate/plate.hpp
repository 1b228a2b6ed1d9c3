#pragma once

// A thin elastic plate on an inviscid mantle (Kirby 2014, §3.3.2). Everything is SI. Depths are
// below sea level, heights and deflections are positive upwards, and loads are masses per area.

#include <complex>
#include <optional>
#include <vector>

namespace te {

struct Elasticity {
  double youngs_modulus = 100e9;
  double poissons_ratio = 0.25;
  double surface_gravity = 9.79;

  /// Flexural rigidity, N·m, of a plate `thickness` thick.
  double rigidity(double thickness) const {
    return youngs_modulus * thickness * thickness * thickness /
           (12 * (1 - poissons_ratio * poissons_ratio));
  }
};

/// Throws InputError for constants that no plate has.
void validate(const Elasticity& elasticity);

/// The density structure. `Value` is a number for one place, or a Field for a map.
template <class Value>
struct BasicCrust {
  struct Layer {
    Value density;
    Value base_depth;
  };

  /// From the top down. The last layer's base is the Moho.
  std::vector<Layer> layers{{2800.0, 35e3}};
  Value mantle_density = 3300.0;
  /// Depth of the internal load; the Moho if empty (Forsyth's model). At an interface it gives
  /// McKenzie's model, and anywhere else the thin sheet of Banks et al.
  std::optional<Value> load_depth;
  /// What lies on the plate: air, or water for the marine equations.
  double fluid_density = 0;
  Value water_depth = 0.0;
};
using Crust = BasicCrust<double>;

enum class GravityField { bouguer, free_air, geoid };

/// What is observed, and how far above sea level.
struct Observation {
  GravityField field = GravityField::bouguer;
  double height = 0;
};

/// The statistics of the initial loads.
struct Loading {
  /// f: amplitude of the internal load over that of the surface load.
  double ratio = 1;
  /// δ in radians (Kirby & Swain 2009, eq. A19): π/2 for unrelated loads, 0 for loads in phase.
  double phase = 1.5707963267948966;
  /// Amplitude of an internal load that leaves no topography, over the surface load's (eq. A33).
  double unexpressed_ratio = 0;
};

/// Gravity (μ) and topography (κ) for a unit load at one wavenumber.
struct Response {
  double mu_surface = 0;
  double mu_internal = 0;
  double kappa_surface = 0;
  double kappa_internal = 0;

  /// Expected auto- and cross-spectra, for a surface load of unit power.
  struct Spectra {
    double gravity = 0;
    double topography = 0;
    double cross = 0;
  };
  Spectra spectra(const Loading& loading) const;

  /// The real parts of eqs. A21 and A32 of Kirby & Swain (2009).
  double admittance(const Loading& loading) const;
  double coherency(const Loading& loading) const;
};

class Plate {
 public:
  /// Throws InputError for a thickness below zero or a crust that cannot float.
  explicit Plate(double thickness, Crust crust = {}, Elasticity elasticity = {});

  Response response(double wavenumber, const Observation& observation = {}) const;

  /// Where the squared Bouguer coherency of unrelated loads falls to a half.
  double transition_wavelength(double load_ratio) const;

  /// Kirby (2014), eq. 38, with the contrast between the mantle and the top layer.
  double flexural_wavelength() const;

 private:
  double rigidity_;
  Crust crust_;
  Elasticity elasticity_;
};

/// A plate whose stiffness depends on direction (Kirby & Swain 2006, eq. 26).
struct Orthotropy {
  double thickness_x = 0;
  double thickness_y = 0;
  /// β: of the x axis, in radians anticlockwise from the grid's east.
  double angle = 0;

  /// The thickness of the isotropic plate that bends like this one under a wave in `direction`.
  double thickness_towards(double direction) const;
};

/// Throws InputError, naming the value, unless the densities and depths make a floating crust.
void validate(const Crust& crust);

}  // namespace te
