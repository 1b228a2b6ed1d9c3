// Wavelet products averaged over areas, with each direction kept apart.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "libte/grid/holes.hpp"
#include "libte/grid/zone.hpp"
#include "libte/spectral/estimator.hpp"
#include "libte/spectral/wavelet/wavelet_transform.hpp"

namespace te {

/// At one scale, the means over each cell's nodes that have data: by row of cells, then by block of
/// cells, then by direction.
std::vector<Products> cell_means(const WaveletTransform& transform, const Coverage& coverage,
                                 const Lattice& lattice, int scale, const Progress& progress = {});

/// The weighted mean spectra of a zone, the same in every lane.
SpectraBlock zone_spectra(const WaveletTransform& transform, const Zone& zone, CoherenceKind kind,
                          const Progress& progress = {});

/// Wavelet spectra averaged over cells. They are computed once, and kept.
class CellEstimator : public SpectralEstimator {
 public:
  CellEstimator(const WaveletTransform& transform, const Coverage& coverage, Lattice lattice,
                CoherenceKind kind, const Progress& progress);

  const std::vector<double>& wavenumbers() const override { return layout_.wavenumbers; }
  Lattice lattice() const override { return lattice_; }
  double footprint(double wavelength) const override {
    return widened(layout_.footprint(wavelength), std::max(cells_.dx, cells_.dy));
  }
  void for_each_block(const NodeBox& cells, const Visitor& visit,
                      const Progress& progress) const override;

  /// The width of a wavelet's footprint after it is averaged over a cell.
  static double widened(double footprint, double cell) { return std::hypot(footprint, cell); }

 private:
  FanLayout layout_;
  Lattice lattice_;
  GridShape cells_;
  std::vector<SpectraBlock> blocks_;
};

}  // namespace te
