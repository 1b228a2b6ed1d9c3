#pragma once

#include <cstddef>
#include <vector>

#include "libte/core/error.hpp"

namespace te {

/// The layout of a plane grid. Nodes are cell centres; columns run east and rows run north.
struct GridShape {
  int columns = 0;
  int rows = 0;
  double dx = 1;  ///< m
  double dy = 1;  ///< m

  std::size_t size() const { return static_cast<std::size_t>(columns) * rows; }
  double width() const { return columns * dx; }
  double height() const { return rows * dy; }
  bool operator==(const GridShape&) const = default;
};

/// Values on a GridShape, row by row from the south-west corner. NaN marks a missing value.
template <class T>
class BasicGrid {
 public:
  BasicGrid() = default;
  explicit BasicGrid(const GridShape& shape, T value = T{}) : shape_(shape) {
    if (shape.columns < 1 || shape.rows < 1 || !(shape.dx > 0) || !(shape.dy > 0)) {
      throw InputError("a grid needs at least one node and positive spacings");
    }
    values_.assign(shape.size(), value);
  }

  /// Converts each value of another grid.
  template <class U>
  explicit BasicGrid(const BasicGrid<U>& other)
      : shape_(other.shape()), values_(other.begin(), other.end()) {}

  const GridShape& shape() const { return shape_; }
  int columns() const { return shape_.columns; }
  int rows() const { return shape_.rows; }
  std::size_t size() const { return values_.size(); }
  bool empty() const { return values_.empty(); }

  T& operator()(int column, int row) { return this->row(row)[column]; }
  const T& operator()(int column, int row) const { return this->row(row)[column]; }
  T& operator[](std::size_t index) { return values_[index]; }
  const T& operator[](std::size_t index) const { return values_[index]; }
  T* row(int row) { return values_.data() + static_cast<std::size_t>(row) * shape_.columns; }
  const T* row(int row) const {
    return values_.data() + static_cast<std::size_t>(row) * shape_.columns;
  }

  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

 private:
  GridShape shape_;
  std::vector<T> values_;
};

using Grid = BasicGrid<double>;
using FloatGrid = BasicGrid<float>;

}  // namespace te
