#pragma once

#include <vector>

#include "libte/spectral/window/moving_windows.hpp"
#include "libte/spectral/window/window_spectra.hpp"

namespace te {

/// Multitaper spectra, or mirrored periodograms. Windows that pass the grid's edge take mirrored
/// data.
class FourierWindows : public MovingWindows {
 public:
  FourierWindows(const WindowDesign& design, const Grid& gravity, const Grid& topography,
                 Lattice lattice);

  const std::vector<double>& wavenumbers() const override { return spectra_.wavenumbers(); }

 private:
  void set_spectra(SpectraBlock& block, const Progress& progress) const override;
  std::vector<Lanes> transform_windows(const Grid& grid, const SpectraBlock& block) const;

  Grid gravity_;
  Grid topography_;
  WindowSpectra spectra_;
};

}  // namespace te
