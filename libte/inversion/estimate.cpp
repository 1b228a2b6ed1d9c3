#include "libte/inversion/estimate.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "libte/inversion/analysis.hpp"

namespace te {
namespace {

/// Writes the fits of blocks into a map.
class MapBuilder {
 public:
  MapBuilder(const Analysis& analysis, const Fitter& fitter)
      : analysis_(analysis), fitter_(fitter) {
    map_.step_x = analysis.lattice().step_x;
    map_.step_y = analysis.lattice().step_y;
    std::vector<FloatGrid*> bands{&map_.te,
                                  &map_.te_lower,
                                  &map_.te_upper,
                                  &map_.load_ratio,
                                  &map_.transition_wavelength,
                                  &map_.misfit,
                                  &map_.noise,
                                  &map_.flags,
                                  &map_.admittance_noise,
                                  &map_.resolution,
                                  &map_.shortest_wavelength,
                                  &map_.te_alternative};
    const FitSettings& fit = analysis.settings().fit;
    if (fit.loads == LoadModel::uniform && !fit.load_ratio)
      bands.insert(bands.end(), {&map_.load_ratio_lower, &map_.load_ratio_upper});
    if (!fit.load_phase) bands.push_back(&map_.load_phase);
    parallel_for(static_cast<int>(bands.size()),
                 [&](int n) { *bands[n] = FloatGrid(analysis.cells(), static_cast<float>(kNaN)); });
  }

  bool has_data(const SpectraBlock& block) const {
    for (int lane = 0; lane < block.count; ++lane) {
      if (state(block, lane) != Coverage::State::outside) return true;
    }
    return false;
  }

  /// Comes before add_fit, which flags the noise.
  void add_noise(const SpectraBlock& block, const Observed& observed) {
    if (!has_noise(analysis_.settings())) return;
    const Noise noise = measure_noise(block, observed);
    for (int lane = 0; lane < block.count; ++lane) {
      if (state(block, lane) != Coverage::State::data) continue;
      map_.noise(block.column + lane, block.row) = noise.coherency[lane];
      map_.admittance_noise(block.column + lane, block.row) =
          static_cast<float>(noise.admittance[lane] * kMilligal);
    }
  }

  void add_fit(const SpectraBlock& block, const Observed& observed) {
    const BlockFit fit = fitter_.fit(observed, *fitter_.misfit(observed));
    for (int lane = 0; lane < block.count; ++lane) {
      const int column = block.column + lane, row = block.row;
      const auto set = [&](FloatGrid& band, double value) {
        if (!band.empty()) band(column, row) = static_cast<float>(value);
      };
      if (state(block, lane) == Coverage::State::hole) set(map_.flags, Flag::kFilled);
      if (state(block, lane) != Coverage::State::data) continue;

      const auto share = [](double ratio) { return ratio / (1 + ratio); };
      const double map_scale = observed.sites.map_scale[lane];
      set(map_.te, kKm * std::exp(fit.log_thickness[lane]));
      set(map_.te_lower, kKm * std::exp(fit.log_lower[lane]));
      set(map_.te_upper, kKm * std::exp(fit.log_upper[lane]));
      set(map_.te_alternative, kKm * std::exp(fit.log_alternative[lane]));
      set(map_.shortest_wavelength, analysis_.shortest_fitted(observed.sites, lane));
      set(map_.load_ratio, share(fit.load_ratio[lane]));
      set(map_.load_ratio_lower, share(fit.load_ratio_lower[lane]));
      set(map_.load_ratio_upper, share(fit.load_ratio_upper[lane]));
      set(map_.load_phase, fit.prediction.load_phase[lane]);
      set(map_.transition_wavelength, fit.transition_wavelength[lane]);
      set(map_.misfit, fit.misfit[lane]);
      set(map_.resolution,
          analysis_.bouguer().estimator->footprint(fit.transition_wavelength[lane] * map_scale) /
              map_scale);
      set(map_.flags, analysis_.flags(column, row, fit, observed.sites, lane,
                                      map_.noise(column, row), map_.admittance_noise(column, row)));
    }
  }

  TeMap finish() { return std::move(map_); }

 private:
  Coverage::State state(const SpectraBlock& block, int lane) const {
    return analysis_.state(block.column + lane, block.row);
  }

  const Analysis& analysis_;
  const Fitter& fitter_;
  TeMap map_;
};

}  // namespace

TeMap map_thickness(const Analysis& analysis, const Fitter& fitter, const Progress& progress) {
  MapBuilder map(analysis, fitter);
  // The noise is always that of the Bouguer spectra, so a geoid needs a sweep of its own.
  const bool geoid = &analysis.fitted() != &analysis.bouguer();
  analysis.bouguer().estimator->for_each_block(
      whole(analysis.cells()),
      [&](const SpectraBlock& block) {
        if (!map.has_data(block)) return;
        const Observed observed = analysis.observe(block);
        map.add_noise(block, observed);
        if (!geoid) map.add_fit(block, observed);
      },
      progress.part(0, geoid ? 0.25 : 1));
  if (geoid) {
    analysis.fitted().estimator->for_each_block(
        whole(analysis.cells()),
        [&](const SpectraBlock& block) {
          if (map.has_data(block)) map.add_fit(block, analysis.observe(block));
        },
        progress.part(0.25, 1));
  }
  return map.finish();
}

TeMap estimate(const Survey& survey, const EstimateSettings& settings, const Progress& progress) {
  const Analysis analysis(survey, settings, progress.part(0, 0.1));
  return map_thickness(analysis, analysis.calibrated({}, progress.part(0.1, 0.15)),
                       progress.part(0.15, 1));
}

}  // namespace te
