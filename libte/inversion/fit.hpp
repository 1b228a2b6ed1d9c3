#pragma once

#include <memory>

#include "libte/inversion/misfit.hpp"

namespace te {

/// The best plate for each node of a block. Thicknesses are ln(Te / km), and load ratios are f.
struct BlockFit {
  Lanes log_thickness;
  Lanes log_lower;
  Lanes log_upper;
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
  /// Throws InputError for settings that make no sense together.
  explicit Fitter(const FitSettings& settings);

  const FitSettings& settings() const { return settings_; }
  const SearchRange& range() const { return range_; }

  std::unique_ptr<Misfit> misfit(const Observed& observed) const;
  BlockFit fit(const Observed& observed, Misfit& misfit) const;

  bool is_on_bound(float log_thickness) const {
    return log_thickness < range_.low + 1e-3F || log_thickness > range_.high - 1e-3F;
  }

 private:
  Lanes degrees_of_freedom(const Observed& observed) const;
  void limit_load_ratio(Misfit& misfit, const Lanes& level, const Lanes& lowest,
                        BlockFit& fit) const;

  FitSettings settings_;
  SearchRange range_;
  float threshold_;
};

}  // namespace te
