#pragma once

#include <algorithm>

#include "libte/grid/operations.hpp"

namespace te {

/// Cells of step_x × step_y nodes, counted from a grid's south-west corner. Nodes that fill no
/// whole cell, along the east and north edges, belong to none.
struct Lattice {
  int step_x = 1;
  int step_y = 1;

  /// Cells as near `size` metres across as whole nodes allow.
  static Lattice of_size(double size, const GridShape& nodes);

  bool is_every_node() const { return step_x == 1 && step_y == 1; }

  GridShape cells(const GridShape& nodes) const {
    return {nodes.columns / step_x, nodes.rows / step_y, nodes.dx * step_x, nodes.dy * step_y};
  }

  /// The nodes of a window round a cell's centre. They may lie beyond the grid.
  NodeBox window(int column, int row, const GridShape& shape) const;

  /// The mean of each cell's values; NaN where more than half are missing.
  Grid average(const Grid& grid) const;
  Field average(const Field& field) const;

  /// The value at each cell's centre: its middle node, or the mean of the middle two or four.
  Grid centres(const Grid& grid) const;
};

}  // namespace te
