#pragma once

// The Earth's coasts from GSHHG (Wessel & Smith 1996), in the binned netCDF file that GMT uses.
// Debian packages it as gmt-gshhg-low, and conda-forge as gshhg-gmt.

#include <optional>
#include <vector>

#include "projections/vector/geometry.hpp"

namespace temap {

/// The shores of the sea and of large lakes in and near a box of longitude and latitude. In
/// Antarctica the shore is the front of the ice. Islands under `least_size`, in m², are left out.
/// Nothing if GSHHG is not installed.
std::optional<std::vector<Path>> shorelines(const Region& box, double least_size);

}  // namespace temap
