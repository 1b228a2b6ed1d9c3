#pragma once

#include <bitset>
#include <functional>
#include <memory>
#include <vector>

#include "libte/core/progress.hpp"
#include "libte/grid/lattice.hpp"
#include "libte/grid/operations.hpp"
#include "libte/spectral/local_spectra.hpp"

namespace te {

struct WindowData;

/// Local spectra for up to kLanes neighbouring cells of one row. Spare lanes repeat the last cell.
struct SpectraBlock {
  int column = 0;
  int row = 0;
  int count = 0;
  std::vector<ScaleSpectra> scales;
  /// From an estimator that transforms windows: the data behind the spectra.
  std::shared_ptr<const WindowData> windows;
  /// The lanes whose spectra come from an iteration that did not converge.
  std::bitset<kLanes> has_failed;
};

/// Turns gravity and topography into local spectra with errors. Lengths are those on the map.
class SpectralEstimator {
 public:
  using Visitor = std::function<void(const SpectraBlock&)>;

  virtual ~SpectralEstimator() = default;

  /// From the shortest wavelength to the longest.
  virtual const std::vector<double>& wavenumbers() const = 0;

  /// The cells that get spectra.
  virtual Lattice lattice() const = 0;

  /// The width of the data behind an estimate at one wavelength.
  virtual double footprint(double wavelength) const = 0;

  /// Visits, once and from several threads, each block that holds one of `cells`. Blocks start at
  /// multiples of kLanes.
  virtual void for_each_block(const NodeBox& cells, const Visitor& visit,
                              const Progress& progress) const = 0;

 protected:
  static bool holds_one_of(int block, const NodeBox& cells) {
    return block >= cells.column / kLanes && block * kLanes < cells.column + cells.columns;
  }
};

inline NodeBox whole(const GridShape& shape) { return {0, 0, shape.columns, shape.rows}; }

}  // namespace te
