#pragma once

#include <cstdint>
#include <vector>

#include "libte/core/lanes.hpp"

namespace te {

/// Products of gravity and topography coefficients for a block of nodes, as spectral densities.
/// Gravity is in mGal, topography in m and area in km²: SI would leave single precision's range.
struct Products {
  Lanes gravity;
  Lanes topography;
  Lanes cross_real;
  Lanes cross_imaginary;
};

/// Averaged products at one wavenumber, with the standard errors of what is fitted.
struct ScaleSpectra : Products {
  Lanes coherence_error;
  Lanes admittance_error;  ///< mGal/m
};

enum class CoherenceKind : std::uint8_t {
  squared_real,  ///< (Re Γ)², the SRC
  modulus,       ///< |Γ|², the classical coherence
};

/// Averages `count` samples that lie `stride` apart. The errors are a delete-one jackknife's.
ScaleSpectra jackknife(const Products* samples, int count, int stride, CoherenceKind kind);

}  // namespace te
