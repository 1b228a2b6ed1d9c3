#include "libte/statistics/distributions.hpp"

#include <boost/math/distributions/chi_squared.hpp>

namespace te {

double chi_squared_quantile(double probability, double degrees_of_freedom) {
  return boost::math::quantile(boost::math::chi_squared(degrees_of_freedom), probability);
}

}  // namespace te
