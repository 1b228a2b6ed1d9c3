#include "processing/results/band_table.hpp"

#include <algorithm>

#include "libte/core/constants.hpp"
#include "projections/text.hpp"

namespace temap {

std::span<const TeBand> te_bands() {
  using te::kKm;
  using te::TeMap;
  using enum TeBand::Blending;
  constexpr Ramp kShare{Palette::sequential, 0, 1};
  static constexpr TeBand kBands[]{
      {.name = "te",
       .title = "Effective elastic thickness",
       .values = &TeMap::te,
       .unit = "km",
       .size = kKm,
       .is_thickness = true,
       .meaning = "Effective elastic thickness"},
      {.name = "te_lower",
       .title = "Lower limit of Te",
       .values = &TeMap::te_lower,
       .unit = "km",
       .size = kKm,
       .is_thickness = true,
       .meaning = "Its lower [limit](methods.md#the-limits)"},
      {.name = "te_upper",
       .title = "Upper limit of Te",
       .values = &TeMap::te_upper,
       .unit = "km",
       .size = kKm,
       .is_thickness = true,
       .meaning = "Its upper limit"},
      {.name = "load_ratio",
       .title = "Load ratio F",
       .values = &TeMap::load_ratio,
       .ramp = kShare,
       .meaning = "F at the transition: 0 for surface loads alone, and 1 for internal"},
      {.name = "transition_wavelength",
       .values = &TeMap::transition_wavelength,
       .unit = "km",
       .size = kKm,
       .meaning = "Where the fitted plate's Bouguer coherence falls to a half"},
      {.name = "misfit",
       .values = &TeMap::misfit,
       .meaning = "For each degree of freedom; or for convolution, the RMS residual"},
      {.name = "noise",
       .title = "Coherency noise",
       .values = &TeMap::noise,
       .ramp = kShare,
       .meaning = "[Coherency noise](methods.md#the-noise-map)"},
      {.name = "flags",
       .values = &TeMap::flags,
       .blending = chosen,
       .meaning = "The sum of those below"},
      {.name = "admittance_noise",
       .values = &TeMap::admittance_noise,
       .unit = "mGal/km",
       .size = te::kMilligal / kKm,
       .meaning = "Admittance noise"},
      {.name = "topography_variance", .values = nullptr, .unit = "m2", .meaning = "Within 100 km"},
      {.name = "resolution",
       .values = &TeMap::resolution,
       .unit = "km",
       .size = kKm,
       .meaning = "The width at half height of the transition wavelet, or the window's width"},
      {.name = "load_ratio_lower",
       .values = &TeMap::load_ratio_lower,
       .ramp = kShare,
       .meaning = "The lower limit of F, if one f is fitted to a curve"},
      {.name = "load_ratio_upper",
       .values = &TeMap::load_ratio_upper,
       .ramp = kShare,
       .meaning = "Its upper limit"},
      {.name = "load_phase",
       .values = &TeMap::load_phase,
       .unit = "degree",
       .size = te::kDegree,
       .ramp = Ramp{Palette::diverging, 0, 180},
       .meaning = "δ, if it is fitted"},
      {.name = "shortest_wavelength",
       .values = &TeMap::shortest_wavelength,
       .unit = "km",
       .size = kKm,
       .meaning = "The [shortest that the data hold](methods.md#the-wavelengths-that-are-fitted), "
                  "and so that was fitted"},
      {.name = "te_alternative",
       .title = "Second Te",
       .values = &TeMap::te_alternative,
       .unit = "km",
       .size = kKm,
       .is_thickness = true,
       .blending = chosen,
       .meaning = "A [second Te](methods.md#the-centre-of-the-fit) that fits nearly as well; "
                  "otherwise no data"},
      {.name = "load_correlation",
       .values = &TeMap::load_correlation,
       .ramp = Ramp{Palette::diverging, -1, 1},
       .meaning = "This and the next six are the [posterior](posterior.md)'s: r, between the "
                  "surface and the internal load"},
      {.name = "unexpressed_ratio",
       .values = &TeMap::unexpressed_ratio,
       .meaning = "The buried load that leaves no topography over the surface load, in amplitude "
                  "at a wavelength of 400 km"},
      {.name = "surface_density",
       .values = &TeMap::surface_density,
       .unit = "kg/m3",
       .ramp = Ramp{Palette::sequential, 2100, 3100},
       .meaning = "Of the relief"},
      {.name = "fit_p_value",
       .title = "p-value of the fit",
       .values = &TeMap::fit_p_value,
       .ramp = kShare,
       .meaning = "The chance of so poor a fit if the model is true"},
      {.name = "surface_slope",
       .values = &TeMap::surface_slope,
       .meaning = "The surface load's power falls as wavenumber to minus this: 8 − 2 × its fractal "
                  "dimension"},
      {.name = "internal_slope",
       .values = &TeMap::internal_slope,
       .meaning = "The same for the buried loads"},
      {.name = "shallow_share",
       .values = &TeMap::shallow_share,
       .ramp = kShare,
       .meaning = "The share of the buried loads' power that lies just under the surface"},
      {.name = "limits_width",
       .title = "Width of the limits",
       .values = &TeMap::limits_width,
       .unit = "km",
       .size = kKm,
       .is_thickness = true,
       .meaning = "The upper limit less the lower"},
      {.name = "range_lower",
       .title = "Lower end of the range",
       .values = nullptr,
       .unit = "km",
       .is_thickness = true,
       .meaning = "In a [study](study.md#the-range): the lower of the lower limits of `bcd` and "
                  "`likelihood`"},
      {.name = "range_upper",
       .title = "Upper end of the range",
       .values = nullptr,
       .unit = "km",
       .is_thickness = true,
       .meaning = "The higher of their upper limits"},
  };
  return kBands;
}

const TeBand* find_te_band(std::string_view name) {
  const auto found = std::find_if(te_bands().begin(), te_bands().end(),
                                  [&](const TeBand& band) { return band.name == name; });
  return found == te_bands().end() ? nullptr : &*found;
}

std::string band_title(const std::string& name) {
  const TeBand* known = find_te_band(name);
  return known != nullptr && known->title != nullptr ? known->title
                                                     : capitalised(replaced(name, "_", " "));
}

std::span<const TeFlag> te_flags() {
  using te::Flag;
  static constexpr TeFlag kFlags[]{
      {Flag::kOnBound, "on a bound of the search",
       "The best fit lies on a bound of the search, so Te is no measurement", "share_on_bound"},
      {Flag::kNearEdge, "near the edge",
       "The transition wavelet, or the window, reaches past the data", "share_near_edge"},
      {Flag::kFilled, "near filled data", "Over 5% of the data under it was filled in",
       "share_filled"},
      {Flag::kNoise, "noisy coherency", "`noise` is over its threshold", "share_noisy"},
      {Flag::kOpenLimit, "a limit is open",
       "A limit lies on a bound of the search, or the posterior is cut off there",
       "share_open_limit"},
      {Flag::kOutOfBand, "transition outside the band",
       "The transition lies outside the fitted wavelengths", "share_out_of_band"},
      {Flag::kAdmittanceNoise, "noisy admittance", "`admittance_noise` is over its threshold"},
      {Flag::kNotConverged, "not converged",
       "A window's maximum-entropy spectrum, or an anisotropic fit, did not converge"},
      {Flag::kTwoMinima, "a second minimum",
       "The misfit has a second minimum within the limits: see `te_alternative`",
       "share_two_minima"},
      {Flag::kPoorFit, "poor fit",
       "The plate model [fits poorly](methods.md#where-the-model-fails). For "
       "[convolution](convolution.md), loads that were not given bias Te",
       "share_poor_fit"},
      {Flag::kAdmittanceDisagrees, "admittance disagrees",
       "In a study: the limits from the free-air admittance (`fqu`) do not overlap the range",
       "share_admittance_disagrees"},
      {Flag::kMantleSupport, "mantle support",
       "On land, the admittance at long wavelengths is far above the plate's",
       "share_mantle_support"},
      {Flag::kNearTrench, "near a trench", "A deep-sea trench lies within 300 km",
       "share_near_trench"},
  };
  return kFlags;
}

const TeFlag& te_flag(int bit) {
  return *std::find_if(te_flags().begin(), te_flags().end(),
                       [&](const TeFlag& flag) { return flag.bit == bit; });
}

}  // namespace temap
