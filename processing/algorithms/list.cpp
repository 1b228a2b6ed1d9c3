#include "processing/algorithms/list.hpp"

#include <vector>

namespace temap {

const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> all{
      import_algorithm(),   grid_algorithm(),      reproject_algorithm(), topography_algorithm(),
      bouguer_algorithm(),  estimate_algorithm(),  planet_algorithm(),    anisotropy_algorithm(),
      spectra_algorithm(),  loads_algorithm(),     curves_algorithm(),    synthesize_algorithm(),
      recovery_algorithm(), provinces_algorithm(), axes_algorithm(),      drape_algorithm(),
  };
  return all;
}

}  // namespace temap
