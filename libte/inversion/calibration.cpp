#include "libte/inversion/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "libte/core/denormals.hpp"
#include "libte/inversion/simulated_spectra.hpp"
#include "libte/statistics/distributions.hpp"
#include "libte/statistics/quantile.hpp"

namespace te {
namespace {

/// The highest confidence that is sampled. Beyond it, thresholds grow as χ²'s do.
constexpr double kHighestSampled = 0.99;

struct Trial {
  /// Negative if the truth is below the estimate.
  float rise;
  float ratio_rise;
  float lowest;
  /// In ln Te.
  float error;
};

/// How far an edge widens the limits, in scales of the transition wavelet. Measured on plates that
/// are cut: the admittance draws on longer scales, and the likelihood models its edges.
double edge_reach(const FitSettings& settings) {
  if (settings.observable == Observable::spectral_matrix) return 0.6;
  return settings.observable == Observable::bouguer_coherence ? 1.3 : 2;
}

void fit_trials(const Fitter& fitter, const Observed& observed, float log_thickness,
                float log_ratio, Trial* trials) {
  const auto misfit = fitter.misfit(observed);
  const Minimum best = fitter.best(*misfit);
  const Lanes at_truth = misfit->at(broadcast(log_thickness)),
              unit = fitter.misfit_unit(observed, best.value);
  const Lanes at_ratio =
      !misfit->fits_load_ratio()
          ? best.value
          : minimise(
                [&](const Lanes& at) { return misfit->at_load_ratio(at, broadcast(log_ratio)); },
                fitter.range())
                .value;
  for (int i = 0; i < kLanes; ++i) {
    trials[i] = {std::copysign(greater(at_truth[i] - best.value[i], 0) / unit[i],
                               log_thickness - best.position[i]),
                 (at_ratio[i] - best.value[i]) / unit[i], best.value[i] / unit[i],
                 best.position[i] - log_thickness};
  }
}

Thresholds::Entry entry_of(const std::vector<Trial>& trials, double confidence) {
  const auto all = [&](float Trial::*field) {
    std::vector<float> values(trials.size());
    for (std::size_t n = 0; n < trials.size(); ++n) values[n] = trials[n].*field;
    return values;
  };
  const double sampled = std::min(confidence, kHighestSampled);
  const auto growth =
      static_cast<float>(chi_squared_quantile(confidence, 1) / chi_squared_quantile(sampled, 1));
  const auto reach = [&](float error) { return std::sqrt(growth) * greater(error, 0.02F); };
  const double rarest = (1 - sampled) / 4;
  const auto level = [&](float rise) { return growth * greater(rise, 1e-3F); };
  return {level(-nearest_quantile(all(&Trial::rise), (1 - sampled) / 2)),
          level(nearest_quantile(all(&Trial::rise), (1 + sampled) / 2)),
          level(nearest_quantile(all(&Trial::ratio_rise), sampled)),
          greater(nearest_quantile(all(&Trial::lowest), 0.9), 1e-6F),
          reach(nearest_quantile(all(&Trial::error), 1 - rarest)),
          reach(-nearest_quantile(all(&Trial::error), rarest))};
}

}  // namespace

Thresholds calibrate(const Fitter& fitter, const FanLayout& layout, const GridShape& shape,
                     Sites site, double area, const Progress& progress) {
  const FitSettings& settings = fitter.settings();
  const SearchRange& range = fitter.range();
  Thresholds table{.scale_per_wavelength =
                       static_cast<float>(layout.wavelet.k0() / (2 * kPi) * edge_reach(settings))};
  const int steps = std::max(1, static_cast<int>(std::ceil((range.high - range.low) / 0.7F)));
  table.thickness = {range.low, (range.high - range.low) / static_cast<float>(steps), steps + 1};
  table.ratio =
      settings.load_ratio
          ? Thresholds::Axis{static_cast<float>(std::log(std::max(*settings.load_ratio, 1e-4))), 1,
                             1}
          : Thresholds::Axis{-1.3F, 1.3F, 3};

  site.edges = Sites().edges;
  site.reduction = broadcast(1);
  // Plates at the bounds must be free to read beyond them.
  const Fitter unbounded = fitter.widened(0.7F);
  const SpectraSimulator simulator(layout, shape, site, fitter.slopes(), settings, area);
  // A dozen trials lie beyond each threshold, or more.
  const int blocks = blocks_for(
      static_cast<int>(std::max(512.0, 24 / (1 - std::min(settings.confidence, kHighestSampled)))));
  std::vector<std::vector<Trial>> trials(
      static_cast<std::size_t>(table.thickness.count) * table.ratio.count,
      std::vector<Trial>(std::size_t{kLanes} * blocks));
  parallel_for(
      blocks,
      [&](int block) {
        const FlushDenormals guard;
        SpectraSimulator::Draw draw(simulator, RandomKey(0x7e)[block]);
        for (int t = 0; t < table.thickness.count; ++t) {
          draw.bend(table.thickness.at(t));
          for (int f = 0; f < table.ratio.count; ++f) {
            const Observed observed = observe(draw.spectra(std::exp(table.ratio.at(f))),
                                              layout.wavenumbers, site, settings);
            fit_trials(unbounded, observed, table.thickness.at(t), table.ratio.at(f),
                       &trials[t * table.ratio.count + f][std::size_t{kLanes} * block]);
          }
        }
      },
      progress);
  for (const auto& sample : trials) table.entries.push_back(entry_of(sample, settings.confidence));
  // An estimate that is far out in Te is far out in f too, so its own f is no guide to these.
  for (auto first = table.entries.begin(); first != table.entries.end();
       first += table.ratio.count) {
    for (const auto field : {&Thresholds::Entry::overshoot, &Thresholds::Entry::undershoot}) {
      float furthest = 0;
      for (int f = 0; f < table.ratio.count; ++f) furthest = greater(furthest, first[f].*field);
      for (int f = 0; f < table.ratio.count; ++f) first[f].*field = furthest;
    }
  }
  return table;
}

}  // namespace te
