#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "libte/grid/operations.hpp"
#include "libte/synthetic/recovery.hpp"

namespace te {

inline double rms_difference(const Grid& a, const Grid& b) {
  const Summary difference = summarise(combine(std::minus(), a, b));
  return std::hypot(difference.mean, difference.deviation);
}

inline Survey survey_for(const PlateRecipe& recipe) {
  return survey_of(synthesize(recipe), recipe);
}

}  // namespace te
