#include "libte/inversion/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "libte/inversion/analysis.hpp"
#include "libte/inversion/fit.hpp"
#include "libte/inversion/noise.hpp"

namespace te {
namespace {

constexpr double kMostFilled = 0.05;

/// Writes the fits of blocks into a map, with their flags.
class MapBuilder {
 public:
  MapBuilder(const Survey& survey, const EstimateSettings& settings, const Fitter& fitter,
             const Coverage& coverage, const SpectralEstimator& estimator)
      : settings_(settings),
        fitter_(fitter),
        coverage_(coverage),
        estimator_(estimator),
        lattice_(estimator.lattice()),
        sites_(survey, lattice_) {
    map_.step_x = lattice_.step_x;
    map_.step_y = lattice_.step_y;
    std::vector<FloatGrid*> bands{&map_.te,
                                  &map_.te_lower,
                                  &map_.te_upper,
                                  &map_.load_ratio,
                                  &map_.transition_wavelength,
                                  &map_.misfit,
                                  &map_.noise,
                                  &map_.flags,
                                  &map_.admittance_noise,
                                  &map_.resolution};
    if (settings.fit.loads == LoadModel::uniform && !settings.fit.load_ratio)
      bands.insert(bands.end(), {&map_.load_ratio_lower, &map_.load_ratio_upper});
    if (!settings.fit.load_phase) bands.push_back(&map_.load_phase);
    parallel_for(static_cast<int>(bands.size()), [&](int n) {
      *bands[n] = FloatGrid(lattice_.cells(survey.bouguer.shape()), static_cast<float>(kNaN));
    });
  }

  Observed observe(const SpectraBlock& block) const {
    return te::observe(block, estimator_.wavenumbers(),
                       sites_.block(block.column, block.row, block.count), settings_.fit);
  }

  bool has_data(const SpectraBlock& block) const {
    for (int lane = 0; lane < block.count; ++lane) {
      if (state(block, lane) != Coverage::State::outside) return true;
    }
    return false;
  }

  /// Comes before add_fit, which flags the noise.
  void add_noise(const SpectraBlock& block, const Observed& observed) {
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
      const auto set = [&](FloatGrid& band, double value) {
        if (!band.empty()) band(block.column + lane, block.row) = static_cast<float>(value);
      };
      if (state(block, lane) == Coverage::State::hole) set(map_.flags, Flag::kFilled);
      if (state(block, lane) != Coverage::State::data) continue;
      const auto share = [](double ratio) { return ratio / (1 + ratio); };
      const double map_scale = observed.sites.map_scale[lane];
      const double footprint = estimator_.footprint(fit.transition_wavelength[lane] * map_scale);
      set(map_.te, kKm * std::exp(fit.log_thickness[lane]));
      set(map_.te_lower, kKm * std::exp(fit.log_lower[lane]));
      set(map_.te_upper, kKm * std::exp(fit.log_upper[lane]));
      set(map_.load_ratio, share(fit.load_ratio[lane]));
      set(map_.load_ratio_lower, share(fit.load_ratio_lower[lane]));
      set(map_.load_ratio_upper, share(fit.load_ratio_upper[lane]));
      set(map_.load_phase, fit.prediction.load_phase[lane]);
      set(map_.transition_wavelength, fit.transition_wavelength[lane]);
      set(map_.misfit, fit.misfit[lane]);
      set(map_.resolution, footprint / map_scale);
      set(map_.flags, fit_flags(fit, lane, map_scale) + data_flags(block, lane, footprint));
    }
  }

  TeMap finish() { return std::move(map_); }

 private:
  int node_column(const SpectraBlock& block, int lane) const {
    return (block.column + lane) * lattice_.step_x + lattice_.step_x / 2;
  }
  int node_row(const SpectraBlock& block) const {
    return block.row * lattice_.step_y + lattice_.step_y / 2;
  }
  Coverage::State state(const SpectraBlock& block, int lane) const {
    return coverage_.state(node_column(block, lane), node_row(block));
  }

  int fit_flags(const BlockFit& fit, int lane, double map_scale) const {
    const std::vector<double>& wavenumbers = estimator_.wavenumbers();
    const double shortest =
        std::max(settings_.fit.min_wavelength, 2 * kPi / (wavenumbers.front() * map_scale));
    const double longest =
        std::min(settings_.fit.max_wavelength, 2 * kPi / (wavenumbers.back() * map_scale));
    const double transition = fit.transition_wavelength[lane];
    return (fitter_.is_on_bound(fit.log_thickness[lane]) ? Flag::kOnBound : 0) +
           (fitter_.is_on_bound(fit.log_lower[lane]) || fitter_.is_on_bound(fit.log_upper[lane])
                ? Flag::kOpenLimit
                : 0) +
           (transition < shortest || transition > longest ? Flag::kOutOfBand : 0);
  }

  int data_flags(const SpectraBlock& block, int lane, double footprint) const {
    const int column = node_column(block, lane), row = node_row(block);
    return (coverage_.edge_distance(column, row) < footprint / 2 ? Flag::kNearEdge : 0) +
           (coverage_.missing_share(column, row, footprint / 2) > kMostFilled ? Flag::kFilled : 0) +
           (map_.noise(block.column + lane, block.row) > settings_.noise_threshold ? Flag::kNoise
                                                                                   : 0) +
           (map_.admittance_noise(block.column + lane, block.row) >
                    settings_.admittance_noise_threshold
                ? Flag::kAdmittanceNoise
                : 0);
  }

  const EstimateSettings& settings_;
  const Fitter& fitter_;
  const Coverage& coverage_;
  const SpectralEstimator& estimator_;
  Lattice lattice_;
  SiteMap sites_;
  TeMap map_;
};

}  // namespace

TeMap estimate(const Survey& survey, const EstimateSettings& settings, const Progress& progress) {
  const Fitter fitter(settings.fit);
  validate(survey);
  const Coverage coverage(survey.bouguer, survey.topography);
  const FilledData data(survey, coverage, progress.part(0, 0.04));
  const auto estimator = make_estimator(data.bouguer(), data.topography(), survey.map_scale,
                                        settings, progress.part(0.04, 0.1));
  MapBuilder map(survey, settings, fitter, coverage, *estimator);

  // The noise is always that of the Bouguer spectra, so a geoid needs a sweep of its own.
  const bool geoid = settings.fit.observable == Observable::geoid_admittance;
  estimator->for_each_block(
      [&](const SpectraBlock& block) {
        if (!map.has_data(block)) return;
        const Observed observed = map.observe(block);
        map.add_noise(block, observed);
        if (!geoid) map.add_fit(block, observed);
      },
      progress.part(0.1, geoid ? 0.3 : 1));
  if (geoid) {
    make_estimator(data.geoid(progress.part(0.3, 0.35)), data.topography(), survey.map_scale,
                   settings, progress.part(0.35, 0.4))
        ->for_each_block(
            [&](const SpectraBlock& block) {
              if (map.has_data(block)) map.add_fit(block, map.observe(block));
            },
            progress.part(0.4, 1));
  }
  return map.finish();
}

}  // namespace te
