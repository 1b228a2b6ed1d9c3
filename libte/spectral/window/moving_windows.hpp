#pragma once

#include <algorithm>
#include <memory>

#include "libte/spectral/estimator.hpp"

namespace te {

/// All that decides the spectra of a moving window, on the map.
struct WindowDesign {
  /// They give the estimator and its tapers.
  SpectralSettings spectra;
  GridShape window;
  CoherenceKind kind;
  /// The range that is fitted. What lies above it is removed.
  double least_wavenumber;
  double greatest_wavenumber;
};

/// Spectra in a window round each cell's centre. The errors are the analytic ones of Kirby (2014,
/// eqs. 32 and 36).
class MovingWindows : public SpectralEstimator {
 public:
  MovingWindows(const WindowDesign& design, const GridShape& nodes, Lattice lattice)
      : design_(design), nodes_(nodes), lattice_(lattice) {}

  const WindowDesign& design() const { return design_; }
  Lattice lattice() const override { return lattice_; }
  double footprint(double /*wavelength*/) const override {
    return std::max(design_.window.width(), design_.window.height());
  }
  void for_each_block(const NodeBox& cells, const Visitor& visit,
                      const Progress& progress) const override;

 protected:
  /// Of a block that knows its place.
  virtual void set_spectra(SpectraBlock& block, const Progress& progress) const = 0;

  /// A lane's window. It may reach beyond the grid.
  NodeBox window_of(const SpectraBlock& block, int lane) const;
  /// For products that average this many independent complex samples.
  ScaleSpectra with_errors(const Products& products, double samples) const;

 private:
  WindowDesign design_;
  GridShape nodes_;
  Lattice lattice_;
};

/// The grids are in SI units and have no holes. Throws InputError if the window has too few
/// wavelengths to fit.
std::unique_ptr<MovingWindows> moving_windows(const WindowDesign& design, const Grid& gravity,
                                              const Grid& topography, Lattice lattice);

}  // namespace te
