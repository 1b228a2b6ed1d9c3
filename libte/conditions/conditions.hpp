#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "libte/grid/holes.hpp"
#include "libte/grid/lattice.hpp"
#include "libte/inversion/survey.hpp"
#include "libte/plate/column.hpp"
#include "libte/simd/lanes.hpp"

namespace te {

/// What a fit must know of the place of each node of a block: the crust there, and the data's scale
/// and limits.
struct Conditions {
  /// The longest of `shortest`, `shortest_seen`, the `floor` and the grid's Nyquist wavelength, in
  /// true metres.
  double shortest_fitted(int lane, const GridShape& shape, double floor) const {
    return std::max({floor, 1.0 * shortest[lane], 1.0 * shortest_seen[lane],
                     2 * std::max(shape.dx, shape.dy) / map_scale[lane]});
  }

  /// For `count` cells of a row, from `first`. The border of the data counts as the nearest edge.
  void set_edges(const Coverage& coverage, const Lattice& lattice, int first, int row, int count);

  /// The same for `east` and `north`.
  void set_places(const GridShape& cells, int first, int row, int count);

  /// Whether water fills the plate's depressions.
  bool is_at_sea(int lane) const { return top_density[lane] - top_contrast[lane] >= 500; }

  Column<Lanes> column;
  /// Below sea level.
  Lanes moho_depth{};
  Lanes map_scale;
  /// The shortest true wavelength that the gravity was found to hold; or 0.
  Lanes shortest{};
  /// True wavelengths beyond which the estimator is blind, where that is not the end of the data: a
  /// window's, or the last degree of a shell. A plate whose transition lies beyond looks like any
  /// other such.
  Lanes shortest_seen{};
  Lanes longest_seen = broadcast(1e12);
  /// 2πG·Δρ₀, in mGal for each metre of the survey's topography.
  Lanes slab;
  /// The density contrast that the Bouguer correction used, over Δρ₀.
  Lanes bouguer_density;
  /// The top layer's density, and Δρ₀, in kg/m³.
  Lanes top_density;
  Lanes top_contrast;
  /// On the map, from its south-west corner. On a sphere, they may be along its OwnAxes.
  Lanes east{};
  Lanes north{};
  /// By scale, the RMS depth by which the Moho under the wavelet differs from the node's; or empty.
  std::vector<Lanes> moho_spreads;
  /// Map distances to the west, east, south and north edges at which the data are mirrored.
  std::array<Lanes, 4> edges{broadcast(1e12), broadcast(1e12), broadcast(1e12), broadcast(1e12)};
};

/// A survey's map scale, crust and shortest wavelength, averaged over the cells of a lattice.
class ConditionMap {
 public:
  /// Throws InputError if the crust of any cell cannot float.
  ConditionMap(const Survey& survey, const Lattice& lattice, const Field& shortest = 0.0);

  /// On the lattice's cells.
  void set_shortest(Field shortest) { shortest_ = std::move(shortest); }

  /// Of `count` cells of a row, from `first`, with no edges. Spare lanes repeat the last.
  void set_block(int first, int row, int count, Conditions& block) const;

 private:
  /// Reuses the crust's memory.
  void set_crust(int column, int row, Crust& crust) const;

  Field map_scale_;
  Field shortest_;
  Field flooding_density_;
  BasicCrust<Field> crust_;
  bool crust_is_uniform_ = true;
  Elasticity elasticity_;
  double height_;
  double reduction_density_;
  double radius_;
};

}  // namespace te
