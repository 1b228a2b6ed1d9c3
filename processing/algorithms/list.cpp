#include "processing/algorithms/list.hpp"

#include <vector>

namespace temap {

const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> all{
      study_algorithm::definition(),       data_algorithm::definition(),
      import_algorithm::definition(),      grid_algorithm::definition(),
      reproject_algorithm::definition(),   topography_algorithm::definition(),
      bouguer_algorithm::definition(),     estimate_algorithm::definition(),
      planet_algorithm::definition(),      shell_algorithm::definition(),
      convolution_algorithm::definition(), whittle_algorithm::definition(),
      anisotropy_algorithm::definition(),  spectra_algorithm::definition(),
      cap_algorithm::definition(),         loads_algorithm::definition(),
      curves_algorithm::definition(),      synthesize_algorithm::definition(),
      recovery_algorithm::definition(),    provinces_algorithm::definition(),
      axes_algorithm::definition(),        compare_algorithm::definition(),
      drape_algorithm::definition(),       report_algorithm::definition(),
      flex_algorithm::definition(),
  };
  return all;
}

}  // namespace temap
