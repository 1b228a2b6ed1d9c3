#pragma once

namespace te {

double chi_squared_quantile(double probability, double degrees_of_freedom);

}  // namespace te
