#pragma once

#include <array>
#include <vector>

#include "libte/inversion/likelihood.hpp"
#include "libte/statistics/random.hpp"

namespace te {

/// Draws the wavelet spectra of one node on a uniform, unbounded plate, without making the plate.
///
/// The loads get a random amplitude in each cell of a polar grid of wavevectors. A coefficient is
/// their sum under the wavelet, so coefficients are correlated as far as their wavelets overlap.
class SpectraSimulator {
 public:
  /// With an `area`, the scatter of the products shrinks as if they were averaged over it.
  SpectraSimulator(const FanLayout& layout, const GridShape& shape, const Sites& site,
                   LoadSlopes slopes, const FitSettings& settings, double area);

  struct ComplexLanes {
    Lanes real;
    Lanes imaginary;
  };
  /// For the surface load, then the internal.
  using LoadPair = std::array<ComplexLanes, 2>;

  /// Each lane has loads of its own, which then serve for any plate.
  class Draw {
   public:
    Draw(const SpectraSimulator& simulator, const RandomKey& key);
    void bend(float log_thickness);
    SpectraBlock spectra(float load_ratio) const;

   private:
    const SpectraSimulator& simulator_;
    std::vector<LoadPair> loads_;    ///< by wavelet and ring
    std::vector<LoadPair> gravity_;  ///< by wavelet
    std::vector<LoadPair> topography_;
    std::vector<std::array<Moments, 3>> expected_;  ///< by scale: each load's, and the shared part
  };

 private:
  struct Tap {
    int cell;
    float weight;
  };

  /// The cells of one ring under one wavelet.
  struct Arc {
    int ring;
    std::vector<Tap> taps;
    float power;
  };

  struct Scale {
    std::vector<std::vector<Arc>> wavelets;
    float scatter;
  };

  /// What a ring's unit amplitudes stand for.
  struct Ring {
    PlateTerms terms;
    std::array<float, 2> amplitudes;
    float gravity_unit;
  };

  std::vector<Arc> arcs_under(const FanWavelet& wavelet, double wavenumber, double direction) const;

  int angles_;
  std::vector<double> wavenumbers_;
  std::vector<Ring> rings_;
  std::vector<Scale> scales_;
  float correlation_;
  bool geoid_;
  CoherenceKind kind_;
};

}  // namespace te
