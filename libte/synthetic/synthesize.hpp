#pragma once

// Plates of known Te under random fractal loads (Kirby & Swain 2008, §2; 2009, §5). All is SI.

#include <cstdint>
#include <limits>
#include <optional>

#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"
#include "libte/plate/plate.hpp"

namespace te {

struct LoadRecipe {
  /// RMS height of the initial surface load.
  double amplitude = 500;
  double surface_dimension = 2.5;
  double internal_dimension = 2.5;
  /// f: RMS of the internal load over that of the surface load.
  double ratio = 1;
  /// R, between the two (2009, eq. B2).
  double correlation = 0;
  /// Give each load its RMS exactly, as the papers do, and not just on average.
  bool exact_variance = false;
  /// RMS of an internal load that leaves no topography, over the surface load's (2009, §5.2).
  double unexpressed_ratio = 0;
  /// Longer wavelengths are then taken out of it.
  double unexpressed_cutoff = std::numeric_limits<double>::infinity();
  /// If given, these take the place of `correlation` and `unexpressed_ratio`, node by node.
  std::optional<Grid> correlation_map;
  std::optional<Grid> unexpressed_map;
  /// If given, it multiplies the surface load. The ratios are to the load before that.
  std::optional<Grid> surface_map;
  /// The share of the buried loads' power that lies 2 km down, and not at the load's depth. That
  /// part is unrelated to the surface load.
  double shallow_share = 0;
  /// The standard deviation of the logarithm of each load's strength, which changes over some
  /// 700 km. The buried loads share theirs.
  double unevenness = 0;
  /// RMS of the topography that mantle flow raises, at wavelengths over about 1000 km. Its free-air
  /// admittance is 45 mGal/km.
  double mantle_flow = 0;
  /// If given, sediment of this density fills the ground up to its mean over some 600 km.
  std::optional<double> basin_density;
  /// If given, the loads are not fractal. They have the Matérn spectrum of this range ρ and
  /// smoothness ν, as Simons & Olhede (2013) write it.
  std::optional<double> matern_range;
  double matern_smoothness = 1;
};

struct PlateRecipe {
  GridShape shape{256, 256, 20e3, 20e3};
  /// Te; or Tx, if `thickness_y` is given.
  Field thickness = 40e3;
  std::optional<Field> thickness_y;
  /// β: of the x axis, in radians anticlockwise from east.
  double angle = 0;
  Crust crust;
  Elasticity elasticity;
  LoadRecipe loads;
  std::uint64_t seed = 1;
  /// If not, the plate is a quarter of a periodic one, over which Te is mirrored.
  bool periodic = false;
  /// If given, water of this density fills the ground below sea level.
  std::optional<double> water_density;
  /// The Moho's gravity by Parker's whole series, and not its first term.
  bool parker = false;
  /// If given, the surface load is whatever leaves this relief (2009, §5.1).
  std::optional<Grid> final_topography;
  /// Of the gravity, above sea level.
  double height = 0;
  /// Map length over true length. The plate bends over the true distances; depths are not rescaled.
  Field map_scale = 1.0;
  /// How much too high the observer takes the top layer's density to be.
  double density_error = 0;
  /// If positive, the plate is a uniform shell of this radius, on a global grid as for a Survey.
  double radius = 0;
};

struct SyntheticPlate {
  /// True elevation if there is water, and otherwise also the equivalent topography.
  Grid topography;
  Grid equivalent_topography;
  /// Reduced at the density that the observer takes the crust's top layer to have.
  Grid bouguer;
  Grid free_air;
  /// Depth below sea level.
  Grid moho;
  /// Te, or √(Tx·Ty).
  Grid thickness;
  /// The initial loads, kg/m².
  Grid surface_load;
  Grid internal_load;
};

/// The same recipe gives the same plate on any machine, to rounding.
SyntheticPlate synthesize(const PlateRecipe& recipe, const Progress& progress = {});

}  // namespace te
