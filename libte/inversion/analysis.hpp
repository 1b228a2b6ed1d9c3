#pragma once

#include <memory>
#include <optional>

#include "libte/conditions/moho_spread.hpp"
#include "libte/conditions/survey_data.hpp"
#include "libte/conditions/trenches.hpp"
#include "libte/methods/method.hpp"
#include "libte/spectral/wavelet/wavelet_transform.hpp"
#include "libte/spectral/window/moving_windows.hpp"
#include "libte/sphere/own_axes.hpp"

namespace te {

/// The settings as they apply to a survey. They differ on a shell, and where
/// FitSettings::take_centre has no meaning.
EstimateSettings settings_for(const Survey& survey, const EstimateSettings& settings);

/// A survey's local spectra, and the conditions at each of its cells. It fits nothing. Threads can
/// share it.
class Analysis {
 public:
  /// For a method with these traits, and settings that apply to the survey. The survey must outlive
  /// this. Throws InputError for data or settings that can give no estimate.
  Analysis(const Survey& survey, const EstimateSettings& settings, const MethodTraits& traits,
           const Progress& progress = {});

  const Survey& survey() const { return survey_; }
  const EstimateSettings& settings() const { return settings_; }
  const Coverage& coverage() const { return coverage_; }
  bool is_on_sphere() const { return survey_.radius > 0; }
  const Trenches& trenches() const { return trenches_; }
  Lattice lattice() const { return lattice_; }
  GridShape cells() const { return lattice().cells(survey_.bouguer.shape()); }

  struct Source {
    std::unique_ptr<SpectralEstimator> estimator;
    /// Null for moving windows.
    std::shared_ptr<const WaveletTransform> transform;
  };

  const Source& bouguer() const { return bouguer_; }
  bool fits_geoid() const { return field_ == GravityField::geoid; }
  const Source& fitted() const { return fits_geoid() ? geoid_ : bouguer_; }

  /// Of `count` cells of a row, from `column`.
  void set_conditions(int column, int row, int count, Conditions& conditions) const;
  /// Sets the curves of `observed`, whose conditions are known.
  void observe(const SpectraBlock& block, ObservedCurves& observed) const;

  /// Of 18 to 72 nodes a side, as near `spacing` apart as that allows; or for 0, of some 16 × 16.
  /// It needs wavelets.
  MapSample sample(double spacing, const Progress& progress) const;
  /// The area of the map that the estimator averages its products over; or 0.
  double averaged_area() const { return averages_cells() ? cells().dx * cells().dy : 0; }

  /// At each node, the shortest true wavelength that the gravity was found to hold; or 0.
  const Field& shortest_held() const { return shortest_; }
  /// On the map.
  double longest_wavelength() const;

  /// It needs moving windows.
  WindowDesign window_design() const;

  /// Of a cell's centre.
  Coverage::State state(int column, int row) const { return state_on(lattice_, column, row); }

 private:
  bool averages_cells() const { return settings_.spectra.cell_size && !lattice_.is_every_node(); }
  Coverage::State state_on(const Lattice& lattice, int column, int row) const;
  Source spectra_of(const Grid& gravity, const Grid& topography, double least_scale,
                    const Progress& progress) const;
  void fill_on_sphere(const OwnAxes& axes, MapSample& sample, const Progress& progress) const;
  void set_band_seen(Conditions& conditions) const;
  void set_conditions(const ConditionMap& map, const Lattice& lattice, int column, int row,
                      int count, Conditions& conditions) const;

  const Survey& survey_;
  EstimateSettings settings_;
  GravityField field_;
  Coverage coverage_;
  Lattice lattice_;
  Field shortest_;
  ConditionMap conditions_;
  Trenches trenches_;
  std::optional<MohoSpread> moho_spread_;
  /// For a method that learns from a sample of a sphere.
  std::optional<OwnAxes> own_axes_;
  Source bouguer_;
  Source geoid_;
};

}  // namespace te
