#pragma once

#include <vector>

#include "libte/spectral/window/maximum_entropy.hpp"
#include "libte/spectral/window/moving_windows.hpp"

namespace te {

/// Maximum-entropy spectra, averaged over annuli. Nothing is mirrored: a window that would pass the
/// grid's edge stops there.
///
/// The correlations are kept to a third of the window. Their number grows as the square of the
/// harmonics', and the work as its cube, so no wavelength under about a seventh of it is taken.
class EntropyWindows : public MovingWindows {
 public:
  /// The most harmonics along a side. A window of half as many nodes holds them all.
  static constexpr int kMostHarmonics = 32;

  EntropyWindows(const WindowDesign& design, const Grid& gravity, const Grid& topography,
                 Lattice lattice);

  const std::vector<double>& wavenumbers() const override { return wavenumbers_; }

 private:
  /// A grid with a flat spectrum, so that little leaks from one wavenumber to another.
  struct Whitened {
    Grid values;
    /// By annulus: what turns its spectrum's amplitude back into the grid's.
    std::vector<double> colours;
  };

  Whitened whitened(const Grid& grid, double unit) const;
  SpectralPlane periodogram(NodeBox box) const;
  void set_spectra(SpectraBlock& block, const Progress& progress) const override;

  /// Of a window that is padded to twice its width.
  GridShape harmonics_;
  /// The harmonics of each annulus, in the upper half of the plane.
  std::vector<std::vector<int>> annuli_;
  std::vector<double> wavenumbers_;
  Whitened gravity_, topography_;
};

}  // namespace te
