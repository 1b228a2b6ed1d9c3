#pragma once

// Gravity on a level above all the masses, by Parker's method. Grids are mirrored at their edges.
// `map_scale` is map length over true length; vertical lengths are stretched by it, so that the
// geometry is true round every node.

#include <vector>

#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"

namespace te {

/// Matter between two surfaces, given as heights in m, with one density at each node. Where `top`
/// is below `bottom`, the matter is missing.
struct Body {
  Field top;
  Field bottom;
  Field density;
};

/// Downward attraction, m/s², at `height`, which no body may reach above.
Grid level_attraction(const GridShape& shape, const std::vector<Body>& bodies, double height,
                      const Field& map_scale, const Progress& progress = {});

/// A potential field on a level, carried up by `rise` ≥ 0 metres at each node.
Grid continue_upward(const Grid& field, const Field& rise, const Field& map_scale,
                     const Progress& progress = {});

}  // namespace te
