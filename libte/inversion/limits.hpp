#pragma once

#include "libte/inversion/fit.hpp"

namespace te {

/// Sets the limits of a fit whose other members are known: the outermost plates whose misfit lies
/// within its threshold of the lowest. `values` is the scan of `range`, and `unit` the misfit's.
/// With `seeks_alternative` it also sets any second minimum, and the limits take that in.
void set_limits(Misfit& misfit, const SearchRange& range, const Scan& values, const Minimum& best,
                const Lanes& unit, const Thresholds& thresholds, const Sites& sites,
                bool seeks_alternative, BlockFit& fit);

}  // namespace te
