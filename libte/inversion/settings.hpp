// An estimate is a spectral estimator and a fit, chosen independently. Lengths are true metres,
// except where a comment says that they are on the map.
#pragma once

#include <limits>
#include <optional>

namespace te {

enum class Estimator { wavelet, multitaper, periodogram, maximum_entropy };

struct SpectralSettings {
  /// |k₀| of the Morlet wavelet, from 2.668. Lower resolves space better, and wavenumber worse.
  double k0 = 5.336;
  int scales_per_octave = 4;
  /// Whether the grids are mirrored at their edges. If not, they are taken to be periodic.
  bool mirror = true;
  /// Map distance between estimates, rounded to whole nodes. If empty, the estimator's own.
  std::optional<double> step;
  Estimator estimator = Estimator::wavelet;
  /// If given, wavelet spectra are averaged over cells this wide on the map.
  std::optional<double> cell_size;
  /// The side of a moving window, on the map.
  double window = 1000e3;
  /// NW, and the number K of Slepian tapers along each axis.
  double bandwidth = 3;
  int tapers = 3;
};

/// The spectrum that is fitted.
enum class Observable {
  bouguer_coherence,
  bouguer_admittance,
  free_air_admittance,
  geoid_admittance,
  joint,
  /// Both powers and the cross-spectrum, by their likelihood.
  spectral_matrix
};

enum class LoadModel {
  deconvolved,  ///< f at each wavenumber from the loads that the trial plate implies (Forsyth 1985)
  uniform,      ///< one f for all wavenumbers, fixed or fitted
  power_law,  ///< f as a power of wavenumber, whose exponent is the whole map's. For the likelihood
  measured,   ///< with their correlation, slopes and unexpressed part as fields. For the posterior
};

enum class Weighting { jackknife, inverse_wavenumber, none };
enum class Norm { l2, l1 };

enum class Limits {
  /// The rise in misfit that holds the truth as often as claimed, on simulated spectra.
  calibrated,
  /// The papers' Δχ², which takes the scales to be independent and so is too narrow.
  chi_squared,
};

struct FitSettings {
  Observable observable = Observable::bouguer_coherence;
  LoadModel loads = LoadModel::deconvolved;
  /// f for uniform loads; fitted if empty.
  std::optional<double> load_ratio;
  /// δ in radians for uniform loads; fitted if empty.
  std::optional<double> load_phase = 1.5707963267948966;
  /// Fit |Γ|², as the papers did up to 2008, in place of the squared real coherency.
  bool classical_coherence = false;
  Weighting weighting = Weighting::jackknife;
  Norm norm = Norm::l2;
  double min_wavelength = 0;
  double max_wavelength = std::numeric_limits<double>::infinity();
  double min_thickness = 1e3;
  double max_thickness = 250e3;
  double confidence = 0.95;
  Limits limits = Limits::calibrated;
  /// For the likelihood: also fit a load that leaves no topography.
  bool fit_unexpressed = false;
  /// Measure, place by place, the shortest wavelength that the gravity holds, and fit none shorter.
  /// `min_wavelength` stays a floor.
  bool measure_shortest_wavelength = true;
  /// Discount coherence that returns at wavelengths well short of the rollover, and report a second
  /// minimum of the misfit that is nearly as good. If not, only the lowest minimum counts.
  bool weigh_minima = true;
  /// Widen the admittance's errors by what the Moho's variation under each wavelet can do to it.
  bool allow_for_varying_moho = true;
  /// For the posterior: the standard deviation of the Moho's depth.
  double moho_error = 0;
  /// For the default method, with wavelets and its usual weights: give the centre of the plates
  /// that fit well. The single best plate can jump from node to node, which draws false steps on a
  /// map.
  bool take_centre = true;
  /// Give the limits and flags of release 0.2.0, to explain a map that it made. Its limits were
  /// calibrated on the mean crust and were open less often, and it had no flags from 512 up.
  bool checks_as_formerly = false;
};

struct EstimateSettings {
  SpectralSettings spectra;
  FitSettings fit;
  /// Above these, a node is flagged as noisy (Kirby & Swain 2009, fig. 21).
  double noise_threshold = 0.5;
  double admittance_noise_threshold = 50e-8;  ///< s⁻²: 50 mGal/km
};

/// Throws InputError, with the reason, for settings that make no sense together.
void validate(const EstimateSettings& settings);

}  // namespace te
