#include "libte/spectral/fan_kernels.hpp"

#include <algorithm>

namespace te {
namespace {

const float* as_floats(const ComplexFloat* values) {
  return reinterpret_cast<const float*>(values);
}
float* as_floats(ComplexFloat* values) { return reinterpret_cast<float*>(values); }

int wrapped(int harmonic, int length) { return (harmonic % length + length) % length; }

void multiply(const float* g, const float* h, Products& block, int lane) {
  block.gravity[lane] = g[0] * g[0] + g[1] * g[1];
  block.topography[lane] = h[0] * h[0] + h[1] * h[1];
  block.cross_real[lane] = g[0] * h[0] + g[1] * h[1];
  block.cross_imaginary[lane] = g[1] * h[0] - g[0] * h[1];
}

}  // namespace

TE_VECTORISED void fold_tile(const PatchTile& patch, int first_row, int length,
                             ComplexFloat* folded) {
  std::fill_n(as_floats(folded), 2 * kLanes * length, 0.0F);
  const Lanes along_x = patch.along_x, offset_x = patch.offset_x;
  std::ptrdiff_t slot = wrapped(first_row, length);
  for (int n = 0; n < std::ssize(patch.along_y); ++n) {
    const float along_re = patch.along_y[n].real(), along_im = patch.along_y[n].imag();
    const float offset_re = patch.offset_y[n].real(), offset_im = patch.offset_y[n].imag();
    float* sums = as_floats(folded + slot * kLanes);
    const Lanes& real = patch.spectrum.real(patch.tile, patch.first_y + n);
    TE_EACH_LANE (i) {
      sums[2 * i] += real[i] * (along_x[i] * along_re - offset_x[i] * offset_re);
      sums[2 * i + 1] += real[i] * (along_x[i] * along_im - offset_x[i] * offset_im);
    }
    if (!patch.spectrum.is_real()) {
      const Lanes& imaginary = patch.spectrum.imaginary(patch.tile, patch.first_y + n);
      TE_EACH_LANE (i) {
        sums[2 * i] -= imaginary[i] * (along_x[i] * along_im - offset_x[i] * offset_im);
        sums[2 * i + 1] += imaginary[i] * (along_x[i] * along_re - offset_x[i] * offset_re);
      }
    }
    if (++slot == length) slot = 0;
  }
}

TE_VECTORISED void spread_rows(const ComplexFloat* rows, int count, int first_harmonic,
                               const OutputAxis& axis, ComplexFloat* spread) {
  constexpr std::ptrdiff_t kRow = 2 * kLanes;
  float* sums = as_floats(spread);
  const int width = axis.width();
  std::fill_n(sums, kRow * (axis.length() + width), 0.0F);
  const auto [weights, first_slot] = axis.spread_from(first_harmonic);
  for (int n = 0; n < count; ++n) {
    const float* row = as_floats(rows) + kRow * n;
    for (int slot = 0; slot < width; ++slot) {
      float* target = sums + kRow * (first_slot[n] + slot);
      const float weight = weights[n][2 * slot];
      TE_EACH_LANE (i) {
        target[i] += weight * row[i];
        target[kLanes + i] += weight * row[kLanes + i];
      }
    }
  }
  TE_INDEPENDENT for (int i = 0; i < kRow * width; ++i) sums[i] += sums[kRow * axis.length() + i];
}

TE_VECTORISED void restore_rows(const ComplexFloat* transformed, int first, int count,
                                const OutputAxis& axis, ComplexFloat* rows) {
  for (int n = 0; n < count; ++n) {
    const std::ptrdiff_t slot = first + n + (first + n < 0 ? axis.length() : 0);
    const float gain = axis.gains()[2 * slot];
    const float* source = as_floats(transformed + slot * kLanes);
    float* target = as_floats(rows + std::ptrdiff_t{n} * kLanes);
    TE_INDEPENDENT for (int i = 0; i < 2 * kLanes; ++i) target[i] = gain * source[i];
  }
}

TE_VECTORISED void copy_with_phase(const ComplexFloat* from, std::ptrdiff_t from_stride,
                                   const ComplexFloat* phases, int count, ComplexFloat* to,
                                   std::ptrdiff_t to_stride) {
  const float* phase = as_floats(phases);
  for (int row = 0; row < count; ++row) {
    const float* source = as_floats(from + row * from_stride);
    float* target = as_floats(to + row * to_stride);
    TE_EACH_LANE (i) {
      target[2 * i] = source[2 * i] * phase[2 * i] - source[2 * i + 1] * phase[2 * i + 1];
      target[2 * i + 1] = source[2 * i] * phase[2 * i + 1] + source[2 * i + 1] * phase[2 * i];
    }
  }
}

TE_VECTORISED void fold_line(std::span<const ComplexFloat> harmonics, int first_harmonic,
                             int length, ComplexFloat* folded) {
  std::fill_n(as_floats(folded), 2 * length, 0.0F);
  int slot = wrapped(first_harmonic, length);
  while (!harmonics.empty()) {
    const int count = std::min(static_cast<int>(harmonics.size()), length - slot);
    const float* source = as_floats(harmonics.data());
    float* target = as_floats(folded + slot);
    TE_INDEPENDENT for (int i = 0; i < 2 * count; ++i) target[i] += source[i];
    harmonics = harmonics.subspan(count);
    slot = 0;
  }
}

TE_VECTORISED void spread_line(std::span<const ComplexFloat> harmonics, int first_harmonic,
                               const OutputAxis& axis, ComplexFloat* spread) {
  float* sums = as_floats(spread);
  std::fill_n(sums, 2 * axis.length() + kLanes, 0.0F);
  const auto [weights, first_slot] = axis.spread_from(first_harmonic);
  // Neighbours overlap, and a load would wait for the store before it. So they take turns.
  for (int turn = 0; turn < OutputAxis::kSpareSlots; ++turn) {
    for (int n = turn; n < std::ssize(harmonics); n += OutputAxis::kSpareSlots) {
      alignas(64) std::array<double, kLanes / 2> copies{};
      const auto pair = std::bit_cast<double>(harmonics[n]);
      TE_INDEPENDENT for (int i = 0; i < kLanes / 2; ++i) copies[i] = pair;
      const auto values = std::bit_cast<Lanes>(copies);
      float* target = sums + 2 * first_slot[n];
      TE_EACH_LANE (i) target[i] += weights[n][i] * values[i];
    }
  }
  TE_EACH_LANE (i) sums[i] += sums[2 * axis.length() + i];
}

TE_VECTORISED void restore_line(const OutputAxis& axis, ComplexFloat* line) {
  const float* gains = axis.gains().data();
  const int count = 2 * axis.length();
  TE_INDEPENDENT for (int i = 0; i < count; ++i) as_floats(line)[i] *= gains[i];
}

TE_VECTORISED void multiply_coefficients(const ComplexFloat* gravity,
                                         const ComplexFloat* topography, int stride, int count,
                                         Products* blocks) {
  for (int first = 0; first < count; first += kLanes) {
    const float* g = as_floats(gravity + first * stride);
    const float* h = as_floats(topography + first * stride);
    Products& block = blocks[first / kLanes];
    const bool whole = first + kLanes <= count;
    if (whole && stride == 1) {
      TE_EACH_LANE (i) multiply(g + 2 * i, h + 2 * i, block, i);
    } else if (whole && stride == -1) {
      // GCC vectorises a reversed store, but not a reversed load of pairs.
      TE_EACH_LANE (i)
        multiply(g + 2 * (i + 1 - kLanes), h + 2 * (i + 1 - kLanes), block, kLanes - 1 - i);
    } else {
      for (int i = 0; i < kLanes; ++i) {
        const int offset = 2 * stride * std::min(i, count - first - 1);
        multiply(g + offset, h + offset, block, i);
      }
    }
  }
}

}  // namespace te
