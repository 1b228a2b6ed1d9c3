#include "libte/inversion/observed.hpp"

#include <algorithm>
#include <cmath>

namespace te {
namespace {

// A jackknife error can be zero, and one such scale would outweigh all the others. These floors
// are added to the errors in quadrature.
constexpr float kCoherenceErrorFloor = 0.001F;
constexpr float kAdmittanceErrorFloor = 0.001F;  // mGal/m: a density known to 25 kg/m³
// A square has no first-order error where the coherency passes through zero, which would draw
// filaments on the map. This floor, times 1 − coherence, is about the scatter of the SRC between
// unrelated signals.
constexpr float kIncoherentErrorFloor = 0.1F;

constexpr float kTiny = 1e-17F;

/// A plate's coherence falls once, from long wavelengths to short. What returns after an octave or
/// more without any is not flexure, so its own size is added to its error.
void discount_past_the_rollover(const std::vector<double>& wavenumbers,
                                std::vector<ObservedScale>& scales) {
  Lanes coherent{}, incoherent{}, passed{};  // the first two in octaves
  for (std::size_t n = scales.size() - 1; n-- > 0;) {
    const float octaves =
        lesser(1.442695F * lane_log(static_cast<float>(wavenumbers[n] / wavenumbers[n + 1])), 0.5F);
    ObservedScale& scale = scales[n];
    TE_EACH_LANE (i) {
      const float coherence = scale.coherence[i], span = octaves * scale.in_band[i];
      scale.coherence_weight[i] /= std::sqrt(
          1 + square(passed[i] * greater(coherence - 0.15F, 0) * scale.coherence_weight[i]));
      coherent[i] += span * clamped((coherence - 0.5F) / 0.2F, 0, 1);
      incoherent[i] = greater(
          incoherent[i] + span * lesser(2 * coherent[i], 1) * lesser((0.3F - coherence) / 0.15F, 1),
          0);
      passed[i] = greater(passed[i], lesser((incoherent[i] - 0.75F) / 0.5F, 1));
    }
  }
}

}  // namespace

TE_VECTORISED Lanes band_share(const Lanes& true_wavenumber, const Sites& sites,
                               const std::vector<double>& wavenumbers,
                               const FitSettings& settings) {
  const float per_step = wavenumbers.size() < 2
                             ? 1
                             : 1 / lane_log(static_cast<float>(wavenumbers[0] / wavenumbers[1]));
  const auto shortest = static_cast<float>(std::max(settings.min_wavelength, 1e-9) / (2 * kPi));
  const auto longest = static_cast<float>(std::min(settings.max_wavelength, 1e15) / (2 * kPi));
  Lanes share;
  TE_EACH_LANE (i) {
    const float own = greater(shortest, sites.shortest[i] * static_cast<float>(0.5 / kPi));
    const float inside =
        lesser(-lane_log(true_wavenumber[i] * own), lane_log(true_wavenumber[i] * longest));
    share[i] = clamped(inside * per_step, 0, 1);
  }
  return share;
}

TE_VECTORISED Observed observe(const SpectraBlock& block, const std::vector<double>& wavenumbers,
                               const Sites& sites, const FitSettings& settings) {
  const bool geoid = settings.observable == Observable::geoid_admittance;
  const bool free_air = settings.observable == Observable::free_air_admittance ||
                        settings.observable == Observable::joint;
  const bool by_error = settings.weighting == Weighting::jackknife;
  const float classical = settings.classical_coherence ? 1 : 0;

  Observed observed{sites, {}, block.windows};
  observed.scales.reserve(wavenumbers.size());
  for (std::size_t n = 0; n < wavenumbers.size(); ++n) {
    const ScaleSpectra& spectra = block.scales[n];
    ObservedScale scale;
    scale.terms = sites.terms_on_map(wavenumbers[n]);
    scale.in_band = band_share(scale.terms.wavenumber, sites, wavenumbers, settings);
    const auto gravity_unit = static_cast<float>(geoid ? wavenumbers[n] / kGeoidWavenumber : 1);
    const auto plain_weight = static_cast<float>(settings.weighting == Weighting::inverse_wavenumber
                                                     ? wavenumbers.back() / wavenumbers[n]
                                                     : 1);
    const float add_reduction = free_air ? 1 : 0, remove_surface = free_air || geoid ? 1 : 0;
    const float error_share = by_error ? 1 : 0, plain_share = by_error ? 0 : plain_weight;
    const Lanes spread = sites.moho_spreads.empty() ? Lanes{} : sites.moho_spreads[n];
    TE_EACH_LANE (i) {
      const float topography = greater(spectra.topography[i], kTiny);
      const float power = greater(spectra.gravity[i], kTiny) * topography;
      const float real = spectra.cross_real[i];
      scale.coherence[i] =
          (square(lesser(real, 0)) +
           classical * (square(greater(real, 0)) + square(spectra.cross_imaginary[i]))) /
          power;

      // Gravity becomes unit·g + shift·h.
      const float unit = gravity_unit / sites.slab[i];
      const float shift =
          (add_reduction * sites.reduction[i] - remove_surface) * scale.terms.surface[i];
      const float admittance = unit * real / topography;
      const float unrelated =
          greater(square(unit) * spectra.gravity[i] / topography - square(admittance), 0);
      scale.admittance[i] = admittance + shift;
      const float amplitude = std::sqrt(square(scale.admittance[i]) + unrelated + 1e-30F);
      scale.amplitude[i] = amplitude;
      scale.topography[i] = topography;
      scale.coherency[i] = scale.admittance[i] / amplitude;
      scale.gain_over_amplitude[i] = lesser(scale.terms.gain[i] / amplitude, 1e4F);

      const float share = std::sqrt(scale.in_band[i]);
      scale.coherence_weight[i] =
          share * (plain_share +
                   error_share /
                       std::sqrt(square(spectra.coherence_error[i]) + square(kCoherenceErrorFloor) +
                                 square(kIncoherentErrorFloor * (1 - scale.coherence[i]))));
      // Some nine neighbouring scales share this error, so it counts threefold.
      const float of_moho =
          3 * sites.slab[i] * scale.admittance[i] * scale.terms.wavenumber[i] * spread[i];
      scale.admittance_weight[i] =
          share * (plain_share + error_share * sites.slab[i] /
                                     std::sqrt(square(gravity_unit * spectra.admittance_error[i]) +
                                               square(kAdmittanceErrorFloor) + square(of_moho)));
    }
    observed.scales.push_back(scale);
  }
  if (settings.weigh_minima && by_error) discount_past_the_rollover(wavenumbers, observed.scales);
  return observed;
}

}  // namespace te
