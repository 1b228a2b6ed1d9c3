#pragma once

#include <memory>
#include <vector>

#include "libte/inversion/settings.hpp"
#include "libte/inversion/sites.hpp"
#include "libte/spectral/estimator.hpp"

namespace te {

/// A geoid enters an estimator as g·N times this wavenumber, to have the unit of gravity.
inline constexpr double kGeoidWavenumber = 1e-5;

/// One scale of a block, ready to compare with a plate. Gravity is in the units of sites.hpp, with
/// the model's own surface term taken out, so that every method predicts a Bouguer field.
struct ObservedScale {
  PlateTerms terms;
  /// 1 within the fitted band, and falling to 0 at its ends over one step of scale. A hard cut
  /// would draw a line on the map wherever the map scale takes a scale out of the band.
  Lanes in_band;
  Lanes coherence;
  Lanes coherence_weight;
  Lanes admittance;
  Lanes admittance_weight;
  Lanes coherency;            ///< real part, with its sign
  Lanes gain_over_amplitude;  ///< terms.gain over the amplitude ratio of gravity to topography
  Lanes amplitude;            ///< that ratio
  Lanes topography;           ///< power
};

struct Observed {
  Sites sites;
  std::vector<ObservedScale> scales;
  std::shared_ptr<const WindowData> windows;
};

/// The share of a scale that is fitted, for each lane.
Lanes band_share(const Lanes& true_wavenumber, const Sites& sites,
                 const std::vector<double>& wavenumbers, const FitSettings& settings);

Observed observe(const SpectraBlock& block, const std::vector<double>& wavenumbers,
                 const Sites& sites, const FitSettings& settings);

}  // namespace te
