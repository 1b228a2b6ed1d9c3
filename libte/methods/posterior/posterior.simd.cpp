// The posterior of Te under the loads that the Earth has. docs/posterior.md derives it.

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/limits/limits.hpp"
#include "libte/methods/misfit_method.hpp"
#include "libte/methods/posterior/load_fields.hpp"
#include "libte/methods/posterior/trade_offs.hpp"
#include "libte/methods/transition.hpp"
#include "libte/simd/denormals.hpp"
#include "libte/statistics/distributions.hpp"
#include "libte/statistics/quantile.hpp"

TE_BEGIN_KERNELS
namespace {

/// A block's posterior for given loads, and its fit at the median.
struct BlockPosterior {
  BlockPosterior(const ObservedCurves& observed, const WaveletBands& bands,
                 const SearchRange& range, const Unknowns<Lanes>& unknowns, double area)
      : likelihood(observed, bands, [area](double own) { return 1 + area / own; }),
        thickness((likelihood.discount_short_scales(unknowns[Unknown::kThickness]),
                   likelihood.set_loads(unknowns), likelihood),
                  range, unknowns[Unknown::kBuried]) {
    const Vector expected = unknowns[Unknown::kBuried];
    median = thickness.quantile(0.5F);
    likelihood.set_plate(median);
    buried = best_buried(likelihood, expected, expected, 8).position;
    // Each scale has two values, and the node two unknowns.
    freedom = max(2 * likelihood.scales() - 2, 1);
    misfit = 2 * likelihood.cost(buried) / freedom;
  }

  NodeLikelihood likelihood;
  ThicknessPosterior thickness;
  Lanes median, buried, freedom, misfit;
};

/// The upper tail of a gamma distribution of mean 1 (Wilson & Hilferty 1931).
float chance_of_more(float value, float variance) {
  return 0.5F * std::erfc((std::cbrt(value) - 1 + variance / 9) / std::sqrt(2 * variance / 9));
}

class PosteriorMethod : public Method {
 public:
  explicit PosteriorMethod(const FitSettings& settings)
      : Method({.least_scale_in_depths = kLeastScaleInDepths,
                .learns = true,
                .sample_spacing = kSampleSpacing,
                .measures_loads = true}),
        settings_(settings),
        range_(SearchRange::of_thickness(settings)),
        at_limit_(static_cast<float>(std::exp(-chi_squared_quantile(settings.confidence, 1) / 2))) {
  }

  void learn(const MapSample& sample) override {
    bands_ = std::make_unique<WaveletBands>(sample.layout, sample.shape, sample.load_depth,
                                            LoadSlopes());
    fields_ = LoadFields(sample, *bands_, settings_);
  }

  /// Draws nodes under the map's usual loads, on the quartiles of its Te, and finds how much of the
  /// posterior lies below the truth.
  Thresholds calibrate(const SimulatedNode& node, const Progress& progress) const override {
    const SpectraSimulator simulator(node, {settings_, GravityField::bouguer, {}});
    const double tail = (1 - settings_.confidence) / 2, sampled = std::max(tail, 0.005);
    const int blocks = blocks_for(static_cast<int>(std::max(512.0, 12 / sampled)));
    std::vector<Trial> trials(blocks * fields_.main().quartiles.size());
    parallel_for(
        blocks,
        [&](int block) {
          draw_trials(node, simulator, block, &trials[block * fields_.main().quartiles.size()]);
        },
        progress);

    std::vector<double> below, misfits;
    for (const Trial& trial : trials) {
      below.insert(below.end(), trial.below.begin(), trial.below.end());
      misfits.insert(misfits.end(), trial.misfit.begin(), trial.misfit.end());
    }
    const Summary misfit = summarise(
        generate({static_cast<int>(misfits.size()), 1}, [&](int n, int) { return misfits[n]; }));
    // Beyond what is sampled, a tail's logarithm grows as the claimed one's does.
    const auto level = [&](double found) {
      return static_cast<float>(
          std::pow(std::clamp(found, 1e-4, 2 * sampled), std::log(tail) / std::log(sampled)));
    };
    return {.posterior = {.area = node.area,
                          .lower_tail = level(nearest_quantile(below, sampled)),
                          .upper_tail = level(1 - nearest_quantile(below, 1 - sampled)),
                          .mean_misfit = static_cast<float>(misfit.mean),
                          .misfit_variance = static_cast<float>(
                              square(misfit.deviation / misfit.mean) * trials[0].freedom)}};
  }

  void fit(const ObservedCurves& observed, const Thresholds& thresholds,
           BlockFit& fit) const override {
    const Thresholds::OfPosterior& levels = thresholds.posterior;
    std::optional<ThicknessPosterior> mixture;
    Vector total = 1e-30F, freedom = 0;
    fit = {.prediction = {std::vector<Prediction::Scale>(observed.scales.size())}};
    for_each_branch(observed, levels,
                    [&](BlockPosterior& own, const PlaceLoads<Lanes>& loads, Vector weight) {
                      own.thickness.widen(further_variance(own, loads, levels));
                      total += weight;
                      if (mixture) {
                        mixture->mix(own.thickness, weight / total);
                      } else {
                        mixture = own.thickness;
                      }
                      fit.misfit += weight * own.misfit;
                      freedom = own.freedom;
                      add_loads(observed, own, loads.unknowns, weight, fit);
                    });
    const ThicknessPosterior& thickness = mixture.value();
    fit.log_thickness = select(is_finite(fit.misfit), thickness.quantile(0.5F), kNaN);
    fit.log_lower = thickness.quantile(levels.lower_tail);
    fit.log_upper = thickness.quantile(1 - levels.upper_tail);
    // A limit is open if the posterior has not fallen as far by the bound as a normal one has at
    // its limit.
    fit.is_open = select(max(thickness.density(0), thickness.density(thickness.points() - 1)) >
                             at_limit_ * thickness.greatest_density(),
                         Vector(1), Vector(0));
    const Lanes variance = levels.misfit_variance / freedom;
    for (int lane = 0; lane < kLanes; ++lane)
      fit.loads.p_value[lane] =
          chance_of_more(fit.misfit[lane] / levels.mean_misfit, variance[lane]);
    set_transition(observed, fit);
    if (settings_.checks_as_formerly) return;
    open_near_the_sea_floors_limit(observed, range_, fit);
    open_if_no_rollover_is_seen(observed, range_, fit);
    // A median cannot lie on a bound. The posterior is piled against one if it is greatest there,
    // and has its median near it.
    const auto is_piled_at = [&](int point) {
      return (thickness.density(point) > 0.95F * thickness.greatest_density()) &
             (abs(fit.log_thickness - thickness.position(point)) < 0.5F);
    };
    fit.is_on_bound =
        select(is_piled_at(0) | is_piled_at(thickness.points() - 1), Vector(1), Vector(0));
  }

  void trace(const ObservedCurves& observed, const Thresholds& thresholds,
             MisfitCurves& curves) const override {
    for_each_branch(observed, thresholds.posterior,
                    [&](BlockPosterior& own, const PlaceLoads<Lanes>& loads, Vector weight) {
                      add_traces(own.likelihood, own.thickness, loads,
                                 further_variance(own, loads, thresholds.posterior), weight,
                                 curves);
                    });
  }

 private:
  /// Calls visit(posterior, loads, weight).
  template <class Visit>
  void for_each_branch(const ObservedCurves& observed, const Thresholds::OfPosterior& levels,
                       const Visit& visit) const {
    for (int branch = 0; branch < kBranches; ++branch) {
      Lanes weights;
      fields_.set_weights(observed.conditions, branch, weights);
      if (branch > 0 && !any(Vector(weights) > 0)) continue;
      PlaceLoads<Lanes> loads;
      fields_.at(observed.conditions, levels.area, branch, loads);
      BlockPosterior own(observed, *bands_, range_, loads.unknowns, levels.area);
      visit(own, loads, weights);
    }
  }

  struct Trial {
    Lanes below, misfit;
    float freedom;
  };

  void draw_trials(const SimulatedNode& node, const SpectraSimulator& simulator, int block,
                   Trial* trials) const {
    const FlushDenormals guard;
    Unknowns<Lanes> unknowns;
    for (int n = 0; n < Unknown::kCount; ++n)
      unknowns[n] = Vector(n == Unknown::kDensity ? 0 : fields_.main().usual[n]);
    std::vector<double> wavenumbers(simulator.rings.size());
    for (std::size_t n = 0; n < wavenumbers.size(); ++n)
      wavenumbers[n] = simulator.rings[n].wavenumber;
    const EarthLoads loads(simulator.conditions, wavenumbers, unknowns);
    const std::unique_ptr<SimulatedDraw> draw = draw_loads(simulator, RandomKey(0x7e)[block]);
    std::vector<LoadPolynomial<Lanes>> rings;
    std::vector<Products> spectra(wavenumbers.size());
    SpectraBlock drawn{.count = kLanes};
    ObservedCurves observed{simulator.conditions};
    for (const double quartile : fields_.main().quartiles) {
      const auto truth = static_cast<float>(
          std::clamp<double>(quartile, range_.at(3), range_.at(range_.points - 4)));
      unknowns[Unknown::kThickness] = Vector(truth);
      loads.on_plate(truth, rings);
      for (std::size_t n = 0; n < rings.size(); ++n) {
        const Spectra<Vector> own = value_at(rings[n], exp(unknowns[Unknown::kBuried]));
        spectra[n] = {own.gravity * square(simulator.conditions.slab), own.topography,
                      own.cross * simulator.conditions.slab};
      }
      draw->set_rings(spectra);
      draw->set_spectra(1, drawn);
      observe(drawn, node.layout.wavenumbers, settings_, GravityField::bouguer, observed);
      const BlockPosterior own(observed, *bands_, range_, unknowns, node.area);
      *trials++ = {own.thickness.probability_below(truth), own.misfit, own.freedom[0]};
    }
  }

  /// That of the fields and the Moho; and the posterior's own again, as far as the fit is worse
  /// than nine in ten.
  static Vector further_variance(const BlockPosterior& own, const PlaceLoads<Lanes>& loads,
                                 const Thresholds::OfPosterior& levels) {
    const Vector usual =
        levels.mean_misfit * (1 + 1.3F * sqrt(levels.misfit_variance / own.freedom));
    return loads.thickness_variance + own.thickness.variance() * max(own.misfit / usual - 1, 0);
  }

  /// At the median that the block's likelihood was left on.
  static void add_loads(const ObservedCurves& observed, const BlockPosterior& own,
                        const Unknowns<Lanes>& unknowns, Vector weight, BlockFit& fit) {
    const Vector share = unknowns[Unknown::kUnexpressed], shallow = unknowns[Unknown::kShallow],
                 buried = exp(own.buried) * sqrt(1 + shallow);
    for (int band = 0; band < std::ssize(observed.scales); ++band) {
      const Vector tilt =
          exp(0.5F * unknowns[Unknown::kTilt] *
              log(observed.scales[band].terms.wavenumber * (kReferenceWavelength / (2 * kPi))));
      const Prediction::Scale scale = predicted_scale(own.likelihood.expected(band, own.buried), 1,
                                                      buried * tilt * sqrt(1 - share));
      for (const auto member : {&Prediction::Scale::coherence, &Prediction::Scale::admittance,
                                &Prediction::Scale::load_ratio})
        fit.prediction.scales[band].*member += weight * scale.*member;
    }
    fit.prediction.load_correlation += weight * unknowns[Unknown::kCorrelation] / sqrt(1 + shallow);
    fit.loads.unexpressed_ratio += weight * buried * sqrt(share);
    fit.loads.shallow_share += weight * shallow / (1 + shallow);
    fit.loads.surface_density +=
        weight * (observed.conditions.top_density + unknowns[Unknown::kDensity]);
    fit.loads.surface_slope += weight * unknowns[Unknown::kSurfaceSlope];
    fit.loads.internal_slope +=
        weight * (unknowns[Unknown::kSurfaceSlope] - unknowns[Unknown::kTilt]);
  }

  FitSettings settings_;
  SearchRange range_;
  float at_limit_;
  std::unique_ptr<const WaveletBands> bands_;
  LoadFields fields_;
};

}  // namespace

std::unique_ptr<Method> posterior_method(const EstimateSettings& settings,
                                         FittedCurves /*fitted*/) {
  require(leaves_loads_free(settings.fit),
          "the posterior measures the loads' ratio and correlation, so neither the ratio nor the "
          "phase can be set");
  require(settings.fit.weighting == Weighting::jackknife && settings.fit.norm == Norm::l2,
          "the posterior has no residuals, so it takes no weights and no norm");
  require(settings.fit.limits == Limits::calibrated,
          "the posterior's limits are its own quantiles, so they cannot be those of Δχ²");
  require(
      settings.spectra.estimator == Estimator::wavelet,
      "the posterior averages its model over a wavelet's band, so it needs the wavelet estimator");
  return std::make_unique<PosteriorMethod>(settings.fit);
}

TE_END_KERNELS
