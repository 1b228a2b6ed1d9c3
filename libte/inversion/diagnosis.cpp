#include "libte/inversion/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"

namespace te {
namespace {

constexpr int kCurvePoints = 64;
constexpr int kSurfaceRows = 32;

/// The fit of one block, and its misfit curves.
class BlockDiagnosis {
 public:
  BlockDiagnosis(const Analysis& analysis, const Fitter& fitter, const SpectraBlock& bouguer,
                 const SpectraBlock& fitted, const Sites& sites)
      : analysis_(analysis),
        bouguer_(bouguer),
        fitted_(fitted),
        seen_(analysis.observe(bouguer, sites)),
        observed_(analysis.observe(fitted, sites)),
        noise_(measure_noise(bouguer, seen_)) {
    const auto misfit = fitter.misfit(observed_);
    fit_ = fitter.fit(observed_, *misfit);
    const SearchRange range{fitter.range().low, fitter.range().high, kCurvePoints, 0};
    for (int point = 0; point < kCurvePoints; ++point) {
      thicknesses_.push_back(kKm * std::exp(range.at(point)));
      curve_.push_back(misfit->at(broadcast(range.at(point))));
      for (int row = 0; row < kSurfaceRows && misfit->fits_load_ratio(); ++row) {
        surface_.push_back(
            misfit->at_load_ratio(broadcast(range.at(point)),
                                  broadcast(std::log((row + 0.5) / (kSurfaceRows - row - 0.5)))));
      }
    }
  }

  Diagnosis at(int lane, Cell cell) const {
    const auto share = [](double ratio) { return ratio / (1 + ratio); };
    const double map_scale = observed_.sites.map_scale[lane],
                 transition = fit_.transition_wavelength[lane];
    Diagnosis found{kKm * std::exp(fit_.log_thickness[lane]),
                    kKm * std::exp(fit_.log_lower[lane]),
                    kKm * std::exp(fit_.log_upper[lane]),
                    share(fit_.load_ratio[lane]),
                    share(fit_.load_ratio_lower[lane]),
                    share(fit_.load_ratio_upper[lane]),
                    transition,
                    analysis_.bouguer().estimator->footprint(transition * map_scale) / map_scale,
                    fit_.misfit[lane]};
    if (has_noise(analysis_.settings())) {
      found.noise = noise_.coherency[lane];
      found.admittance_noise = noise_.admittance[lane] * kMilligal;
    }
    found.flags = analysis_.flags(cell.column, cell.row, fit_, observed_.sites, lane, found.noise,
                                  found.admittance_noise);
    found.shortest_wavelength = analysis_.shortest_fitted(observed_.sites, lane);
    found.te_alternative = kKm * std::exp(fit_.log_alternative[lane]);
    for (std::size_t n = 0; n < observed_.scales.size(); ++n)
      found.scales.push_back(scale_at(lane, n));
    found.thicknesses = thicknesses_;
    for (const Lanes& misfit : curve_) found.misfits.push_back(misfit[lane]);
    if (!surface_.empty())
      found.surface = generate({kCurvePoints, kSurfaceRows}, [&](int point, int row) {
        return surface_[point * kSurfaceRows + row][lane];
      });
    return found;
  }

 private:
  Diagnosis::Scale scale_at(int lane, std::size_t n) const {
    const ScaleSpectra& spectra = bouguer_.scales[n];
    const ObservedScale& scale = observed_.scales[n];
    const Prediction::Scale& predicted = fit_.prediction.scales[n];
    const Sites& sites = observed_.sites;
    const double slab = sites.slab[lane] * kMilligal, gravity = spectra.gravity[lane],
                 topography = spectra.topography[lane];
    const double free_air = spectra.cross_real[lane] / topography * kMilligal +
                            slab * sites.reduction[lane] * scale.terms.surface[lane];
    const double imaginary = has_noise(analysis_.settings())
                                 ? spectra.cross_imaginary[lane] / topography * kMilligal
                                 : kNaN;
    const bool geoid = analysis_.settings().fit.observable == Observable::geoid_admittance;
    const double shown =
        geoid ? slab * (scale.admittance[lane] + scale.terms.surface[lane]) : free_air;
    const double error_unit = kMilligal * (geoid ? analysis_.fitted().estimator->wavenumbers()[n] /
                                                       kGeoidWavenumber
                                                 : 1),
                 area = square(kKm / sites.map_scale[lane]);
    return {.wavelength = 2 * kPi / scale.terms.wavenumber[lane],
            .is_fitted = scale.in_band[lane] > 0,
            .coherence = seen_.scales[n].coherence[lane],
            .coherence_error = spectra.coherence_error[lane],
            .predicted_coherence = predicted.coherence[lane],
            .imaginary_coherence = square(imaginary / kMilligal) * topography / gravity,
            .noise = square(imaginary) / (square(imaginary) + square(free_air)),
            .admittance = shown,
            .admittance_error = fitted_.scales[n].admittance_error[lane] * error_unit,
            .predicted_admittance =
                shown + slab * (predicted.admittance[lane] - scale.admittance[lane]),
            .imaginary_admittance = imaginary,
            .gravity_power = gravity * square(kMilligal) * area,
            .topography_power = topography * area,
            .load_ratio = predicted.load_ratio[lane]};
  }

  const Analysis& analysis_;
  const SpectraBlock& bouguer_;
  const SpectraBlock& fitted_;
  Observed seen_, observed_;
  Noise noise_;
  BlockFit fit_;
  std::vector<double> thicknesses_;
  std::vector<Lanes> curve_, surface_;
};

using Blocks = std::map<std::pair<int, int>, SpectraBlock>;

std::pair<int, int> block_of(Cell cell) { return {cell.row, cell.column / kLanes * kLanes}; }

/// Fills in the spectra of the blocks. Wavelets come cheapest in one sweep, and windows one by one.
void fetch(const Analysis::Spectra& spectra, int columns, Blocks& blocks,
           const Progress& progress) {
  const auto keep = [&](const SpectraBlock& block) {
    if (const auto wanted = blocks.find({block.row, block.column}); wanted != blocks.end())
      wanted->second = block;
  };
  const int first = blocks.begin()->first.first, last = blocks.rbegin()->first.first;
  if (spectra.transform && blocks.size() > 4)
    return spectra.estimator->for_each_block({0, first, columns, last - first + 1}, keep, progress);
  for (const auto& block : blocks)
    spectra.estimator->for_each_block({block.first.second, block.first.first, 1, 1}, keep,
                                      progress.part(0, 0));
}

}  // namespace

std::vector<Diagnosis> diagnose(const Analysis& analysis, const Fitter& fitter,
                                const std::vector<Cell>& cells, const Progress& progress) {
  const auto has_data = [&](Cell cell) {
    return cell.column >= 0 && cell.row >= 0 && cell.column < analysis.cells().columns &&
           cell.row < analysis.cells().rows &&
           analysis.state(cell.column, cell.row) == Coverage::State::data;
  };
  std::vector<Diagnosis> found(cells.size());
  Blocks bouguer;
  for (const Cell& cell : cells) {
    if (has_data(cell)) bouguer[block_of(cell)] = {};
  }
  if (bouguer.empty()) return found;
  fetch(analysis.bouguer(), analysis.cells().columns, bouguer, progress.part(0, 0.4));
  Blocks fitted = bouguer;
  if (&analysis.fitted() != &analysis.bouguer())
    fetch(analysis.fitted(), analysis.cells().columns, fitted, progress.part(0.4, 0.6));

  parallel_for(
      static_cast<int>(bouguer.size()),
      [&](int index) {
        const auto& entry = *std::next(bouguer.begin(), index);
        const SpectraBlock& block = entry.second;
        const BlockDiagnosis diagnosis(analysis, fitter, block, fitted.at(entry.first),
                                       analysis.sites(block.column, block.row, block.count));
        for (std::size_t n = 0; n < cells.size(); ++n) {
          if (has_data(cells[n]) && block_of(cells[n]) == entry.first)
            found[n] = diagnosis.at(cells[n].column - block.column, cells[n]);
        }
      },
      progress.part(0.6, 1));
  return found;
}

Diagnosis diagnose(const Analysis& analysis, Zone zone, const Progress& progress) {
  require(analysis.bouguer().transform != nullptr,
          "an area's spectra are averaged from wavelets: for one multitaper or periodogram "
          "estimate of it, give its centre as a point and its width as the window");
  const Survey& survey = analysis.survey();
  const Window& window = zone.window;
  double total = 0, x = 0, y = 0;
  for (int row = 0; row < window.rows; ++row) {
    for (int column = 0; column < window.columns; ++column) {
      float& weight = zone.weights(column, row);
      if (analysis.coverage().state(window.column + column, window.row + row) !=
          Coverage::State::data)
        weight = 0;
      total += weight;
      x += weight * (window.column + column + 0.5);
      y += weight * (window.row + row + 0.5);
    }
  }
  if (!(total > 0)) return {};

  const auto mean = [&](const Field& field) {
    double sum = 0;
    for (int row = 0; row < window.rows; ++row) {
      for (int column = 0; column < window.columns; ++column)
        sum += zone.weights(column, row) * field(window.column + column, window.row + row);
    }
    return Field(sum / total);
  };
  Survey local{.map_scale = mean(survey.map_scale),
               .height = survey.height,
               .reduction_density = survey.reduction_density,
               .crust = survey.crust,
               .elasticity = survey.elasticity,
               .flooding_density = mean(survey.flooding_density)};
  for (auto& layer : local.crust.layers) layer = {mean(layer.density), mean(layer.base_depth)};
  local.crust.mantle_density = mean(local.crust.mantle_density);
  local.crust.water_depth = mean(local.crust.water_depth);
  if (local.crust.load_depth) local.crust.load_depth = mean(*local.crust.load_depth);
  const Cell centre{
      std::min(static_cast<int>(x / total) / analysis.lattice().step_x,
               analysis.cells().columns - 1),
      std::min(static_cast<int>(y / total) / analysis.lattice().step_y, analysis.cells().rows - 1)};
  Sites sites = SiteMap(local, {}, mean(analysis.shortest_held())).block(0, 0, 1);
  const Sites middle = analysis.sites(centre.column, centre.row, 1);
  sites.edges = middle.edges;
  sites.moho_spreads = middle.moho_spreads;

  const SpectraBlock bouguer = zone_spectra(*analysis.bouguer().transform, zone,
                                            analysis.coherence_kind(), progress.part(0, 0.5));
  const SpectraBlock fitted =
      &analysis.fitted() == &analysis.bouguer()
          ? bouguer
          : zone_spectra(*analysis.fitted().transform, zone, analysis.coherence_kind(),
                         progress.part(0.5, 0.7));
  const double area = total * survey.bouguer.shape().dx * survey.bouguer.shape().dy;
  Diagnosis found = BlockDiagnosis(analysis, analysis.calibrated(area, progress.part(0.7, 1)),
                                   bouguer, fitted, sites)
                        .at(0, centre);
  found.resolution = CellEstimator::widened(found.resolution, std::sqrt(area) / local.map_scale[0]);
  return found;
}

}  // namespace te
