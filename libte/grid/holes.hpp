#pragma once

#include <cstdint>

#include "libte/core/progress.hpp"
#include "libte/grid/grid.hpp"

namespace te {

/// Replaces NaN by a surface that is close to harmonic and meets the data round it. The fill is
/// linear in the data, so two grids with the same holes keep any linear relation between them.
Grid fill_holes(Grid grid, const Progress& progress = {});

/// Metres from each node to the nearest that is zero. They are chamfer distances, at most 8% longer
/// than straight ones.
FloatGrid distance_from_zeros(FloatGrid distance);

/// Where a grid has data, and how far each node is from where it has none.
class Coverage {
 public:
  enum class State : std::uint8_t {
    data,
    hole,     ///< missing, and enclosed by data
    outside,  ///< missing, and joined to the grid's border
  };

  /// A node has data where both grids do.
  Coverage(const Grid& first, const Grid& second);

  const GridShape& shape() const { return shape_; }
  bool is_complete() const { return states_.empty(); }
  State state(int column, int row) const {
    return is_complete() ? State::data : states_(column, row);
  }

  /// Metres on the map to the border of the grid or of the data, whichever is nearer.
  double edge_distance(int column, int row) const;

  /// The share of missing nodes within `half_width` metres along both axes.
  double missing_share(int column, int row, double half_width) const;

 private:
  GridShape shape_;
  BasicGrid<State> states_;
  FloatGrid outside_distance_;
  BasicGrid<std::int32_t> missing_sums_;  ///< summed-area table, one larger along each axis
};

}  // namespace te
