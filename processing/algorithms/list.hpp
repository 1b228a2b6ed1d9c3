#pragma once

#include "processing/algorithm.hpp"

namespace temap {

inline constexpr const char* kPrepareGroup = "Prepare data";
inline constexpr const char* kMapGroup = "Map the plate";
inline constexpr const char* kDiagnoseGroup = "Diagnose and test";
inline constexpr const char* kGeologyGroup = "Compare with geology";

Algorithm import_algorithm();
Algorithm grid_algorithm();
Algorithm reproject_algorithm();
Algorithm topography_algorithm();
Algorithm bouguer_algorithm();
Algorithm estimate_algorithm();
Algorithm planet_algorithm();
Algorithm anisotropy_algorithm();
Algorithm axes_algorithm();
Algorithm spectra_algorithm();
Algorithm loads_algorithm();
Algorithm curves_algorithm();
Algorithm provinces_algorithm();
Algorithm synthesize_algorithm();
Algorithm recovery_algorithm();
Algorithm drape_algorithm();

}  // namespace temap
