// At a deep-sea trench the sinking slab pulls the plate down. That pull is no load of the model, so
// Te is wrong there. A trench shows in the data as a deep, narrow low of free-air gravity at sea.
#pragma once

#include "libte/grid/lattice.hpp"
#include "libte/inversion/survey.hpp"

namespace te {

class Trenches {
 public:
  Trenches() = default;
  /// Finds none on a survey that has no sea, or that is on a sphere.
  explicit Trenches(const Survey& survey);

  /// Whether a node of the survey is within 300 km of one.
  bool is_near(int column, int row) const;

 private:
  Lattice lattice_;
  BasicGrid<char> is_near_;
};

}  // namespace te
