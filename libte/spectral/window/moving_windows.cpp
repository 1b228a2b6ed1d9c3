#include "libte/spectral/window/moving_windows.hpp"

#include <cmath>

#include "libte/core/require.hpp"
#include "libte/simd/denormals.hpp"
#include "libte/spectral/window/entropy_windows.hpp"
#include "libte/spectral/window/fourier_windows.hpp"

namespace te {

NodeBox MovingWindows::window_of(const SpectraBlock& block, int lane) const {
  return lattice_.window(block.column + lane, block.row, design_.window);
}

ScaleSpectra MovingWindows::with_errors(const Products& products, double samples) const {
  ScaleSpectra spectra{products};
  for (int i = 0; i < kLanes; ++i) {
    const double gravity = products.gravity[i] + 1e-30, topography = products.topography[i] + 1e-30;
    const double cross =
        square<double>(products.cross_real[i]) +
        (design_.kind == CoherenceKind::modulus ? square<double>(products.cross_imaginary[i]) : 0);
    const double coherence = std::min(cross / (gravity * topography), 1.0);
    spectra.coherence_error[i] =
        static_cast<float>((1 - coherence) * std::sqrt(2 * coherence / samples));
    spectra.admittance_error[i] =
        static_cast<float>(std::sqrt(gravity / topography * (1 - coherence) / (2 * samples)));
  }
  return spectra;
}

void MovingWindows::for_each_block(const NodeBox& cells, const Visitor& visit,
                                   const Progress& progress) const {
  const int columns = lattice_.cells(nodes_).columns, blocks = blocks_for(columns);
  parallel_for(
      cells.rows * blocks,
      [&](int n) {
        if (!holds_one_of(n % blocks, cells)) return;
        const FlushDenormals guard;
        SpectraBlock block{n % blocks * kLanes, cells.row + n / blocks,
                           std::min(kLanes, columns - n % blocks * kLanes)};
        set_spectra(block, progress.part(0, 0));
        visit(block);
      },
      progress);
}

std::unique_ptr<MovingWindows> moving_windows(const WindowDesign& design, const Grid& gravity,
                                              const Grid& topography, Lattice lattice) {
  std::unique_ptr<MovingWindows> windows;
  if (design.spectra.estimator == Estimator::maximum_entropy) {
    windows = std::make_unique<EntropyWindows>(design, gravity, topography, lattice);
  } else {
    windows = std::make_unique<FourierWindows>(design, gravity, topography, lattice);
  }
  require(windows->wavenumbers().size() >= 4,
          "a window of {:g} km holds only {} wavelengths to fit, and a fit needs 4: widen the "
          "window or the band",
          design.spectra.window / kKm, windows->wavenumbers().size());
  return windows;
}

}  // namespace te
