#include "libte/inversion/analysis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/spectral/wavelet/area_average.hpp"
#include "libte/spectral/wavelet/fan_transform.hpp"
#include "libte/spectral/wavelet/wavelet_estimator.hpp"
#include "libte/sphere/fan_on_sphere.hpp"
#include "libte/sphere/global_grid.hpp"

namespace te {
namespace {

double load_depth(const Survey& survey) {
  return summarise(survey.crust.load_depth.value_or(survey.crust.layers.back().base_depth)).mean +
         survey.height;
}

Lattice lattice_for(const Survey& survey, const EstimateSettings& settings) {
  const GridShape& shape = survey.bouguer.shape();
  const SpectralSettings& spectra = settings.spectra;
  // A global grid has four nodes to its shortest wavelength.
  if (survey.radius > 0) return tiling_lattice(spectra.step.value_or(2 * shape.dy), shape);
  return Lattice::of_size(
      spectra.step.value_or(spectra.estimator == Estimator::wavelet ? spectra.cell_size.value_or(0)
                                                                    : spectra.window / 8),
      shape);
}

}  // namespace

EstimateSettings settings_for(const Survey& survey, const EstimateSettings& settings) {
  EstimateSettings own =
      survey.radius > 0 ? settings_on_sphere(survey.bouguer.shape(), settings) : settings;
  own.fit.take_centre = takes_centre(own.fit) && own.spectra.estimator == Estimator::wavelet;
  return own;
}

Analysis::Analysis(const Survey& survey, const EstimateSettings& settings,
                   const MethodTraits& traits, const Progress& progress)
    : survey_(validated(survey)),
      settings_(settings),
      field_(traits.fitted.field),
      coverage_(survey.bouguer, survey.topography),
      lattice_(lattice_for(survey, settings)),
      conditions_(survey, lattice_),
      trenches_(survey) {
  FilledData data(survey, coverage_, progress.part(0, 0.1));
  shortest_ = data.keep_what_is_held(coverage_, settings.fit, longest_wavelength(),
                                     progress.part(0.1, 0.2));
  conditions_.set_shortest(lattice_.average(shortest_));
  const double least_scale = traits.least_scale_in_depths * load_depth(survey);
  bouguer_ = spectra_of(data.bouguer(), data.topography(), least_scale, progress.part(0.2, 0.6));
  if (fits_geoid())
    geoid_ = spectra_of(data.geoid(progress.part(0.6, 0.7)), data.topography(), least_scale,
                        progress.part(0.7, 1));
  if (is_on_sphere() && traits.learns) own_axes_.emplace(survey.topography);
  const Field& moho = survey.crust.layers.back().base_depth;
  if (settings.fit.allow_for_varying_moho && traits.fitted.admittance && !moho.is_uniform())
    moho_spread_.emplace(moho.grid());
}

double Analysis::longest_wavelength() const {
  const GridShape& shape = survey_.bouguer.shape();
  return settings_.spectra.estimator == Estimator::wavelet ? std::max(shape.width(), shape.height())
                                                           : settings_.spectra.window;
}

Analysis::Source Analysis::spectra_of(const Grid& gravity, const Grid& topography,
                                      double least_scale, const Progress& progress) const {
  if (settings_.spectra.estimator != Estimator::wavelet)
    return {moving_windows(window_design(), gravity, topography, lattice_), nullptr};
  FanLayout layout = is_on_sphere() ? layout_on_sphere(gravity.shape(), settings_)
                                    : fan_layout(gravity.shape(), survey_.map_scale, settings_);
  layout.least_scale = least_scale;
  const bool in_cells = averages_cells();
  std::shared_ptr<const WaveletTransform> transform;
  if (is_on_sphere()) {
    transform = std::make_shared<FanOnSphere>(gravity, topography, layout);
  } else {
    transform = std::make_shared<FanTransform>(gravity, topography, layout,
                                               progress.part(0, in_cells ? 0.1 : 1));
  }
  if (in_cells)
    return {std::make_unique<CellEstimator>(*transform, coverage_, lattice_,
                                            coherence_kind(settings_.fit), progress.part(0.1, 1)),
            transform};
  return {std::make_unique<WaveletEstimator>(transform, lattice_, coherence_kind(settings_.fit)),
          transform};
}

WindowDesign Analysis::window_design() const {
  const SpectralSettings& spectra = settings_.spectra;
  const Summary scale = summarise(survey_.map_scale);
  double shortest = settings_.fit.min_wavelength * scale.minimum;
  // A spectrum that is fitted as a whole must have no empty part.
  if (spectra.estimator == Estimator::maximum_entropy)
    shortest = std::max(shortest, summarise(shortest_).mean * scale.mean);
  return {spectra, window_on(survey_.bouguer.shape(), spectra.window),
          coherence_kind(settings_.fit), 2 * kPi / (settings_.fit.max_wavelength * scale.maximum),
          2 * kPi / shortest};
}

void Analysis::set_band_seen(Conditions& conditions) const {
  if (is_on_sphere()) conditions.shortest_seen = broadcast(settings_.fit.min_wavelength);
  const Estimator estimator = settings_.spectra.estimator;
  for (int lane = 0; lane < kLanes && estimator != Estimator::wavelet; ++lane) {
    const double scale = conditions.map_scale[lane];
    if (settings_.fit.limits == Limits::calibrated)
      conditions.longest_seen[lane] = static_cast<float>(longest_wavelength() / scale);
    if (estimator == Estimator::maximum_entropy)
      conditions.shortest_seen[lane] =
          static_cast<float>(2 * kPi / (bouguer_.estimator->wavenumbers().front() * scale));
  }
}

void Analysis::set_conditions(const ConditionMap& map, const Lattice& lattice, int column, int row,
                              int count, Conditions& conditions) const {
  map.set_block(column, row, count, conditions);
  conditions.set_places(lattice.cells(survey_.bouguer.shape()), column, row, count);
  for (int lane = 0; lane < kLanes && own_axes_; ++lane) {
    const OwnAxes::Place own =
        own_axes_->from_grid({conditions.east[lane], conditions.north[lane]});
    conditions.east[lane] = static_cast<float>(own.east);
    conditions.north[lane] = static_cast<float>(own.north);
  }
  set_band_seen(conditions);
  if (settings_.spectra.mirror) conditions.set_edges(coverage_, lattice, column, row, count);
  if (!moho_spread_) return;
  std::vector<double> footprints = bouguer_.estimator->wavenumbers();
  for (double& own : footprints) own = bouguer_.estimator->footprint(2 * kPi / own);
  conditions.moho_spreads = moho_spread_->of_block(footprints, lattice, column, row, count);
}

void Analysis::set_conditions(int column, int row, int count, Conditions& conditions) const {
  set_conditions(conditions_, lattice_, column, row, count, conditions);
}

void Analysis::observe(const SpectraBlock& block, ObservedCurves& observed) const {
  te::observe(block, bouguer_.estimator->wavenumbers(), settings_.fit, field_, observed);
}

MapSample Analysis::sample(double spacing, const Progress& progress) const {
  const GridShape& shape = survey_.bouguer.shape();
  const double side = std::sqrt(shape.width() * shape.height());
  const double step = spacing > 0 ? std::clamp(spacing, side / 72, side / 18) : side / 20;
  const Lattice lattice = is_on_sphere() ? tiling_lattice(step, shape)
                          : spacing > 0
                              ? Lattice::of_size(step, shape)
                              : Lattice{blocks_for(shape.columns), blocks_for(shape.rows)};
  MapSample sample{fitted().transform->layout(), shape, load_depth(survey_), lattice.cells(shape),
                   is_on_sphere()};
  sample.blocks.resize(static_cast<std::size_t>(sample.nodes.rows) *
                       blocks_for(sample.nodes.columns));
  if (own_axes_) {
    fill_on_sphere(*own_axes_, sample, progress);
    return sample;
  }
  const ConditionMap map(survey_, lattice, shortest_);
  const auto keep = [&](const SpectraBlock& block) {
    MapSample::Block& own = sample.blocks[sample.block_of(block.column, block.row)];
    own.spectra = block;
    set_conditions(map, lattice, block.column, block.row, block.count, own.observed.conditions);
    observe(block, own.observed);
    for (int lane = 0; lane < block.count; ++lane)
      own.presence[lane] =
          state_on(lattice, block.column + lane, block.row) == Coverage::State::data ? 1 : 0;
  };
  WaveletEstimator(fitted().transform, lattice, coherence_kind(settings_.fit))
      .for_each_block(whole(sample.nodes), keep, progress);
  return sample;
}

Coverage::State Analysis::state_on(const Lattice& lattice, int column, int row) const {
  return coverage_.state(column * lattice.step_x + lattice.step_x / 2,
                         row * lattice.step_y + lattice.step_y / 2);
}

}  // namespace te
