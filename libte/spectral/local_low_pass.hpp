// A low-pass filter whose cut varies over the map. Given to gravity and topography alike, it keeps
// wavelengths that are not to be fitted from leaking into the wavelets and windows beside them.
#pragma once

#include "libte/core/lanes.hpp"
#include "libte/core/progress.hpp"
#include "libte/grid/field.hpp"

namespace te {

/// `shortest` is a true wavelength, or 0 for none. Waves half an octave shorter are gone.
Grid without_shorter_waves(const Grid& grid, const Field& shortest, const Field& map_scale,
                           const Progress& progress = {});

/// About what that filter leaves of a wave's amplitude, by its true wavenumber.
inline float amplitude_kept(float wavenumber, float shortest) {
  const float lost = clamped((wavenumber * shortest * 0.15915494F - 0.92F) / 0.56F, 0, 1);
  return 1 - lost * lost * (3 - 2 * lost);
}

}  // namespace te
