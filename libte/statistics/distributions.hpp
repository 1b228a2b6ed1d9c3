#pragma once

namespace te {

double chi_squared_quantile(double probability, double degrees_of_freedom);

double students_t_quantile(double probability, double degrees_of_freedom);

/// The chance that Student's t is further from 0 than this.
double students_t_tails(double t, double degrees_of_freedom);

}  // namespace te
