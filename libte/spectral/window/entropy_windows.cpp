#include "libte/spectral/window/entropy_windows.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <complex>

#include "libte/grid/fourier.hpp"

namespace te {
namespace {

/// The share of a window, at each end, that is tapered.
constexpr double kTaperedShare = 0.2;

int signed_harmonic(int index, int count) { return 2 * index < count ? index : index - count; }

/// From a line's nodes to its lowest harmonics, through a taper of unit energy.
Eigen::MatrixXcd tapered_transform(int harmonics, int nodes) {
  Eigen::MatrixXcd transform(harmonics, nodes);
  for (int n = 0; n < nodes; ++n) {
    const double inset = std::min(n + 0.5, nodes - n - 0.5) / nodes,
                 taper = square(std::sin(kPi / 2 * ramp(inset, 0, kTaperedShare)));
    for (int m = 0; m < harmonics; ++m)
      transform(m, n) = std::polar(taper, -kPi * signed_harmonic(m, harmonics) * n / nodes);
  }
  return transform / transform.row(0).norm();
}

}  // namespace

EntropyWindows::EntropyWindows(const WindowDesign& design, const Grid& gravity,
                               const Grid& topography, Lattice lattice)
    : MovingWindows(design, gravity.shape(), lattice) {
  const GridShape& window = design.window;
  const auto count = [&](int nodes, double width) {
    return 2 * static_cast<int>(std::clamp(design.greatest_wavenumber * width / kPi, 1.0,
                                           1.0 * std::min(nodes, kMostHarmonics / 2)));
  };
  harmonics_ = {count(window.columns, window.width()), count(window.rows, window.height())};
  const double step = kPi / std::min(window.width(), window.height()),
               top =
                   kPi / 2 *
                   std::min(harmonics_.columns / window.width(), harmonics_.rows / window.height());
  // The second annulus has the window's own width as its wavelength.
  for (int annulus = static_cast<int>(0.9 * top / step);
       annulus >= 2 && annulus * step > design.least_wavenumber; --annulus) {
    std::vector<int>& members = annuli_.emplace_back();
    double sum = 0;
    for (int y = 0; y < harmonics_.rows / 2; ++y) {
      for (int column = 0; column < harmonics_.columns; ++column) {
        const int x = signed_harmonic(column, harmonics_.columns);
        const double k = kPi * std::hypot(x / window.width(), y / window.height());
        if (std::lround(k / step) != annulus || (y == 0 && x < 0)) continue;
        members.push_back(y * harmonics_.columns + column);
        sum += k;
      }
    }
    wavenumbers_.push_back(sum / static_cast<double>(members.size()));
  }
  if (wavenumbers_.empty()) return;
  gravity_ = whitened(gravity, kMilligal);
  topography_ = whitened(topography, 1);
}

EntropyWindows::Whitened EntropyWindows::whitened(const Grid& grid, double unit) const {
  // ln amplitude = a + b·ln k + c·k is fitted over the band, with each octave weighted alike.
  const Grid spectrum = scaled(cosine_transform(grid), 1 / unit);
  const double lowest = 2 * kPi / footprint(0), highest = 1.3 * wavenumbers_.front();
  const auto terms = [&](double k) {
    return Eigen::Vector3d(1, std::log(k / highest), k / highest);
  };
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  for (int row = 0; row < grid.rows(); ++row) {
    for (int column = 0; column < grid.columns(); ++column) {
      const double k = cosine_wavenumber(grid.shape(), column, row), weight = square(highest / k);
      if (k < 0.9 * lowest || k > 1.1 * wavenumbers_.front()) continue;
      normal += weight * terms(k) * terms(k).transpose();
      sums += weight * terms(k) * std::log(std::abs(spectrum(column, row)) + 1e-30);
    }
  }
  const Eigen::Vector3d fitted = normal.ldlt().solve(sums);
  // Longer waves are taken to be as red as relief is.
  const auto gain = [&](double k) {
    return std::exp(-fitted.dot(terms(std::clamp(k, lowest, highest)))) *
           std::pow(std::min(k / lowest, 1.0), 1.5);
  };
  Whitened own{inverse_cosine_transform(with_gain(spectrum, gain))};
  for (const double k : wavenumbers_) own.colours.push_back(1 / gain(k));
  return own;
}

SpectralPlane EntropyWindows::periodogram(NodeBox box) const {
  const GridShape& nodes = gravity_.values.shape();
  box = moved_within(box, nodes);
  const Eigen::MatrixXcd along_x = tapered_transform(harmonics_.columns, box.columns),
                         along_y = tapered_transform(harmonics_.rows, box.rows).transpose();
  const auto transform = [&](const Grid& grid) -> Eigen::MatrixXcd {
    const Eigen::Map<const Eigen::MatrixXd> whole(&grid[0], nodes.columns, nodes.rows);
    const Eigen::MatrixXcd half =
        along_x.lazyProduct(whole.block(box.column, box.row, box.columns, box.rows));
    return half.lazyProduct(along_y);
  };
  const Eigen::MatrixXcd gravity = transform(gravity_.values),
                         topography = transform(topography_.values);
  const double area = nodes.dx * nodes.dy / square(kKm);
  SpectralPlane plane(harmonics_);
  for (Eigen::Index n = 0; n < gravity.size(); ++n)
    plane[n] = {area * std::norm(gravity(n)), area * std::norm(topography(n)),
                area * gravity(n) * std::conj(topography(n))};
  return plane;
}

void EntropyWindows::set_spectra(SpectraBlock& block, const Progress& progress) const {
  std::vector<Products> products(annuli_.size());
  EntropySpectrum found{};
  for (int lane = 0; lane < kLanes; ++lane) {
    progress.report(0);
    if (lane < block.count) found = maximum_entropy(periodogram(window_of(block, lane)), 1.0 / 6);
    block.has_failed[lane] = !found.has_converged;
    for (std::size_t n = 0; n < annuli_.size(); ++n) {
      const double gravity = gravity_.colours[n], topography = topography_.colours[n],
                   share = 1 / static_cast<double>(annuli_[n].size());
      for (const int member : annuli_[n]) {
        const SpectralMatrix& own = found.density[member];
        const ComplexFloat cross(share * gravity * topography * own.cross);
        products[n].gravity[lane] += static_cast<float>(share * square(gravity) * own.gravity);
        products[n].topography[lane] +=
            static_cast<float>(share * square(topography) * own.topography);
        products[n].cross_real[lane] += cross.real();
        products[n].cross_imaginary[lane] += cross.imag();
      }
    }
  }
  // Padding makes four harmonics of each independent one.
  for (std::size_t n = 0; n < annuli_.size(); ++n)
    block.scales.push_back(with_errors(products[n], static_cast<double>(annuli_[n].size()) / 4));
}

}  // namespace te
