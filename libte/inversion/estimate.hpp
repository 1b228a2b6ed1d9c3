#pragma once

#include "libte/core/progress.hpp"
#include "libte/inversion/settings.hpp"
#include "libte/inversion/survey.hpp"

namespace te {

/// Reasons to doubt a node. TeMap::flags holds their sum.
struct Flag {
  static constexpr int kOnBound = 1;           ///< the minimum lies on a bound of the search
  static constexpr int kNearEdge = 2;          ///< the transition wavelet reaches past the data
  static constexpr int kFilled = 4;            ///< over 5% of the data under it was filled in
  static constexpr int kNoise = 8;             ///< coherency noise is over its threshold
  static constexpr int kOpenLimit = 16;        ///< a limit lies on a bound of the search
  static constexpr int kOutOfBand = 32;        ///< the transition lies outside the fitted band
  static constexpr int kAdmittanceNoise = 64;  ///< admittance noise is over its threshold
  static constexpr int kNotConverged = 128;    ///< an iteration stopped short of its answer
  static constexpr int kTwoMinima = 256;       ///< another Te fits nearly as well
  static constexpr int kPoorFit = 512;         ///< what is left unexplained would bias Te
  /// The limits from the free-air admittance lie outside a study's range. `estimate` never sets it.
  static constexpr int kAdmittanceDisagrees = 1024;
  static constexpr int kMantleSupport =
      2048;                                 ///< on land, the long-wavelength admittance is too high
  static constexpr int kNearTrench = 4096;  ///< a sinking slab bends the plate
};

/// One value for each cell of step_x × step_y nodes, counted from the south-west, in SI units.
/// Cells without data are NaN, except that `flags` marks those in enclosed holes as filled.
struct TeMap {
  int step_x = 1;
  int step_y = 1;
  FloatGrid te;
  FloatGrid te_lower;
  FloatGrid te_upper;
  /// F = f/(1 + f): the internal load's share of the loading.
  FloatGrid load_ratio;
  FloatGrid transition_wavelength;
  /// For each degree of freedom.
  FloatGrid misfit;
  FloatGrid noise;
  FloatGrid flags;
  FloatGrid admittance_noise;
  /// The true width of the data behind the estimate at the transition wavelength.
  FloatGrid resolution;
  /// Empty unless the method fits one F for all wavelengths.
  FloatGrid load_ratio_lower;
  FloatGrid load_ratio_upper;
  /// δ in radians. Empty unless it is fitted.
  FloatGrid load_phase;
  /// The shortest that was fitted.
  FloatGrid shortest_wavelength;
  /// The misfit's second minimum, where that lies within the limits; otherwise NaN.
  FloatGrid te_alternative;
  // These seven are empty unless the method measures the loads.
  FloatGrid load_correlation;
  /// The amplitude of the load that leaves no topography over the surface load's, at a wavelength
  /// of 400 km.
  FloatGrid unexpressed_ratio;
  FloatGrid surface_density;
  /// The chance of so poor a fit if the model is true.
  FloatGrid fit_p_value;
  /// The loads' powers fall as wavenumber to minus these.
  FloatGrid surface_slope;
  FloatGrid internal_slope;
  /// The share of the buried loads' power that lies just under the surface.
  FloatGrid shallow_share;
  /// te_upper minus te_lower.
  FloatGrid limits_width;
};

/// Maps the effective elastic thickness. The result does not depend on the number of threads.
/// Throws InputError for data or settings that cannot give one.
TeMap estimate(const Survey& survey, const EstimateSettings& settings = {},
               const Progress& progress = {});

}  // namespace te
