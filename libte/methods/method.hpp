#pragma once

// A method turns the observed spectra of a block of nodes into Te and its limits. The pipeline
// knows a method only through this interface.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "libte/core/constants.hpp"
#include "libte/limits/calibration.hpp"
#include "libte/methods/observed_curves.hpp"

namespace te {

/// What a method compares with a plate.
struct FittedCurves {
  /// Of the admittance. The coherence is always the Bouguer field's.
  GravityField field = GravityField::bouguer;
  bool coherence = false;
  bool admittance = false;
};

/// What the pipeline and the user must know of a method before it runs.
struct MethodTraits {
  FittedCurves fitted;
  /// Whether it fits one f for all scales, and gives limits on it.
  bool limits_load_ratio = false;
  /// Whether FitSettings::fit_unexpressed means anything to it.
  bool can_fit_unexpressed = false;
  /// No wavelet's scale is under this many times the depth of the internal load.
  double least_scale_in_depths = 0;
  /// Whether it learns from a sample of the map, so that its thresholds hold for that map alone.
  bool learns = false;
  /// The least distance between the nodes of that sample, or 0 for some 16 × 16 of them.
  double sample_spacing = 0;
  /// Whether it gives MeasuredLoads, their correlation, and a posterior.
  bool measures_loads = false;
  /// A warning that goes with its results; or empty.
  std::string caution;
};

/// What the best loads on a plate predict, in the units of ObservedScale.
struct Prediction {
  struct Scale {
    Lanes coherence;
    Lanes admittance;
    Lanes load_ratio;
  };
  std::vector<Scale> scales;
  /// r, or cos δ.
  Lanes load_correlation{};
};

struct MeasuredLoads {
  /// Over the surface load.
  Lanes unexpressed_ratio;
  /// Of that load's power.
  Lanes shallow_share;
  Lanes surface_density;
  Lanes surface_slope;
  Lanes internal_slope;
  /// The chance of so poor a fit under them.
  Lanes p_value;
};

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
  MeasuredLoads loads;
  /// 1 where a limit depends on a bound of the search, though it does not lie on it.
  Lanes is_open{};
  /// 1 where the best plate lies on a bound of the search. The Te that is given may lie beside it.
  Lanes is_on_bound{};
};

/// The misfit of other plates than the best, for figures.
struct MisfitCurves {
  /// These three are given.
  std::vector<float> log_thicknesses;
  std::vector<float> log_load_ratios;
  /// Of the buried loads' power.
  std::vector<float> unexpressed_shares;
  /// By thickness.
  std::vector<Lanes> curve;
  /// By thickness, then by load ratio. Empty unless the method fits one.
  std::vector<Lanes> surface;

  /// Empty unless the method has one.
  struct Posterior {
    std::vector<float> log_thicknesses;
    std::vector<Lanes> density;
    /// By the given thicknesses, then by load ratio or unexpressed share, up to a factor.
    std::vector<Lanes> by_load_ratio, by_share;
  };
  Posterior posterior;
};

/// Wavelet spectra at nodes that are spread evenly over a map.
struct MapSample {
  struct Block {
    SpectraBlock spectra;
    ObservedCurves observed;
    /// 1 for a node with data, and 0 for any other lane.
    Lanes presence;
  };
  FanLayout layout;
  GridShape shape;
  /// The mean, below the observer.
  double load_depth;
  /// How many nodes there are, and how far apart.
  GridShape nodes;
  /// If so, the nodes are those of a global grid, and only some are present towards the poles.
  bool is_on_sphere;
  std::vector<Block> blocks;

  std::size_t block_of(int column, int row) const {
    return static_cast<std::size_t>(row) * blocks_for(nodes.columns) + column / kLanes;
  }
};

class Method {
 public:
  explicit Method(MethodTraits traits) : traits_(std::move(traits)) {}
  virtual ~Method() = default;

  const MethodTraits& traits() const { return traits_; }

  /// Measures what holds over the whole map. It comes first, if the traits ask for it. Threads can
  /// share the method after that.
  virtual void learn(const MapSample& /*sample*/) {}

  /// The thresholds that make its limits hold as often as they claim.
  virtual Thresholds calibrate(const SimulatedNode& node, const Progress& progress) const = 0;
  /// The same for moving windows, if the method takes them.
  virtual Thresholds calibrate_windows(const SimulatedWindows& /*windows*/,
                                       const Progress& /*progress*/) const {
    throw InputError("this method needs the wavelet estimator");
  }

  virtual void fit(const ObservedCurves& observed, const Thresholds& thresholds,
                   BlockFit& fit) const = 0;
  virtual void trace(const ObservedCurves& observed, const Thresholds& thresholds,
                     MisfitCurves& curves) const = 0;

 private:
  MethodTraits traits_;
};

}  // namespace te
