#include "libte/methods/observed_curves.hpp"

#include <algorithm>
#include <cmath>

#include "libte/conditions/condition_terms.hpp"
#include "libte/methods/centre_of_fit.hpp"
#include "libte/spectral/products.hpp"

TE_BEGIN_KERNELS
namespace {

// A jackknife error can be zero, and one such scale would outweigh all the others. These floors
// are added to the errors in quadrature.
constexpr float kCoherenceErrorFloor = 0.001F;
constexpr float kAdmittanceErrorFloor = 0.001F;  // mGal/m: a density known to 25 kg/m³
// A square has no first-order error where the coherency passes through zero, which would draw
// filaments on the map. This floor, times 1 − coherence, is about the scatter of the SRC between
// unrelated signals.
constexpr float kIncoherentErrorFloor = 0.1F;

/// A plate's coherence falls once, from long wavelengths to short. What returns after an octave or
/// more without any is not flexure, so its own size is added to its error.
void discount_past_the_rollover(const std::vector<double>& wavenumbers,
                                std::vector<ObservedScale>& scales) {
  Vector coherent = 0, incoherent = 0, passed = 0;  // the first two in octaves
  for (std::size_t n = scales.size() - 1; n-- > 0;) {
    ObservedScale& scale = scales[n];
    const Vector coherence = scale.coherence,
                 span = std::min(std::log2(static_cast<float>(wavenumbers[n] / wavenumbers[n + 1])),
                                 0.5F) *
                        scale.in_band;
    scale.coherence_weight /=
        sqrt(1 + square(passed * max(coherence - 0.15F, 0) * scale.coherence_weight));
    coherent += span * clamp((coherence - 0.5F) * 5, 0, 1);
    incoherent =
        max(incoherent + span * min(2 * coherent, 1) * min((0.3F - coherence) * (1 / 0.15F), 1), 0);
    passed = max(passed, min((incoherent - 0.75F) * 2, 1));
  }
}

/// `gravity_unit` turns the spectra's gravity into mGal.
void set_curves(const ScaleSpectra& spectra, const Conditions& conditions, CoherenceKind kind,
                GravityField field, double gravity_unit, ObservedScale& scale) {
  const auto products = ProductVectors::load(spectra);
  const Vector per_topography = 1 / max(products.topography, kLeastProduct);
  scale.topography = max(products.topography, kLeastProduct);
  scale.coherence =
      products.fitted_cross_power(kind) * per_topography / max(products.gravity, kLeastProduct);

  // Gravity becomes unit·g + shift·h.
  const Vector unit = gravity_unit / conditions.slab,
               shift = field == GravityField::free_air
                           ? conditions.bouguer_density - 1
                           : Vector(field == GravityField::geoid ? -1 : 0),
               unshifted = unit * products.cross.real * per_topography,
               unrelated =
                   max(square(unit) * products.gravity * per_topography - square(unshifted), 0),
               admittance = unshifted + shift * scale.terms.surface,
               amplitude = sqrt(square(admittance) + unrelated + 1e-30F),
               per_amplitude = 1 / amplitude;
  scale.admittance = admittance;
  scale.amplitude = amplitude;
  scale.coherency = admittance * per_amplitude;
  const auto fitted =
      regression<Vector>(min(scale.terms.gain * per_amplitude, 1e4F), scale.coherency);
  scale.regression = {fitted.explained, fitted.unexplained};
}

void weigh_by_errors(const ScaleSpectra& spectra, Vector slab, Vector moho_spread,
                     double gravity_unit, ObservedScale& scale) {
  scale.coherence_weight =
      sqrt(scale.in_band / (square(spectra.coherence_error) + square(kCoherenceErrorFloor) +
                            square(kIncoherentErrorFloor * (1 - scale.coherence))));
  // Some nine neighbouring scales share this error, so it counts threefold.
  const Vector of_moho = 3 * slab * scale.admittance * scale.terms.wavenumber * moho_spread;
  scale.admittance_weight =
      slab * sqrt(scale.in_band / (square(gravity_unit * spectra.admittance_error) +
                                   square(kAdmittanceErrorFloor) + square(of_moho)));
}

}  // namespace

void observe(const SpectraBlock& block, const std::vector<double>& wavenumbers,
             const FitSettings& settings, GravityField field, ObservedCurves& observed) {
  const Conditions& conditions = observed.conditions;
  const bool by_error = settings.weighting == Weighting::jackknife;
  observed.windows = block.windows;
  observed.scales.resize(wavenumbers.size());
  for (std::size_t n = 0; n < wavenumbers.size(); ++n) {
    ObservedScale& scale = observed.scales[n];
    scale.terms = terms_on_map(conditions, wavenumbers[n]);
    scale.in_band = band_share(scale.terms.wavenumber, conditions, wavenumbers, settings);
    const double gravity_unit =
        field == GravityField::geoid ? wavenumbers[n] / kGeoidWavenumber : 1;
    set_curves(block.scales[n], conditions, coherence_kind(settings), field, gravity_unit, scale);
    if (by_error) {
      weigh_by_errors(
          block.scales[n], conditions.slab,
          conditions.moho_spreads.empty() ? Vector(0) : Vector(conditions.moho_spreads[n]),
          gravity_unit, scale);
    } else {
      scale.coherence_weight = scale.admittance_weight =
          sqrt(scale.in_band) *
          (settings.weighting == Weighting::none ? 1 : wavenumbers.back() / wavenumbers[n]);
    }
  }
  if (settings.weigh_minima && by_error) discount_past_the_rollover(wavenumbers, observed.scales);
  if (takes_centre(settings)) discount_rebounds(observed.scales);
}

TE_END_KERNELS
