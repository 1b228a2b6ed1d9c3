// The band-averaged likelihood. docs/likelihood.md derives it.
#pragma once

#include <array>
#include <vector>

#include "libte/inversion/misfit.hpp"
#include "libte/spectral/fan_layout.hpp"

namespace te {

/// The loads' powers fall as wavenumber to minus these.
struct LoadSlopes {
  double surface = 3;
  double internal = 3;
};

/// What each wavelet sees of the spectrum, as weights on rings of wavenumber that all scales share.
struct WaveletBands {
  WaveletBands(const FanLayout& layout, const GridShape& shape, double load_depth,
               LoadSlopes slopes);

  /// For the surface and the internal load.
  struct Term {
    int ring;
    float surface;
    float internal;
  };

  struct Band {
    int scale;
    float width;    ///< the wavelet's scale, on the map
    float samples;  ///< twice the independent complex samples that this scale adds
    float ratio;    ///< f² here, over that at the reference wavenumber
    std::vector<Term> inside;
    /// What leaks in, for a wavelet that is centred on an edge.
    std::vector<Term> leaked;
  };

  LoadSlopes slopes;
  std::vector<double> wavenumbers;  ///< of all the scales
  std::vector<double> rings;
  std::vector<Band> bands;
  /// The bands that are fitted. Neighbouring scales overlap so far that two to an octave suffice.
  std::vector<int> fitted;
};

/// The sums of a weighted regression of the loads' log powers on log wavenumber.
struct SlopeEvidence {
  double spread = 0;
  double surface = 0;
  double internal = 0;
};

class LikelihoodMisfit : public Misfit {
 public:
  /// `observed` and `bands` must outlive it.
  LikelihoodMisfit(const Observed& observed, const WaveletBands& bands, bool fit_unexpressed);

  Lanes at(const Lanes& log_thickness) override;
  Prediction predict(const Lanes& log_thickness) override;

  /// What each lane, on this plate, says of the loads' slopes.
  std::array<SlopeEvidence, kLanes> slope_evidence(const Lanes& log_thickness);

  /// A symmetric 2 × 2 matrix of gravity and topography.
  struct Matrix {
    Lanes gravity;
    Lanes topography;
    Lanes cross;
  };

  /// The spectra that each unit load leaves.
  struct Model {
    Matrix surface;
    Matrix internal;
    Lanes unexpressed;
  };

  /// One scale's deviance is weight·ln[(p + r·q)² / (a + r·b + r²·c)], where r = f².
  struct Deviance {
    Lanes p, q, a, b, c, weight;
  };

  struct Best {
    Lanes value;
    Lanes ratio;
    Lanes unexpressed;
  };

 private:
  Best fit_loads(const Lanes& log_thickness);
  Model model_at(int band) const;

  const Observed& observed_;
  const WaveletBands& bands_;
  bool fit_unexpressed_;
  std::vector<PlateTerms> terms_;  ///< by ring
  std::vector<Model> rings_;       ///< on the trial plate
  std::vector<Lanes> at_edges_;    ///< by band
  std::vector<Model> models_;      ///< by fitted band
  std::vector<Deviance> deviances_;
};

}  // namespace te
