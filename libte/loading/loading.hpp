// An unbounded plate of any Te under a load on its surface. All is SI, and heights are positive
// upwards.
//
// On a conformal map of scale m, the true Laplacian is m² times the map's. So the equation of
// plate/flexure.hpp holds there, with D times m², and with the buoyancy and the load over m².
#pragma once

#include <optional>

#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"
#include "libte/plate/plate.hpp"

namespace te {

/// Fields are on the load's grid. Beyond it they keep the values at its edge.
struct LoadedPlate {
  Field thickness;
  /// The size of the cells on which Te was known, if they are larger than the grid's. A large grid
  /// is then solved on cells of up to half that.
  double thickness_cell = 0;
  Field map_scale = 1.0;
  Elasticity elasticity;
  /// It has no fluid and no internal load.
  Crust crust;
  /// If given, sediment of this density fills whatever sinks, and whatever rises is eroded.
  std::optional<double> sediment_density;
  /// If given, there is a sea over all ground that lies below zero. This is the ground's height
  /// before the load.
  std::optional<Field> ground;
  double water_density = 1030;
};

struct SurfaceLoad {
  /// Negative for what is taken away. There is none beyond the grid.
  Grid thickness;
  double density;
};

struct Flexure {
  Grid deflection;
  /// The change in free-air gravity, of the first order in the relief.
  Grid gravity;
  /// The principal stress of greater size at the top of the plate. Tension is positive.
  Grid stress;
};

/// How far, on the map, a load bends a plate of this thickness by a thousandth of the most.
double bending_reach(const LoadedPlate& plate, double thickness);

/// The periodic grid on which the plate is solved.
GridShape solved_shape(const LoadedPlate& plate, const GridShape& shape);

/// The gravity is that at `height` above sea level. Throws InputError for a plate that cannot
/// float, or whose solution does not converge.
Flexure bend_under(const LoadedPlate& plate, const SurfaceLoad& load, double height = 0,
                   const Progress& progress = {});

}  // namespace te
