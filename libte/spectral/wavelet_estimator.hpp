#pragma once

#include "libte/spectral/estimator.hpp"
#include "libte/spectral/fan_transform.hpp"

namespace te {

/// Spectra averaged over the directions of a fan wavelet, at the centre of each cell.
class WaveletEstimator : public SpectralEstimator {
 public:
  WaveletEstimator(FanTransform transform, Lattice lattice, CoherenceKind kind);

  const std::vector<double>& wavenumbers() const override {
    return transform_.layout().wavenumbers;
  }
  Lattice lattice() const override { return lattice_; }
  double footprint(double wavelength) const override;
  void for_each_block(const Visitor& visit, const Progress& progress) const override;

 private:
  FanTransform transform_;
  Lattice lattice_;
  CoherenceKind kind_;
};

}  // namespace te
