#pragma once

#include "processing/framework/algorithm.hpp"

namespace temap {

inline constexpr const char* kPrepareGroup = "Prepare data";
inline constexpr const char* kMapGroup = "Map the plate";
inline constexpr const char* kDiagnoseGroup = "Diagnose and test";
inline constexpr const char* kGeologyGroup = "Compare with geology";
inline constexpr const char* kUseGroup = "Use a Te map";

// Each algorithm has a namespace, so that its file can use the same few names as the others.
// clang-format off
namespace study_algorithm { Algorithm definition(); }
namespace data_algorithm { Algorithm definition(); }
namespace import_algorithm { Algorithm definition(); }
namespace grid_algorithm { Algorithm definition(); }
namespace reproject_algorithm { Algorithm definition(); }
namespace topography_algorithm { Algorithm definition(); }
namespace bouguer_algorithm { Algorithm definition(); }
namespace estimate_algorithm { Algorithm definition(); }
namespace planet_algorithm { Algorithm definition(); }
namespace shell_algorithm { Algorithm definition(); }
namespace convolution_algorithm { Algorithm definition(); }
namespace whittle_algorithm { Algorithm definition(); }
namespace anisotropy_algorithm { Algorithm definition(); }
namespace spectra_algorithm { Algorithm definition(); }
namespace cap_algorithm { Algorithm definition(); }
namespace loads_algorithm { Algorithm definition(); }
namespace curves_algorithm { Algorithm definition(); }
namespace synthesize_algorithm { Algorithm definition(); }
namespace recovery_algorithm { Algorithm definition(); }
namespace provinces_algorithm { Algorithm definition(); }
namespace axes_algorithm { Algorithm definition(); }
namespace drape_algorithm { Algorithm definition(); }
namespace compare_algorithm { Algorithm definition(); }
namespace flex_algorithm { Algorithm definition(); }
namespace report_algorithm { Algorithm definition(); }
// clang-format on

}  // namespace temap
