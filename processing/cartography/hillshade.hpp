#pragma once

#include "libte/grid/grid.hpp"

namespace temap {

/// From −1 in shadow to 1 facing a light in the north-west, scaled to the relief's own slopes.
te::Grid hillshade(const te::Grid& relief);

}  // namespace temap
