#include "libte/inversion/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/inversion/map_builder.hpp"
#include "libte/inversion/noise.hpp"
#include "libte/methods/search_range.hpp"
#include "libte/plate/crust_values.hpp"
#include "libte/sphere/global_grid.hpp"

namespace te {
namespace {

constexpr int kCurvePoints = 64;
constexpr int kSurfaceRows = 32;

/// The fit of one block, and its misfit curves.
class BlockDiagnosis {
 public:
  BlockDiagnosis(const Inversion& inversion, const Thresholds& thresholds,
                 const SpectraBlock& bouguer, const SpectraBlock& fitted,
                 const Conditions& conditions)
      : inversion_(inversion),
        analysis_(*inversion.analysis),
        bouguer_(bouguer),
        fitted_(fitted),
        seen_{conditions},
        observed_{conditions} {
    analysis_.observe(bouguer, seen_);
    analysis_.observe(fitted, observed_);
    inversion.method->fit(observed_, thresholds, fit_);
    const SearchRange range = SearchRange::of_thickness(analysis_.settings().fit, kCurvePoints);
    for (int point = 0; point < kCurvePoints; ++point)
      curves_.log_thicknesses.push_back(range.at(point));
    for (int row = 0; row < kSurfaceRows; ++row)
      curves_.log_load_ratios.push_back(
          static_cast<float>(std::log((row + 0.5) / (kSurfaceRows - row - 0.5))));
    for (int row = 0; row < kSurfaceRows; ++row)
      curves_.unexpressed_shares.push_back(static_cast<float>((row + 0.5) / kSurfaceRows));
    inversion.method->trace(observed_, thresholds, curves_);
  }

  Diagnosis at(int lane) const {
    MapBuilder map(inversion_, {bouguer_.column + lane, bouguer_.row, 1, 1});
    map.ignore_holes();
    map.add_noise(bouguer_, seen_);
    map.add_fit(bouguer_, observed_, fit_);
    Diagnosis found{map.finish()};
    for (std::size_t n = 0; n < observed_.scales.size(); ++n)
      found.scales.push_back(scale_at(lane, n));
    for (int point = 0; point < kCurvePoints; ++point) {
      found.thicknesses.push_back(kKm * std::exp(curves_.log_thicknesses[point]));
      found.misfits.push_back(curves_.curve[point][lane]);
    }
    const auto surface = [&](const std::vector<Lanes>& values) {
      return values.empty() ? Grid()
                            : generate({kCurvePoints, kSurfaceRows}, [&](int point, int row) {
                                return values[point * kSurfaceRows + row][lane];
                              });
    };
    found.surface = surface(curves_.surface);
    if (curves_.posterior.density.empty()) return found;

    const auto normalised = [&](const Grid& density) {
      return scaled(density, 1 / (summarise(density).mean * kCurvePoints *
                                  (curves_.log_thicknesses[1] - curves_.log_thicknesses[0])));
    };
    found.posterior.by_share = normalised(surface(curves_.posterior.by_share));
    found.posterior.by_load_ratio = normalised(surface(curves_.posterior.by_load_ratio));
    for (std::size_t n = 0; n < curves_.posterior.density.size(); ++n) {
      found.posterior.thicknesses.push_back(kKm * std::exp(curves_.posterior.log_thicknesses[n]));
      found.posterior.densities.push_back(curves_.posterior.density[n][lane]);
    }
    return found;
  }

 private:
  Diagnosis::Scale scale_at(int lane, std::size_t n) const {
    const ScaleSpectra& spectra = bouguer_.scales[n];
    const ObservedScale& scale = observed_.scales[n];
    const Prediction::Scale& predicted = fit_.prediction.scales[n];
    const Conditions& conditions = observed_.conditions;
    const double slab = conditions.slab[lane] * kMilligal, gravity = spectra.gravity[lane],
                 topography = spectra.topography[lane];
    const double free_air = spectra.cross_real[lane] / topography * kMilligal +
                            slab * conditions.bouguer_density[lane] * scale.terms.surface[lane];
    const double imaginary = has_noise(analysis_.settings())
                                 ? spectra.cross_imaginary[lane] / topography * kMilligal
                                 : kNaN;
    const bool geoid = analysis_.fits_geoid();
    const double shown =
        geoid ? slab * (scale.admittance[lane] + scale.terms.surface[lane]) : free_air;
    const double error_unit = kMilligal * (geoid ? analysis_.fitted().estimator->wavenumbers()[n] /
                                                       kGeoidWavenumber
                                                 : 1),
                 area = square(kKm / conditions.map_scale[lane]);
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

  const Inversion& inversion_;
  const Analysis& analysis_;
  const SpectraBlock& bouguer_;
  const SpectraBlock& fitted_;
  ObservedCurves seen_, observed_;
  BlockFit fit_;
  MisfitCurves curves_;
};

using Blocks = std::map<std::pair<int, int>, SpectraBlock>;

std::pair<int, int> block_of(Cell cell) { return {cell.row, cell.column / kLanes * kLanes}; }

/// Fills in the spectra of the blocks. Wavelets come cheapest in one sweep, and windows one by one.
void fetch(const Analysis::Source& spectra, int columns, Blocks& blocks, const Progress& progress) {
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

std::vector<Diagnosis> diagnose(const Inversion& inversion, const std::vector<Cell>& cells,
                                const Progress& progress) {
  const Analysis& analysis = *inversion.analysis;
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
  if (analysis.fits_geoid())
    fetch(analysis.fitted(), analysis.cells().columns, fitted, progress.part(0.4, 0.6));

  parallel_for(
      static_cast<int>(bouguer.size()),
      [&](int index) {
        const auto& entry = *std::next(bouguer.begin(), index);
        const SpectraBlock& block = entry.second;
        Conditions conditions;
        analysis.set_conditions(block.column, block.row, block.count, conditions);
        const BlockDiagnosis diagnosis(inversion, inversion.thresholds, block,
                                       fitted.at(entry.first), conditions);
        for (std::size_t n = 0; n < cells.size(); ++n) {
          if (has_data(cells[n]) && block_of(cells[n]) == entry.first)
            found[n] = diagnosis.at(cells[n].column - block.column);
        }
      },
      progress.part(0.6, 1));
  return found;
}

Diagnosis diagnose(const Inversion& inversion, Zone zone, const Progress& progress) {
  const Analysis& analysis = *inversion.analysis;
  require(analysis.bouguer().transform != nullptr,
          "an area's spectra are averaged from wavelets: for one window's estimate of it, give its "
          "centre as a point and its width as the window");
  const Survey& survey = analysis.survey();
  const NodeBox& box = zone.box;
  double total = 0, x = 0, y = 0;
  for (int row = 0; row < box.rows; ++row) {
    for (int column = 0; column < box.columns; ++column) {
      float& weight = zone.weights(column, row);
      if (analysis.coverage().state(box.column + column, box.row + row) != Coverage::State::data)
        weight = 0;
      if (analysis.is_on_sphere())
        weight *= static_cast<float>(std::cos(latitude_of(survey.bouguer.shape(), box.row + row)));
      total += weight;
      x += weight * (box.column + column + 0.5);
      y += weight * (box.row + row + 0.5);
    }
  }
  if (!(total > 0)) return {};

  const auto mean = [&](const Field& field) { return Field(zone.mean(field)); };
  Survey local{.map_scale = mean(survey.map_scale),
               .height = survey.height,
               .reduction_density = survey.reduction_density,
               .crust = transformed<Field>(survey.crust, mean),
               .elasticity = survey.elasticity,
               .flooding_density = mean(survey.flooding_density),
               .radius = survey.radius};
  const Cell centre{
      std::min(static_cast<int>(x / total) / analysis.lattice().step_x,
               analysis.cells().columns - 1),
      std::min(static_cast<int>(y / total) / analysis.lattice().step_y, analysis.cells().rows - 1)};
  // The edges and the Moho's spread are the centre's.
  Conditions conditions;
  analysis.set_conditions(centre.column, centre.row, 1, conditions);
  ConditionMap(local, {}, mean(analysis.shortest_held())).set_block(0, 0, 1, conditions);

  const CoherenceKind kind = coherence_kind(analysis.settings().fit);
  SpectraBlock bouguer =
      zone_spectra(*analysis.bouguer().transform, zone, kind, progress.part(0, 0.5));
  bouguer.column = centre.column;
  bouguer.row = centre.row;
  const SpectraBlock fitted =
      analysis.fits_geoid()
          ? zone_spectra(*analysis.fitted().transform, zone, kind, progress.part(0.5, 0.7))
          : bouguer;
  const double area = total * survey.bouguer.shape().dx * survey.bouguer.shape().dy;
  Diagnosis found =
      BlockDiagnosis(inversion,
                     thresholds_for(*inversion.method, analysis, area, progress.part(0.7, 1)),
                     bouguer, fitted, conditions)
          .at(0);
  float& resolution = found.estimate.resolution[0];
  resolution =
      static_cast<float>(CellEstimator::widened(resolution, std::sqrt(area) / local.map_scale[0]));
  return found;
}

}  // namespace te
