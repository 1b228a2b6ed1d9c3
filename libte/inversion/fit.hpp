#pragma once

#include <memory>
#include <utility>

#include "libte/inversion/likelihood.hpp"
#include "libte/inversion/thresholds.hpp"

namespace te {

/// The best plate for each node of a block. Thicknesses are ln(Te / km), and load ratios are f.
struct BlockFit {
  Lanes log_thickness;
  Lanes log_lower;
  Lanes log_upper;
  /// Of a second minimum within the limits; or NaN.
  Lanes log_alternative = broadcast(kNaN);
  /// At the transition wavelength, where f depends on scale.
  Lanes load_ratio;
  Lanes load_ratio_lower = broadcast(kNaN);
  Lanes load_ratio_upper = broadcast(kNaN);
  Lanes transition_wavelength;
  /// For each degree of freedom.
  Lanes misfit;
  Prediction prediction;
};

/// Finds Te and its limits, by one method.
class Fitter {
 public:
  /// The limits are those of Δχ² until others are set. The likelihood needs `bands`.
  explicit Fitter(const FitSettings& settings, std::shared_ptr<const WaveletBands> bands = nullptr);

  void set_thresholds(Thresholds thresholds) { thresholds_ = std::move(thresholds); }
  /// The same, with both bounds on ln Te moved outwards.
  Fitter widened(float by) const;

  const FitSettings& settings() const { return settings_; }
  const SearchRange& range() const { return range_; }
  LoadSlopes slopes() const { return bands_ ? bands_->slopes : LoadSlopes(); }

  std::unique_ptr<Misfit> misfit(const Observed& observed) const;
  Minimum best(Misfit& misfit) const;
  BlockFit fit(const Observed& observed, Misfit& misfit) const;

  /// Weights that are not errors give the misfit no scale, so it takes one from the residuals.
  Lanes misfit_unit(const Observed& observed, const Lanes& lowest) const;

  bool is_on_bound(float log_thickness) const {
    return log_thickness < range_.low + 1e-3F || log_thickness > range_.high - 1e-3F;
  }

 private:
  Lanes degrees_of_freedom(const Observed& observed) const;
  Minimum lowest(Misfit& misfit, const Scan& values) const;

  FitSettings settings_;
  std::shared_ptr<const WaveletBands> bands_;
  SearchRange range_;
  Thresholds thresholds_;
};

}  // namespace te
