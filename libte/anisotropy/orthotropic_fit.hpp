#pragma once

#include <array>
#include <vector>

#include "libte/anisotropy/anisotropy.hpp"
#include "libte/inversion/sites.hpp"
#include "libte/spectral/local_spectra.hpp"

namespace te {

/// Fans that share one set of wavelets, spread evenly over half a turn.
struct Fans {
  explicit Fans(const AnisotropySettings& settings);

  std::vector<double> directions;
  std::vector<double> centres;
  /// By fan, then by direction: the share of a direction's sector that lies in the fan.
  std::vector<std::vector<float>> shares;
};

/// Fits an orthotropic plate to each lane of a block of cells, by damped least squares from three
/// starts. `products` holds, for each scale, the cells' mean products in each direction.
/// It sets the thicknesses, direction, load ratio, misfit and grains, and the flags of the search.
std::array<AnisotropyCell, kLanes> fit_orthotropic(const std::vector<const Products*>& products,
                                                   const std::vector<double>& wavenumbers,
                                                   const Sites& sites, double cell_size,
                                                   const Fans& fans,
                                                   const AnisotropySettings& settings);

}  // namespace te
