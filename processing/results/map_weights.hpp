#pragma once

#include <functional>

#include "projections/raster/raster_writer.hpp"

namespace temap {

/// How much each cell of a map counts in a summary: its true area, in m², as far as it lies in the
/// area that the map records. Every median and every share that Temap gives of a map is by these.
class MapWeights {
 public:
  explicit MapWeights(const RasterFile& map);

  /// A test of the cell with this index.
  using Test = std::function<bool(std::size_t)>;

  double operator[](std::size_t cell) const { return weights_[cell]; }
  double total() const;
  /// The same weights where the test holds, and 0 elsewhere.
  MapWeights where(const Test& holds) const;
  MapWeights where_known(const te::FloatGrid& values) const;

  /// The share of the total in which the test holds; or 0, if the total is 0.
  double share(const Test& holds) const;
  /// Cells with NaN are left out. NaN if no cell remains.
  double quantile(const te::FloatGrid& values, double share) const;
  double median(const te::FloatGrid& values) const { return quantile(values, 0.5); }

 private:
  te::FloatGrid weights_;
};

}  // namespace temap
