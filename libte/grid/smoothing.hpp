// Regional means, which are made on coarse cells and interpolated back to the nodes.
#pragma once

#include "libte/grid/lattice.hpp"

namespace te {

/// The Gaussian-weighted mean of the values round each node, for a standard deviation in metres.
/// Missing values count for nothing, as does all beyond the edges. NaN where none is in reach.
Grid blurred(const Grid& grid, double deviation);

/// Interpolates linearly between the centres of a lattice's cells, at a place that is given in node
/// spacings from the south-west corner.
double between_cells(const Grid& cells, const Lattice& lattice, double east, double north);

/// The same at every node.
Grid on_nodes(const Grid& cells, const Lattice& lattice, const GridShape& nodes);

}  // namespace te
