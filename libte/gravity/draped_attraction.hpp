#pragma once

#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"

namespace te {

/// Downward attraction, in m/s², of the matter between sea level and `surface`, for an observer at
/// the height `observer` over each node: 2πG·ρ·z − G·∫ ρ·[1/r − 1/√(r² + Δh²)] dA. If the density
/// varies, only a sum of such terms whose densities add up to one number has that meaning.
///
/// The binomial series of that integral (Li & Sideris 1994) is a sum of convolutions, but diverges
/// where the ground rises faster than 45°. So it serves only beyond 1.5 times the grid's whole
/// relief, and nearer cells are summed as exact prisms. The grid is mirrored at its edges.
Grid draped_attraction(const Grid& surface, const Field& density, const Grid& observer,
                       const Field& map_scale, const Progress& progress = {});

}  // namespace te
