#pragma once

#include <functional>
#include <vector>

#include "libte/core/progress.hpp"
#include "libte/grid/lattice.hpp"
#include "libte/spectral/local_spectra.hpp"

namespace te {

/// Local spectra for up to kLanes neighbouring cells of one row. Spare lanes repeat the last cell.
struct SpectraBlock {
  int column = 0;
  int row = 0;
  int count = 0;
  std::vector<ScaleSpectra> scales;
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

  /// Visits every block once, from several threads.
  virtual void for_each_block(const Visitor& visit, const Progress& progress) const = 0;
};

}  // namespace te
