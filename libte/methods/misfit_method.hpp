#pragma once

#include <memory>

#include "libte/methods/misfit.hpp"

TE_BEGIN_KERNELS

/// A method whose Te is the minimum of a misfit, and whose limits lie where that has risen by a
/// threshold. It needs only to give its Misfit.
class MisfitMethod : public Method {
 public:
  struct Search {
    int points = kMostScanPoints;
    int halvings = 3;
  };

  MisfitMethod(MethodTraits traits, const FitSettings& settings, Search search);

  Thresholds calibrate(const SimulatedNode& node, const Progress& progress) const override;
  Thresholds calibrate_windows(const SimulatedWindows& windows,
                               const Progress& progress) const override;
  void fit(const ObservedCurves& observed, const Thresholds& thresholds,
           BlockFit& fit) const override;
  void trace(const ObservedCurves& observed, const Thresholds& thresholds,
             MisfitCurves& curves) const override;

 protected:
  /// `observed` outlives it.
  virtual std::unique_ptr<Misfit> misfit(const ObservedCurves& observed) const = 0;

  /// The values that are fitted, less the unknowns. By default Te is the only unknown.
  virtual Vector degrees_of_freedom(const ObservedCurves& observed) const;
  /// From the scan of a range. By default, the minimum beside its lowest point.
  virtual Minimum lowest(Misfit& misfit, const SearchRange& range, const Scan& values) const;
  /// Of the loads that calibrate it.
  virtual LoadSlopes slopes() const { return {}; }
  /// How far an edge widens the limits, in scales of the transition wavelet.
  virtual double edge_reach() const;

  const FitSettings& settings() const { return settings_; }
  const SearchRange& range() const { return range_; }
  ResidualCost residual_cost() const { return {traits().fitted, settings_.norm}; }

 private:
  Vector misfit_unit(const ObservedCurves& observed, Vector lowest) const;
  void fit_trials(const ObservedCurves& observed, float log_thickness, float log_ratio,
                  bool in_windows, Trials& trials) const;
  TrialFitter trial_fitter(bool in_windows) const;

  FitSettings settings_;
  SearchRange range_;
};

/// Whether the settings leave the loads unrelated, and their ratio to the data.
bool leaves_loads_free(const FitSettings& settings);

TE_END_KERNELS
