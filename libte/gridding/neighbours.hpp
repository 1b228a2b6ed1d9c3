#pragma once

#include <vector>

#include "libte/gridding/surface.hpp"

namespace te {

/// A k-d tree of samples.
class Neighbours {
 public:
  explicit Neighbours(std::vector<Sample> samples);

  /// The distance from a place to its `rank`-th nearest sample, counting from 1.
  double distance(double x, double y, int rank = 1) const;

 private:
  /// The middle sample of each range splits it, along x and y in turn.
  std::vector<Sample> tree_;
  Sample least_;
  Sample greatest_;
};

}  // namespace te
