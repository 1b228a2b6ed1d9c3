#pragma once

#include "libte/grid/lattice.hpp"

namespace te {

/// A periodic grid with a map in its middle, so that nothing wraps round from one edge of the map
/// to the other. It may be coarser than the map.
class PaddedGrid {
 public:
  /// Its cells are those of the lattice, and it leaves `gap` metres between the map's repeats.
  PaddedGrid(const GridShape& map, Lattice lattice, double gap);

  const GridShape& shape() const { return shape_; }
  bool is_coarser() const { return !lattice_.is_every_node(); }

  /// Each cell takes the nearest node of the map.
  Field continued(const Field& field) const;
  /// Keeps the sum and its centre. The padding gets nothing.
  Grid spread(const Grid& values) const;
  /// Interpolates at the map's nodes.
  Grid on_map(const Grid& values) const;
  /// The gain that undoes the smoothing of those two, to the second order.
  double sharpening(double kx, double ky) const;

 private:
  /// A node lies between a cell and the next, at this share of the way.
  struct Between {
    int cell;
    double share;
  };
  static Between between(int node, int step, int margin);

  GridShape map_;
  Lattice lattice_;
  GridShape shape_;
  /// In cells, to the west and the south.
  int margin_x_, margin_y_;
};

}  // namespace te
