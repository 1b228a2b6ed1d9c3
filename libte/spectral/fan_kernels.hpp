#pragma once

// The inner loops of FanTransform.

#include <span>

#include "libte/spectral/local_spectra.hpp"
#include "libte/spectral/tiled_spectrum.hpp"

namespace te {

/// One tile of a wavelet's patch.
struct PatchTile {
  const TiledSpectrum& spectrum;
  int tile;
  int first_y;
  const Lanes& along_x;
  const Lanes& offset_x;
  /// The factors along y, with the phase of the first output row in them.
  std::span<const ComplexFloat> along_y;
  std::span<const ComplexFloat> offset_y;
};

/// Writes spectrum × wavelet into `length` rows of kLanes values, adding harmonics that are equal
/// modulo `length`. A transform of that length then gives evenly spaced rows of the full one.
void fold_tile(const PatchTile& patch, int length, ComplexFloat* folded);

/// Copies kLanes values from each of `count` rows, multiplying each column by its phase.
void copy_with_phase(const ComplexFloat* from, std::ptrdiff_t from_stride,
                     const ComplexFloat* phases, int count, ComplexFloat* to,
                     std::ptrdiff_t to_stride);

/// Writes harmonics from `first_harmonic` upwards into a line of `length`, folded likewise.
void fold_line(std::span<const ComplexFloat> harmonics, int first_harmonic, int length,
               ComplexFloat* folded);

/// The products of `count` coefficients that lie `stride` apart. The last block's spare lanes
/// repeat its last node.
void multiply_coefficients(const ComplexFloat* gravity, const ComplexFloat* topography, int stride,
                           int count, Products* blocks);

}  // namespace te
