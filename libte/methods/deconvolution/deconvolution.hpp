#pragma once

// Forsyth's load deconvolution (Kirby & Swain 2011, appendix). For a trial plate, the two loads
// follow from gravity and topography. The prediction is what loads of those powers would leave if
// they were unrelated.

#include <memory>

#include "libte/methods/misfit.hpp"

TE_BEGIN_KERNELS

/// For spectra alone, whose powers give the loads' directly.
class DeconvolutionMisfit : public Misfit {
 public:
  DeconvolutionMisfit(const ObservedCurves& observed, ResidualCost cost)
      : observed_(observed), cost_(cost) {}

  Vector at(Vector log_thickness) override;
  void predict(Vector log_thickness, Prediction& prediction) override;
  Vector coherent_scales() const override { return coherent_scales_; }

 private:
  const ObservedCurves& observed_;
  ResidualCost cost_;
  Lanes coherent_scales_{};
};

/// For moving windows, whose data `observed` must hold.
std::unique_ptr<Misfit> window_misfit(const ObservedCurves& observed, ResidualCost cost);

TE_END_KERNELS
