#include "libte/spectral/window/fourier_windows.hpp"

#include <cmath>
#include <memory>

#include "libte/grid/fourier.hpp"

namespace te {
namespace {

Grid low_passed(const Grid& grid, double cutoff, double unit) {
  return std::isinf(cutoff)
             ? scaled(grid, 1 / unit)
             : filter_mirrored(grid, [&](double k) { return fade_out(k, cutoff) / unit; });
}

}  // namespace

FourierWindows::FourierWindows(const WindowDesign& design, const Grid& gravity,
                               const Grid& topography, Lattice lattice)
    : MovingWindows(design, gravity.shape(), lattice),
      gravity_(low_passed(gravity, design.greatest_wavenumber, kMilligal)),
      topography_(low_passed(topography, design.greatest_wavenumber, 1)),
      spectra_(design.window, design.spectra.bandwidth,
               design.spectra.estimator == Estimator::multitaper ? design.spectra.tapers : 0,
               design.least_wavenumber,
               std::min(design.greatest_wavenumber,
                        kPi / std::max(design.window.dx, design.window.dy))) {}

std::vector<Lanes> FourierWindows::transform_windows(const Grid& grid,
                                                     const SpectraBlock& block) const {
  const GridShape& shape = spectra_.window();
  std::vector<Lanes> coefficients(shape.size());
  Grid spectrum;
  for (int lane = 0; lane < kLanes; ++lane) {
    if (lane < block.count) {
      const NodeBox box = window_of(block, lane);
      spectrum = cosine_transform(generate(shape, [&](int column, int row) {
        return grid(mirrored_index(box.column + column, grid.columns()),
                    mirrored_index(box.row + row, grid.rows()));
      }));
    }
    // The first coefficient is the mean, which stays out.
    for (std::size_t n = 1; n < shape.size(); ++n)
      coefficients[n][lane] = static_cast<float>(spectrum[n]);
  }
  return coefficients;
}

void FourierWindows::set_spectra(SpectraBlock& block, const Progress& progress) const {
  block.windows = std::make_shared<WindowData>(
      WindowData{spectra_,
                 {transform_windows(gravity_, block), transform_windows(topography_, block)},
                 progress});
  const std::vector<Products> products = spectra_(block.windows->observed);
  for (int annulus = 0; annulus < std::ssize(products); ++annulus)
    block.scales.push_back(with_errors(products[annulus], spectra_.samples(annulus)));
}

}  // namespace te
