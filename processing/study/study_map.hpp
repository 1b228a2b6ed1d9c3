#pragma once

#include "processing/area/area_map.hpp"

namespace temap {

/// A study's Te map. Its bands are those of the default method, and then range_lower and
/// range_upper, which span the limits of that method and of the likelihood. It is flagged where the
/// limits from the free-air admittance miss that range, and it records the table of assumptions.
RasterFile study_map(const AreaMap& area, const Feedback& feedback);

/// That table, for a run's summary.
Report describe_assumptions(const RasterFile& map);

}  // namespace temap
