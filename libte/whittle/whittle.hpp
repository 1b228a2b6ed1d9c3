// One plate for an area, by the maximum likelihood of Simons & Olhede (2013).
//
// The surface load has a Matérn spectrum. The internal load has f² times that, and a correlation r
// with it. Each harmonic's gravity and topography d are then Gaussian, with a covariance S̄: what
// the plate makes of those loads, blurred by the area's outline. The fit maximises Whittle's
//
//     ℓ = −Σ (ln det S̄ + X),     X = dᴴ·S̄⁻¹·d
//
// If the model is true, each X is half a χ² of four degrees of freedom.
#pragma once

#include <optional>
#include <vector>

#include "libte/conditions/survey_data.hpp"
#include "libte/grid/zone.hpp"
#include "libte/inversion/estimate.hpp"

namespace te {

struct Measurement {
  double value = kNaN;
  /// The standard error; NaN for a value on a bound of the search.
  double error = kNaN;
};

/// All is SI, and lengths are true ones.
struct WhittleFit {
  Measurement thickness;
  double lower, upper;
  Measurement rigidity;
  /// f and r.
  Measurement load_ratio, correlation;
  /// The surface load's σ in metres of rock, ν and ρ.
  Measurement deviation, smoothness, range;

  /// Te with r = 0, and the chance that freeing r would gain so much if that were true.
  double uncorrelated_thickness;
  double correlation_p_value;
  /// The chance of residuals that vary so much with wavelength, if the model is true.
  double fit_p_value;

  double transition_wavelength, shortest_wavelength, longest_wavelength;
  /// The sum of some of Flag's.
  int flags;

  struct Annulus {
    double wavelength;
    /// Observed powers over the model's.
    double gravity, topography;
    /// The real Bouguer coherency.
    double coherency, predicted_coherency;
    double mean_residual;
  };
  /// From the longest wavelength.
  std::vector<Annulus> annuli;
  /// X, with zero wavenumber at the centre and NaN outside the band. The spacings are wavenumbers.
  Grid residuals;
};

/// Under this p-value a fit is flagged as poor.
inline constexpr double kPoorWhittleFit = 0.01;

/// A survey that is ready for any number of areas. Threads can share it.
class WhittleSurvey {
 public:
  /// The survey must outlive this. Of the settings, only the band, the bounds and the confidence
  /// count. Throws InputError for data or settings that can give no estimate.
  WhittleSurvey(const Survey& survey, const FitSettings& settings, const Progress& progress = {});

  /// Empty if the zone holds too few harmonics.
  std::optional<WhittleFit> fit(Zone zone, const Progress& progress = {}) const;

 private:
  double shortest_in(const Zone& zone) const;

  const Survey& survey_;
  FitSettings settings_;
  Coverage coverage_;
  FilledData data_;
  Field shortest_;
};

}  // namespace te
