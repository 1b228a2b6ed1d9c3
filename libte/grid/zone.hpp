#pragma once

#include "libte/grid/operations.hpp"

namespace te {

/// Weights for the nodes of a box.
struct Zone {
  /// These two are of a field on the whole grid.
  double sum(const Field& field) const {
    double total = 0;
    for (int row = 0; row < box.rows; ++row) {
      for (int column = 0; column < box.columns; ++column)
        total += weights(column, row) * field(box.column + column, box.row + row);
    }
    return total;
  }
  double mean(const Field& field) const { return sum(field) / sum(1.0); }

  NodeBox box;
  FloatGrid weights;
};

}  // namespace te
