#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "libte/grid/grid.hpp"

namespace te {

/// The Te models of the papers. Lengths are those on a plate 5120 km across, and scale with it.
enum class Pattern {
  ellipse,       ///< 110 km over 2400 × 1200 km, falling over 600 km to 20 km (2008, §4.1)
  edge_ellipse,  ///< the same against the west edge, with a sharp 600 km disc (2008, §6)
  chirp,    ///< 35 ± 25 km, its wavelength falling eastwards from 1500 to 100 km (2011, §6.1)
  fault,    ///< a fractal of 10 to 50 km, raised by 60 km across 100 km (2008, §8)
  fractal,  ///< 10 to 110 km, of dimension 2 (2008, §7)
};

struct PatternMap {
  Grid thickness;
  /// An index into `names` at each node.
  BasicGrid<int> provinces;
  std::vector<std::string> names;
};

/// `seed` matters only to the fault and the fractal.
PatternMap make_pattern(Pattern pattern, const GridShape& shape, std::uint64_t seed = 1);

}  // namespace te
