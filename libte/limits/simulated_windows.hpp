// Draws moving windows from uniform, periodic plates.
#pragma once

#include <memory>

#include "libte/limits/simulated_spectra.hpp"
#include "libte/spectral/window/moving_windows.hpp"

namespace te {

/// The window that stands for a map.
///
/// One of many nodes is drawn with fewer, so that the work is bounded. It keeps the wavelengths
/// round the plate's transition: a strong plate's loses the shortest, and a weak one's the longest.
class SimulatedWindows {
 public:
  /// The conditions are the same in every lane.
  SimulatedWindows(const WindowDesign& design, const Conditions& conditions);

  /// Reduced with the crust's own density.
  const Conditions& conditions() const { return conditions_; }

  /// Rows of kLanes windows that do not overlap, on a plate of this ln(Te / km) and ln f.
  std::unique_ptr<MovingWindows> draw(const SimulatedLoads& loads, double log_thickness,
                                      double log_ratio, int rows, const RandomKey& key) const;

  /// How many scales the map's windows fit for each of a drawn one's.
  float scales_over(const WindowDesign& drawn) const;

  /// How many trials can be afforded beyond each threshold.
  int trials_beyond() const {
    return is_entropy() ? 3 : design_.spectra.estimator == Estimator::multitaper ? 6 : 12;
  }

  /// The same for the step between simulated plates, in ln Te.
  float thickness_step() const { return is_entropy() ? 0.7F : 0.5F; }

  /// How far from an edge the limits must widen, on the map.
  float edge_reach() const;

 private:
  bool is_entropy() const { return design_.spectra.estimator == Estimator::maximum_entropy; }
  WindowDesign design_for(double log_thickness) const;
  double scales_of(const WindowDesign& design) const;

  WindowDesign design_;
  Conditions conditions_;
  Column<double> column_;
};

}  // namespace te
