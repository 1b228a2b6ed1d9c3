#pragma once

#include <memory>
#include <optional>

#include "libte/inversion/fit.hpp"
#include "libte/inversion/moho_spread.hpp"
#include "libte/inversion/noise.hpp"
#include "libte/inversion/survey_data.hpp"
#include "libte/spectral/fan_transform.hpp"

namespace te {

/// A survey made ready to fit: its spectral estimator, its crust and its fitter. Threads can share
/// it.
class Analysis {
 public:
  /// The survey must outlive this. Throws InputError for data or settings that can give no
  /// estimate.

  Analysis(const Survey& survey, const EstimateSettings& settings, const Progress& progress = {});

  const Survey& survey() const { return survey_; }
  const EstimateSettings& settings() const { return settings_; }
  const Coverage& coverage() const { return coverage_; }
  Lattice lattice() const { return lattice_; }
  GridShape cells() const { return lattice().cells(survey_.bouguer.shape()); }

  struct Spectra {
    std::unique_ptr<SpectralEstimator> estimator;
    /// Null for moving windows.
    std::shared_ptr<const FanTransform> transform;
  };

  const Spectra& bouguer() const { return bouguer_; }
  /// Those of the geoid, if that is what is fitted.
  const Spectra& fitted() const { return geoid_.estimator ? geoid_ : bouguer_; }
  CoherenceKind coherence_kind() const;

  /// The fitter with the limits that the settings ask for, for spectra that are averaged over an
  /// `area` of the map; by default, the estimator's own.
  Fitter calibrated(std::optional<double> area, const Progress& progress) const;

  Sites sites(int column, int row, int count) const {
    return sites_on(sites_, lattice(), column, row, count);
  }
  Observed observe(const SpectraBlock& block, const Sites& sites) const;
  Observed observe(const SpectraBlock& block) const {
    return observe(block, sites(block.column, block.row, block.count));
  }

  /// At each node, the shortest true wavelength that the gravity was found to hold; or 0.
  const Field& shortest_held() const { return shortest_; }
  /// That, or the floor of the settings, or the grid's own shortest: whichever is longest.
  double shortest_fitted(const Sites& sites, int lane) const;

  /// Of a cell's centre.
  Coverage::State state(int column, int row) const;
  /// The sum of a cell's Flags, from one lane of its fit.
  int flags(int column, int row, const BlockFit& fit, const Sites& sites, int lane, double noise,
            double admittance_noise) const;

 private:
  /// On the map.
  double longest_wavelength() const;
  Spectra spectra_of(const Grid& gravity, const Grid& topography, const Progress& progress) const;
  std::unique_ptr<SpectralEstimator> window_estimator(const Grid& gravity,
                                                      const Grid& topography) const;
  Sites sites_on(const SiteMap& map, const Lattice& lattice, int column, int row, int count) const;
  std::shared_ptr<const WaveletBands> measured_bands(const Progress& progress) const;

  const Survey& survey_;
  EstimateSettings settings_;
  Coverage coverage_;
  Lattice lattice_;
  Field shortest_;
  SiteMap sites_;
  std::optional<MohoSpread> moho_spread_;
  Spectra bouguer_;
  Spectra geoid_;
  Fitter fitter_;
};

struct TeMap;

/// Fits every cell.
TeMap map_thickness(const Analysis& analysis, const Fitter& fitter, const Progress& progress);

}  // namespace te
