// Mechanical anisotropy from directional wavelet coherence (Kirby & Swain 2006). Directions are
// radians anticlockwise from the grid's east, from 0 to π.
#pragma once

#include "libte/core/constants.hpp"
#include "libte/core/progress.hpp"
#include "libte/inversion/settings.hpp"
#include "libte/inversion/survey.hpp"

namespace te {

struct AnisotropySettings {
  /// Of these, the wavelet, the cell size, the step, the loads, the kind of
  /// coherence, the weights, the band and the bounds on Te apply.
  EstimateSettings estimate;
  /// If not, cells are by default half the map's shorter side, up to 2500 km, and overlap so that
  /// about 13 lie along that side.
  bool whole_area = false;
  int fans = 6;
  double fan_width = kPi / 2;
  /// Average the model over each fan and each wavelet's band, and not take it at their centres.
  bool average_model = true;
  /// How many isotropic plates give the p-values and the errors. 0 leaves those out.
  int null_plates = 100;

  /// If not, the loads have one f.
  bool deconvolves() const { return estimate.fit.loads == LoadModel::deconvolved; }
};

/// How power at wavelengths near the plate's transition varies with the direction of the waves.
struct Grain {
  /// (max − min)/max of the amplitude, in its second harmonic.
  double anisotropy = kNaN;
  /// Of the waves with the most power: across the ridges.
  double direction = kNaN;
};

/// All NaN for a cell that lacks data.
struct AnisotropyCell {
  double te_max = kNaN, te_min = kNaN, weak_direction = kNaN;
  /// Standard deviations.
  double te_max_error = kNaN, te_min_error = kNaN, weak_direction_error = kNaN,
         anisotropy_error = kNaN;
  double p_value = kNaN;
  /// f
  double load_ratio = kNaN;
  double misfit = kNaN;
  double flags = kNaN;
  /// How far the nearest edges reach into the cell's transition wavelet: 0 far from them, 1 on one.
  double edge_share = kNaN;
  /// The shortest that was fitted, in true metres.
  double shortest_wavelength = kNaN;
  Grain topography, gravity;

  double anisotropy() const { return 1 - te_min / te_max; }
};

struct AnisotropyMap {
  int step_x = 1;
  int step_y = 1;
  BasicGrid<AnisotropyCell> cells;
  /// The width of the data that each cell averages, on the map.
  double cell_size = 0;
};

/// Throws InputError for data or settings that can give no estimate.
AnisotropyMap estimate_anisotropy(const Survey& survey, const AnisotropySettings& settings,
                                  const Progress& progress = {});

}  // namespace te
