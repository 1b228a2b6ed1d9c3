#include "libte/gravity/normal_gravity.hpp"

#include <GeographicLib/NormalGravity.hpp>
#include <cmath>

namespace te {

double normal_gravity(double latitude, double height) {
  double north = 0, up = 0;
  GeographicLib::NormalGravity::WGS84().Gravity(latitude, height, north, up);
  return std::sqrt(north * north + up * up);
}

}  // namespace te
