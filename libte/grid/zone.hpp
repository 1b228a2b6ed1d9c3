#pragma once

#include "libte/grid/operations.hpp"

namespace te {

/// Weights for the nodes of a box.
struct Zone {
  /// Of a field on the whole grid.
  double mean(const Field& field) const {
    double sum = 0, total = 0;
    for (int row = 0; row < box.rows; ++row) {
      for (int column = 0; column < box.columns; ++column) {
        sum += weights(column, row) * field(box.column + column, box.row + row);
        total += weights(column, row);
      }
    }
    return sum / total;
  }

  NodeBox box;
  FloatGrid weights;
};

}  // namespace te
