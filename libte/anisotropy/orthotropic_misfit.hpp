#pragma once

#include <array>
#include <vector>

#include "libte/anisotropy/orthotropic_fit.hpp"

namespace te {

/// A plate as ln(mean Te / km), two components u of its anisotropy, and ln f. With ε = u/√(1 +
/// |u|²), Te^1.5 in the direction θ is the mean's times 1 + ε₁·cos 2θ + ε₂·sin 2θ. That is eq. 26
/// of Kirby & Swain (2006), in a form that is smooth where the plate is isotropic.
using OrthotropicPlate = std::array<Lanes, 4>;

/// The weighted differences between observed and predicted Bouguer coherence, by scale and fan.
class OrthotropicMisfit {
 public:
  OrthotropicMisfit(const std::vector<const Products*>& products,
                    const std::vector<double>& wavenumbers, const Sites& sites, const Fans& fans,
                    const AnisotropySettings& settings);

  void residuals(const OrthotropicPlate& plate, std::vector<Lanes>& result) const;

  /// The f of the loads that an isotropic plate implies at one scale.
  float deconvolved_ratio(int scale, int lane, float log_thickness) const;

  /// A place in a wavelet's band, and its share of the power there.
  struct Sample {
    PlateTerms terms;
    float weight;
  };

  /// One direction that the model is evaluated in, with the observed spectra there. These are in
  /// the units of sites.hpp, over the scale's mean topographic power.
  struct Look {
    Lanes gravity, topography, cross;
  };

  struct Scale {
    /// The first is at the centre.
    std::vector<Sample> band;
    std::vector<Look> looks;
    std::vector<Lanes> coherences;  ///< by fan
    Lanes weight;
  };

  struct Model {
    /// cos 2θ and sin 2θ of each look.
    std::vector<std::array<float, 2>> harmonics;
    /// By fan, then by look.
    std::vector<std::vector<float>> shares;
    bool deconvolves;
    /// Whether coherences are compared through Fisher's z, whose error does not depend on their
    /// size.
    bool stabilises;
  };

 private:
  Model model_;
  std::vector<Scale> scales_;
};

}  // namespace te
