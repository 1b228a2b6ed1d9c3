#include "processing/cartography/hillshade.hpp"

#include <algorithm>
#include <cmath>

#include "libte/grid/operations.hpp"

namespace temap {

te::Grid hillshade(const te::Grid& relief) {
  const te::Grid slope = te::generate(relief.shape(), [&](int column, int row) {
    return relief(std::min(column + 1, relief.columns() - 1), std::max(row - 1, 0)) -
           relief(std::max(column - 1, 0), std::min(row + 1, relief.rows() - 1));
  });
  const double usual = te::summarise(slope).deviation;
  return te::combine(
      [&](double value) {
        return std::isnan(value / usual) ? 0 : std::atan(value / usual) * 2 / te::kPi;
      },
      slope);
}

}  // namespace temap
