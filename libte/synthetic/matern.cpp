#include "libte/synthetic/matern.hpp"

#include "libte/core/require.hpp"
#include "libte/synthetic/fractal.hpp"

namespace te {

PeriodicSpectrum matern_spectrum(const GridShape& shape, const Matern& matern,
                                 const RandomKey& key) {
  require(
      matern.smoothness > 0 && matern.range > 0 && std::isfinite(matern.smoothness * matern.range),
      "a Matérn spectrum's smoothness and range must be positive and finite");
  const double cell = square(2 * kPi) / (shape.width() * shape.height());
  return white_spectrum(shape, key).times([&](double kx, double ky) {
    return std::sqrt(cell * matern.density(std::hypot(kx, ky)));
  });
}

}  // namespace te
