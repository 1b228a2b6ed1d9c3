// Te varies under a wavelet, so a real coherence falls more gently than any uniform plate's. The
// misfit then has a wide, nearly level floor, and its lowest point jumps across that floor from one
// node to the next. The centre of the floor moves smoothly. docs/methods.md gives the evidence.
#pragma once

#include <vector>

#include "libte/methods/misfit.hpp"

TE_BEGIN_KERNELS

/// A uniform plate's coherence never rises again towards short wavelengths. Where the observed
/// coherence does, this adds a part of that rebound to its error.
void discount_rebounds(std::vector<ObservedScale>& scales);

/// A scan of a misfit of the coherence, which also finds the centre of the plates that fit well.
class CentredScan {
 public:
  /// The arguments must outlive this.
  CentredScan(Misfit& misfit, const ObservedCurves& observed, const SearchRange& range);

  const Scan& values() const { return values_; }

  /// As ln(Te / km). It is the minimum itself where that is narrow, as on a uniform plate.
  Vector centre(const Minimum& best, Vector degrees_of_freedom) const;

 private:
  Vector tolerated_rise(Vector log_thickness, Vector degrees_of_freedom) const;
  Vector distinctness(int point) const;

  Misfit& misfit_;
  const ObservedCurves& observed_;
  const SearchRange& range_;
  Scan values_, coherent_scales_;
};

TE_END_KERNELS
