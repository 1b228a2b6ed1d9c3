#pragma once

// The inner loops of FanTransform.

#include <span>

#include "libte/spectral/local_spectra.hpp"
#include "libte/spectral/output_axis.hpp"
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

/// Writes spectrum × wavelet into `length` rows of kLanes values, from `first_row` on and modulo
/// `length`. A transform of that length then gives evenly spaced rows of the full one.
void fold_tile(const PatchTile& patch, int first_row, int length, ComplexFloat* folded);

/// Spreads `count` rows of kLanes values, which are the harmonics from `first_harmonic` upwards.
void spread_rows(const ComplexFloat* rows, int count, int first_harmonic, const OutputAxis& axis,
                 ComplexFloat* spread);

/// Writes the outputs from `first` upwards of a transform of spread rows, in order.
void restore_rows(const ComplexFloat* transformed, int first, int count, const OutputAxis& axis,
                  ComplexFloat* rows);

/// Copies kLanes values from each of `count` rows, multiplying each column by its phase.
void copy_with_phase(const ComplexFloat* from, std::ptrdiff_t from_stride,
                     const ComplexFloat* phases, int count, ComplexFloat* to,
                     std::ptrdiff_t to_stride);

/// Writes harmonics from `first_harmonic` upwards into a line of `length`, folded likewise.
void fold_line(std::span<const ComplexFloat> harmonics, int first_harmonic, int length,
               ComplexFloat* folded);

/// The same for an axis that is spread.
void spread_line(std::span<const ComplexFloat> harmonics, int first_harmonic,
                 const OutputAxis& axis, ComplexFloat* spread);

/// Gives the transform of a spread line its true size.
void restore_line(const OutputAxis& axis, ComplexFloat* line);

/// The products of `count` coefficients that lie `stride` apart. The last block's spare lanes
/// repeat its last node.
void multiply_coefficients(const ComplexFloat* gravity, const ComplexFloat* topography, int stride,
                           int count, Products* blocks);

}  // namespace te
