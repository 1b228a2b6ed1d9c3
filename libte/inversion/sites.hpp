#pragma once

// The plate response of plate.hpp for a block of nodes at once, in a form that stays within single
// precision: loads are metres of the top layer's rock, and gravity is metres of a slab of it.

#include <array>
#include <utility>
#include <vector>

#include "libte/core/constants.hpp"
#include "libte/core/lanes.hpp"
#include "libte/grid/holes.hpp"
#include "libte/grid/lattice.hpp"
#include "libte/inversion/survey.hpp"

namespace te {

/// What the response needs at one true wavenumber, whatever the plate's thickness.
struct PlateTerms {
  Lanes wavenumber;
  Lanes stiffness;   ///< D·k⁴/(g·Δρ₀) of a plate 1 km thick
  Lanes buoyancy;    ///< (ρm − ρf)/Δρ₀
  Lanes surface;     ///< exp(−k·d)
  Lanes gain;        ///< the larger of the next two, which are divided by it
  Lanes interfaces;  ///< Σ Δρᵢ·exp(−k·zᵢ)/Δρ₀
  Lanes load;        ///< exp(−k·z_load)
};

/// Auto- and cross-spectra of one node.
struct Moments {
  float gravity;
  float topography;
  float cross;

  /// Zero where the coherency is positive, as the observed one is set to be.
  float squared_coherency() const {
    return square(lesser(cross, 0)) / (gravity * topography + 1e-36F);
  }
  float admittance() const { return cross / (topography + 1e-36F); }
};

/// μ and κ of one node. The μ are in units of PlateTerms::gain.
struct LaneResponse {
  /// `compliance` is Δρ₀/Φ.
  LaneResponse(const PlateTerms& terms, int lane, float compliance)
      : mu_surface(-terms.interfaces[lane] * compliance),
        mu_internal(terms.load[lane] + mu_surface),
        kappa_surface(1 - compliance),
        kappa_internal(-compliance) {}

  /// The spectra that unrelated loads of these powers leave.
  Moments moments(float internal, float surface) const {
    return {square(mu_internal) * internal + square(mu_surface) * surface,
            square(kappa_internal) * internal + square(kappa_surface) * surface,
            mu_internal * kappa_internal * internal + mu_surface * kappa_surface * surface};
  }

  /// The same for loads that have this cross-power.
  Moments moments(float internal, float surface, float shared) const {
    const Moments unrelated = moments(internal, surface);
    return {unrelated.gravity + 2 * mu_internal * mu_surface * shared,
            unrelated.topography + 2 * kappa_internal * kappa_surface * shared,
            unrelated.cross + (mu_internal * kappa_surface + mu_surface * kappa_internal) * shared};
  }

  float mu_surface;
  float mu_internal;
  float kappa_surface;
  float kappa_internal;
};

/// Δρ₀/Φ for a plate whose thickness in km, cubed, is `cube`.
inline float compliance(const PlateTerms& terms, int lane, float cube) {
  return greater(1 / (cube * terms.stiffness[lane] + terms.buoyancy[lane]), 1e-8F);
}

/// The map scale and crust under a block of nodes. Depths are below the observer.
struct Sites {
  struct Interface {
    Lanes contrast;  ///< Δρᵢ/Δρ₀
    Lanes depth;
  };

  PlateTerms terms(const Lanes& true_wavenumber) const;
  PlateTerms terms_on_map(double map_wavenumber) const;

  /// The true wavelength at which the plate's squared Bouguer coherency falls to a half.
  Lanes transition_wavelength(const Lanes& log_thickness, const Lanes& load_ratio) const;

  /// The longest of `shortest`, the `floor` and the grid's Nyquist wavelength, in true metres.
  double shortest_fitted(int lane, const GridShape& shape, double floor) const {
    return std::max(
        {floor, 1.0 * shortest[lane], 2 * std::max(shape.dx, shape.dy) / map_scale[lane]});
  }

  /// For `count` cells of a row, from `column`. The border of the data counts as the nearest edge.
  void set_edges(const Coverage& coverage, const Lattice& lattice, int column, int row, int count);

  /// The squared envelope of a wavelet of this scale at the edges, summed along x or y.
  float at_edges(int lane, std::size_t axis, float scale) const {
    return lane_exp(-square(edges[2 * axis][lane] / scale)) +
           lane_exp(-square(edges[2 * axis + 1][lane] / scale));
  }

  Lanes map_scale;
  /// The shortest true wavelength that the gravity was found to hold; or 0.
  Lanes shortest{};
  Lanes slab;             ///< 2πG·Δρ₀, mGal for each metre of the survey's topography
  Lanes reduction;        ///< the Bouguer correction's density contrast over Δρ₀
  Lanes flexural_length;  ///< (D/(g·Δρ₀))^¼ of a plate 1 km thick
  Lanes buoyancy;
  Lanes surface_depth;
  Lanes load_depth;
  std::vector<Interface> interfaces;
  /// By scale, the RMS depth by which the Moho under the wavelet differs from the node's; or empty.
  std::vector<Lanes> moho_spreads;
  /// Map distances to the west, east, south and north edges at which the data are mirrored.
  std::array<Lanes, 4> edges{broadcast(1e12), broadcast(1e12), broadcast(1e12), broadcast(1e12)};
};

/// A survey's map scale, crust and shortest wavelength, averaged over the cells of a lattice.
class SiteMap {
 public:
  /// Throws InputError if the crust of any cell cannot float.
  SiteMap(const Survey& survey, const Lattice& lattice, const Field& shortest = 0.0);

  /// On the lattice's cells.
  void set_shortest(Field shortest) { shortest_ = std::move(shortest); }

  /// `count` cells of a row, from `column`. Spare lanes repeat the last.
  Sites block(int column, int row, int count) const;
  Crust crust_at(int column, int row) const;
  double map_scale(int column, int row) const { return map_scale_(column, row); }

 private:
  Field map_scale_;
  Field shortest_;
  Field flooding_density_;
  BasicCrust<Field> crust_;
  Elasticity elasticity_;
  double height_;
  double reduction_density_;
};

}  // namespace te
