#include "libte/spectral/window_spectra.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstring>
#include <map>
#include <utility>
#include <vector>

#include "libte/core/constants.hpp"
#include "libte/spectral/slepian.hpp"

// Gravity and topography travel through the transforms as the real and imaginary parts of one
// field, with the windows of a block side by side in memory.

namespace te {
namespace {

/// kLanes complex values at each node.
using Plane = AlignedVector<ComplexFloat>;

std::vector<std::vector<ComplexFloat>> complex_tapers(int length, double bandwidth, int count) {
  std::vector<std::vector<ComplexFloat>> tapers;
  for (const auto& taper : slepian_tapers(length, bandwidth, count))
    tapers.emplace_back(taper.begin(), taper.end());
  return tapers;
}

TE_VECTORISED void multiply_line(const ComplexFloat* from, const ComplexFloat* factors, int count,
                                 ComplexFloat* to, std::ptrdiff_t to_stride) {
  for (std::ptrdiff_t n = 0; n < count; ++n) {
    const auto* source = reinterpret_cast<const float*>(from + n * kLanes);
    auto* target = reinterpret_cast<float*>(to + n * to_stride * kLanes);
    const float real = factors[n].real(), imaginary = factors[n].imag();
    TE_EACH_LANE (i) {
      target[2 * i] = source[2 * i] * real - source[2 * i + 1] * imaginary;
      target[2 * i + 1] = source[2 * i] * imaginary + source[2 * i + 1] * real;
    }
  }
}

/// Transforms each of `lines` lines of `count` nodes, and transposes. With `to_space` the transform
/// is the inverse cosine one, as a sum over both signs of harmonic; otherwise `factors` is a taper.
void pass(const Plane& from, std::ptrdiff_t lines, const std::vector<ComplexFloat>& factors,
          bool to_space, Plane& to) {
  const int count = static_cast<int>(factors.size()), length = to_space ? 2 * count : count;
  const InverseFloatFft fft(length, kLanes);
  Plane input(std::size_t{kLanes} * length), output(input.size());
  std::vector<ComplexFloat> conjugates(factors);
  for (ComplexFloat& factor : conjugates) factor = std::conj(factor);
  for (std::ptrdiff_t line = 0; line < lines; ++line) {
    const ComplexFloat* source = &from[line * count * kLanes];
    multiply_line(source, factors.data(), count, input.data(), 1);
    if (to_space)
      multiply_line(source + kLanes, &conjugates[1], count - 1, &input[input.size() - kLanes], -1);
    fft(input.data(), output.data());
    for (std::ptrdiff_t n = 0; n < count; ++n)
      std::memcpy(&to[(n * lines + line) * kLanes], &output[n * kLanes],
                  kLanes * sizeof(ComplexFloat));
  }
}

std::vector<ComplexFloat> half_node_phases(int count) {
  std::vector<ComplexFloat> phases(count);
  for (int n = 0; n < count; ++n) phases[n] = std::polar(1.0, kPi * n / (2 * count));
  return phases;
}

TE_VECTORISED void add_products(const ComplexFloat* at, const ComplexFloat* opposite, float weight,
                                Products& sums) {
  const auto* a = reinterpret_cast<const float*>(at);
  const auto* b = reinterpret_cast<const float*>(opposite);
  TE_EACH_LANE (i) {
    const float g_re = a[2 * i] + b[2 * i], g_im = a[2 * i + 1] - b[2 * i + 1];
    const float h_re = a[2 * i + 1] + b[2 * i + 1], h_im = b[2 * i] - a[2 * i];
    sums.gravity[i] += weight * (g_re * g_re + g_im * g_im);
    sums.topography[i] += weight * (h_re * h_re + h_im * h_im);
    sums.cross_real[i] += weight * (g_re * h_re + g_im * h_im);
    sums.cross_imaginary[i] += weight * (g_re * h_im - g_im * h_re);
  }
}

}  // namespace

WindowSpectra::WindowSpectra(const GridShape& window, double bandwidth, int tapers,
                             double least_wavenumber, double greatest_wavenumber)
    : window_(window) {
  const bool mirrored = tapers == 0;
  if (!mirrored) {
    tapers_x_ = complex_tapers(window.columns, bandwidth, tapers);
    tapers_y_ = complex_tapers(window.rows, bandwidth, tapers);
  }
  const double turn = mirrored ? kPi : 2 * kPi,
               step = turn / std::min(window.width(), window.height());
  const int highest_x = mirrored ? window.columns - 1 : (window.columns - 1) / 2,
            highest_y = mirrored ? window.rows - 1 : (window.rows - 1) / 2;
  std::map<long, std::vector<std::pair<Member, double>>, std::greater<>> annuli;
  for (int y = 0; y <= highest_y; ++y) {
    for (int x = y == 0 ? 1 : (mirrored ? 0 : -highest_x); x <= highest_x; ++x) {
      const double k = turn * std::hypot(x / window.width(), y / window.height());
      const long annulus = std::max(std::lround(k / step), 1L);
      const auto index = [&](int sign) {
        return (sign * y + window.rows) % window.rows * window.columns +
               (sign * x + window.columns) % window.columns;
      };
      const double centre = static_cast<double>(annulus) * step;
      if (centre > least_wavenumber && centre < greatest_wavenumber)
        annuli[annulus].emplace_back(Member{0, index(1), index(-1), 0}, k);
    }
  }
  // These make the products spectral densities, as the wavelets' are.
  const double density = mirrored ? 4 * window.width() * window.height()
                                  : window.dx * window.dy / (4 * tapers * tapers);
  for (const auto& annulus : annuli) {
    const auto count = static_cast<double>(annulus.second.size());
    double mean = 0;
    for (const auto& [member, k] : annulus.second) {
      members_.push_back({static_cast<int>(wavenumbers_.size()), member.index, member.opposite,
                          static_cast<float>(density / square(kKm) / count)});
      mean += k / count;
    }
    wavenumbers_.push_back(mean);
    samples_.push_back(mirrored ? count / 2
                                : tapers * tapers * std::max(count / (2 * bandwidth), 1.0));
  }
}

void WindowSpectra::add_tapered(const CosinePair& pair, std::vector<Products>& sums) const {
  Plane space(window_.size() * kLanes), half(space.size()), spectrum(space.size());
  for (std::size_t n = 0; n < window_.size(); ++n) {
    TE_EACH_LANE (i) spectrum[n * kLanes + i] = {pair.gravity[n][i], pair.topography[n][i]};
  }
  pass(spectrum, window_.rows, half_node_phases(window_.columns), true, half);
  pass(half, window_.columns, half_node_phases(window_.rows), true, space);
  for (const auto& along_x : tapers_x_) {
    pass(space, window_.rows, along_x, false, half);
    for (const auto& along_y : tapers_y_) {
      pass(half, window_.columns, along_y, false, spectrum);
      for (const Member& member : members_) {
        add_products(&spectrum[std::size_t{kLanes} * member.index],
                     &spectrum[std::size_t{kLanes} * member.opposite], member.weight,
                     sums[member.annulus]);
      }
    }
  }
}

std::vector<Products> WindowSpectra::operator()(const CosinePair& pair) const {
  std::vector<Products> sums(wavenumbers_.size());
  if (!tapers_x_.empty()) {
    add_tapered(pair, sums);
    return sums;
  }
  for (const Member& member : members_) {
    const Lanes &g = pair.gravity[member.index], &h = pair.topography[member.index];
    Products& sum = sums[member.annulus];
    TE_EACH_LANE (i) {
      sum.gravity[i] += member.weight * g[i] * g[i];
      sum.topography[i] += member.weight * h[i] * h[i];
      sum.cross_real[i] += member.weight * g[i] * h[i];
    }
  }
  return sums;
}

}  // namespace te
