// Axes that turn with a body's topography. Whatever is laid out along them, such as a sample of
// nodes, does not depend on where the data's own pole and meridian happen to lie.
#pragma once

#include <array>

#include "libte/grid/grid.hpp"

namespace te {

class OwnAxes {
 public:
  /// In metres from the south-west corner of a global grid.
  struct Place {
    double east, north;
  };

  /// The principal axes of the squared heights of a global grid.
  explicit OwnAxes(const Grid& topography);

  Place from_grid(Place place) const { return turned(place, false); }
  Place to_grid(Place place) const { return turned(place, true); }

 private:
  Place turned(Place place, bool backwards) const;

  double radius_;
  /// One axis in each column of a 3 × 3 matrix.
  std::array<double, 9> axes_{};
};

}  // namespace te
