#include "libte/inversion/analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/inversion/calibration.hpp"
#include "libte/inversion/estimate.hpp"
#include "libte/spectral/area_average.hpp"
#include "libte/spectral/wavelet_estimator.hpp"
#include "libte/spectral/window_estimator.hpp"

namespace te {
namespace {

constexpr double kMostFilled = 0.05;

/// Gravity from one depth is blurred over a few times that depth. A narrower wavelet sees more of
/// the longer waves beside its band than of its own, so the likelihood uses none.
constexpr double kLeastScaleInDepths = 3.5;

double load_depth(const Survey& survey) {
  return summarise(survey.crust.load_depth.value_or(survey.crust.layers.back().base_depth)).mean +
         survey.height;
}

Lattice lattice_for(const GridShape& shape, const EstimateSettings& settings) {
  validate(settings);
  const SpectralSettings& spectra = settings.spectra;
  return Lattice::of_size(
      spectra.step.value_or(spectra.estimator == Estimator::wavelet ? spectra.cell_size.value_or(0)
                                                                    : spectra.window / 8),
      shape);
}

}  // namespace

Analysis::Analysis(const Survey& survey, const EstimateSettings& settings, const Progress& progress)
    : survey_(validated(survey)),
      settings_(settings),
      coverage_(survey.bouguer, survey.topography),
      lattice_(lattice_for(survey.bouguer.shape(), settings)),
      sites_(survey, lattice_),
      fitter_(settings.fit) {
  FilledData data(survey, coverage_, progress.part(0, 0.1));
  shortest_ = data.keep_what_is_held(coverage_, settings.fit, longest_wavelength(),
                                     progress.part(0.1, 0.2));
  sites_.set_shortest(lattice_.average(shortest_));
  bouguer_ = spectra_of(data.bouguer(), data.topography(), progress.part(0.2, 0.6));
  if (settings.fit.observable == Observable::geoid_admittance)
    geoid_ =
        spectra_of(data.geoid(progress.part(0.6, 0.7)), data.topography(), progress.part(0.7, 1));
  const Field& moho = survey.crust.layers.back().base_depth;
  if (settings.fit.allow_for_varying_moho && !moho.is_uniform() &&
      settings.fit.observable != Observable::bouguer_coherence &&
      settings.fit.observable != Observable::spectral_matrix)
    moho_spread_.emplace(moho.grid());
  if (settings.fit.loads == LoadModel::power_law)
    fitter_ = Fitter(settings.fit, measured_bands(progress.part(0.6, 1)));
}

double Analysis::longest_wavelength() const {
  const GridShape& shape = survey_.bouguer.shape();
  return settings_.spectra.estimator == Estimator::wavelet ? std::max(shape.width(), shape.height())
                                                           : settings_.spectra.window;
}

CoherenceKind Analysis::coherence_kind() const {
  return settings_.fit.classical_coherence ? CoherenceKind::modulus : CoherenceKind::squared_real;
}

Analysis::Spectra Analysis::spectra_of(const Grid& gravity, const Grid& topography,
                                       const Progress& progress) const {
  if (settings_.spectra.estimator != Estimator::wavelet)
    return {window_estimator(gravity, topography), nullptr};
  FanLayout layout = fan_layout(gravity.shape(), survey_.map_scale, settings_);
  if (settings_.fit.loads == LoadModel::power_law)
    layout.least_scale = kLeastScaleInDepths * load_depth(survey_);
  const bool in_cells = settings_.spectra.cell_size && !lattice_.is_every_node();
  const auto transform = std::make_shared<FanTransform>(gravity, topography, layout,
                                                        progress.part(0, in_cells ? 0.1 : 1));
  if (in_cells)
    return {std::make_unique<CellEstimator>(*transform, coverage_, lattice_, coherence_kind(),
                                            progress.part(0.1, 1)),
            transform};
  return {std::make_unique<WaveletEstimator>(transform, lattice_, coherence_kind()), transform};
}

std::unique_ptr<SpectralEstimator> Analysis::window_estimator(const Grid& gravity,
                                                              const Grid& topography) const {
  const GridShape& shape = gravity.shape();
  const SpectralSettings& spectra = settings_.spectra;
  require(spectra.window <= std::min(shape.width() + shape.dx / 2, shape.height() + shape.dy / 2),
          "a window of {:g} km does not fit in a map of {:g} × {:g} km", spectra.window / kKm,
          shape.width() / kKm, shape.height() / kKm);
  const Lattice nodes = Lattice::of_size(spectra.window, shape);
  require(std::max(nodes.step_x, nodes.step_y) <= 512,
          "a window of {} × {} nodes is over the limit of 512 a side: choose a larger spacing",
          nodes.step_x, nodes.step_y);
  const Summary scale = summarise(survey_.map_scale);
  const double cutoff = 2 * kPi / (settings_.fit.min_wavelength * scale.minimum);
  WindowSpectra windows({nodes.step_x, nodes.step_y, shape.dx, shape.dy}, spectra.bandwidth,
                        spectra.estimator == Estimator::multitaper ? spectra.tapers : 0,
                        2 * kPi / (settings_.fit.max_wavelength * scale.maximum),
                        std::min(cutoff, kPi / std::max(shape.dx, shape.dy)));
  require(windows.wavenumbers().size() >= 4,
          "a window of {:g} km holds only {} wavelengths to fit, and a fit needs 4: widen the "
          "window or the band",
          spectra.window / kKm, windows.wavenumbers().size());
  return std::make_unique<WindowEstimator>(gravity, topography, std::move(windows), cutoff,
                                           lattice_, coherence_kind());
}

Sites Analysis::sites_on(const SiteMap& map, const Lattice& lattice, int column, int row,
                         int count) const {
  Sites sites = map.block(column, row, count);
  if (settings_.spectra.mirror) sites.set_edges(coverage_, lattice, column, row, count);
  if (moho_spread_) {
    std::vector<double> footprints = bouguer_.estimator->wavenumbers();
    for (double& own : footprints) own = bouguer_.estimator->footprint(2 * kPi / own);
    sites.moho_spreads = moho_spread_->of_block(footprints, lattice, column, row, count);
  }
  return sites;
}

Observed Analysis::observe(const SpectraBlock& block, const Sites& sites) const {
  return te::observe(block, bouguer_.estimator->wavenumbers(), sites, settings_.fit);
}

/// Fits some 16 × 16 nodes, takes the slopes of their loads, and repeats.
std::shared_ptr<const WaveletBands> Analysis::measured_bands(const Progress& progress) const {
  const GridShape& shape = survey_.bouguer.shape();
  const Lattice lattice{(shape.columns + kLanes - 1) / kLanes, (shape.rows + 15) / 16};
  const GridShape cells = lattice.cells(shape);
  const SiteMap sites(survey_, lattice, shortest_);
  std::vector<Observed> rows(cells.rows);
  WaveletEstimator(bouguer_.transform, lattice, coherence_kind())
      .for_each_block(
          whole(cells),
          [&](const SpectraBlock& block) {
            rows[block.row] = observe(block, sites_on(sites, lattice, 0, block.row, block.count));
          },
          progress);

  const auto bands_for = [&, depth = load_depth(survey_)](LoadSlopes slopes) {
    return std::make_shared<const WaveletBands>(bouguer_.transform->layout(), shape, depth, slopes);
  };
  std::shared_ptr<const WaveletBands> bands = bands_for({});
  for (int round = 0; round < 3; ++round) {
    std::vector<std::array<SlopeEvidence, kLanes>> evidence(rows.size());
    parallel_for(cells.rows, [&](int row) {
      LikelihoodMisfit misfit(rows[row], *bands, settings_.fit.fit_unexpressed);
      evidence[row] = misfit.slope_evidence(Fitter(settings_.fit, bands).best(misfit).position);
    });
    SlopeEvidence sum;
    for (int row = 0; row < cells.rows; ++row) {
      for (int lane = 0; lane < cells.columns; ++lane) {
        const SlopeEvidence& own = evidence[row][lane];
        const bool has_data =
            coverage_.state(lane * lattice.step_x + lattice.step_x / 2,
                            row * lattice.step_y + lattice.step_y / 2) == Coverage::State::data;
        if (has_data && std::isfinite(own.surface + own.internal))
          sum = {sum.spread + own.spread, sum.surface + own.surface, sum.internal + own.internal};
      }
    }
    if (sum.spread > 0)
      bands = bands_for({std::clamp(-sum.surface / sum.spread, 0.0, 6.0),
                         std::clamp(-sum.internal / sum.spread, 0.0, 6.0)});
  }
  return bands;
}

Fitter Analysis::calibrated(std::optional<double> area, const Progress& progress) const {
  Fitter fitter = fitter_;
  if (settings_.fit.limits == Limits::chi_squared || !bouguer_.transform) return fitter;
  const GridShape& shape = survey_.bouguer.shape();
  const double own =
      settings_.spectra.cell_size && !lattice_.is_every_node() ? cells().dx * cells().dy : 0;
  const Sites mean_site = SiteMap(survey_, {shape.columns, shape.rows}, shortest_).block(0, 0, 1);
  fitter.set_thresholds(calibrate(fitter_, bouguer_.transform->layout(), shape, mean_site,
                                  area.value_or(own), progress));
  return fitter;
}

Coverage::State Analysis::state(int column, int row) const {
  return coverage_.state(column * lattice_.step_x + lattice_.step_x / 2,
                         row * lattice_.step_y + lattice_.step_y / 2);
}

double Analysis::shortest_fitted(const Sites& sites, int lane) const {
  return sites.shortest_fitted(lane, survey_.bouguer.shape(), settings_.fit.min_wavelength);
}

int Analysis::flags(int column, int row, const BlockFit& fit, const Sites& sites, int lane,
                    double noise, double admittance_noise) const {
  const double map_scale = sites.map_scale[lane],
               shortest =
                   std::max(shortest_fitted(sites, lane),
                            2 * kPi / (bouguer_.estimator->wavenumbers().front() * map_scale)),
               longest = std::min(settings_.fit.max_wavelength,
                                  2 * kPi / (bouguer_.estimator->wavenumbers().back() * map_scale));
  // Such a node fits wavelengths that the gravity lacks, for want of any others.
  const bool lacks_a_band =
      1.001 * kLeastBand * sites.shortest[lane] >
      std::min(settings_.fit.max_wavelength, longest_wavelength() / map_scale);
  const double transition = fit.transition_wavelength[lane],
               reach = bouguer_.estimator->footprint(transition * map_scale) / 2;
  const int x = column * lattice_.step_x + lattice_.step_x / 2,
            y = row * lattice_.step_y + lattice_.step_y / 2;
  return (fitter_.is_on_bound(fit.log_thickness[lane]) ? Flag::kOnBound : 0) +
         (coverage_.edge_distance(x, y) < reach ? Flag::kNearEdge : 0) +
         (coverage_.missing_share(x, y, reach) > kMostFilled ? Flag::kFilled : 0) +
         (noise > settings_.noise_threshold ? Flag::kNoise : 0) +
         (fitter_.is_on_bound(fit.log_lower[lane]) || fitter_.is_on_bound(fit.log_upper[lane])
              ? Flag::kOpenLimit
              : 0) +
         (transition < shortest || transition > longest || lacks_a_band ? Flag::kOutOfBand : 0) +
         (std::isnan(fit.log_alternative[lane]) ? 0 : Flag::kTwoMinima) +
         (admittance_noise > settings_.admittance_noise_threshold ? Flag::kAdmittanceNoise : 0);
}

}  // namespace te
