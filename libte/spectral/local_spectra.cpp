#include "libte/spectral/local_spectra.hpp"

#include <cmath>
#include <cstddef>

#include "libte/core/constants.hpp"

namespace te {

TE_VECTORISED ScaleSpectra jackknife(const Products* samples, int count, int stride,
                                     CoherenceKind kind) {
  constexpr float kTiny = 1e-17F;
  const float imaginary = kind == CoherenceKind::modulus ? 1 : 0;
  ScaleSpectra sum{};
  for (std::ptrdiff_t n = 0; n < count; ++n) {
    const Products& sample = samples[n * stride];
    TE_EACH_LANE (i) {
      sum.gravity[i] += sample.gravity[i];
      sum.topography[i] += sample.topography[i];
      sum.cross_real[i] += sample.cross_real[i];
      sum.cross_imaginary[i] += sample.cross_imaginary[i];
    }
  }

  // Replicates are summed as offsets from the whole estimate, which keeps their variance exact.
  Lanes coherence, admittance, coherence_sum{}, admittance_sum{};
  TE_EACH_LANE (i) {
    const float inverse = 1 / (greater(sum.gravity[i], kTiny) * greater(sum.topography[i], kTiny));
    coherence[i] =
        (square(sum.cross_real[i]) + imaginary * square(sum.cross_imaginary[i])) * inverse;
    admittance[i] = sum.cross_real[i] * sum.gravity[i] * inverse;
  }
  for (std::ptrdiff_t n = 0; n < count; ++n) {
    const Products& sample = samples[n * stride];
    TE_EACH_LANE (i) {
      const float gravity = greater(sum.gravity[i] - sample.gravity[i], kTiny);
      const float inverse =
          1 / (gravity * greater(sum.topography[i] - sample.topography[i], kTiny));
      const float real = sum.cross_real[i] - sample.cross_real[i];
      const float cross =
          square(real) + imaginary * square(sum.cross_imaginary[i] - sample.cross_imaginary[i]);
      const float coherence_offset = lesser(cross * inverse, 1) - coherence[i];
      const float admittance_offset = real * gravity * inverse - admittance[i];
      coherence_sum[i] += coherence_offset;
      admittance_sum[i] += admittance_offset;
      sum.coherence_error[i] += square(coherence_offset);
      sum.admittance_error[i] += square(admittance_offset);
    }
  }

  const float share = 1 / static_cast<float>(count);
  TE_EACH_LANE (i) {
    sum.gravity[i] *= share;
    sum.topography[i] *= share;
    sum.cross_real[i] *= share;
    sum.cross_imaginary[i] *= share;
    sum.coherence_error[i] = std::sqrt(
        (1 - share) * greater(sum.coherence_error[i] - share * square(coherence_sum[i]), 0));
    sum.admittance_error[i] = std::sqrt(
        (1 - share) * greater(sum.admittance_error[i] - share * square(admittance_sum[i]), 0));
  }
  return sum;
}

}  // namespace te
