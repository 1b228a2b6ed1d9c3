#pragma once

#include <memory>
#include <utility>

#include "libte/grid/grid.hpp"

namespace te {

/// A quantity that is either one number or a value at each node. Copies share the grid.
class Field {
 public:
  Field(double value = 0) : value_(value) {}  // NOLINT(google-explicit-constructor)
  Field(Grid grid)                            // NOLINT(google-explicit-constructor)
      : grid_(std::make_shared<const Grid>(std::move(grid))) {}

  bool is_uniform() const { return !grid_; }
  /// Only for a field that is not uniform.
  const Grid& grid() const { return *grid_; }
  double operator()(int column, int row) const { return grid_ ? (*grid_)(column, row) : value_; }
  double operator[](std::size_t index) const { return grid_ ? (*grid_)[index] : value_; }

 private:
  double value_ = 0;
  std::shared_ptr<const Grid> grid_;
};

}  // namespace te
