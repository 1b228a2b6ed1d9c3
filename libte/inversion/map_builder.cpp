#include "libte/inversion/map_builder.hpp"

#include <algorithm>
#include <cmath>

#include "libte/inversion/noise.hpp"
#include "libte/inversion/residuals.hpp"
#include "libte/methods/search_range.hpp"

namespace te {
namespace {

/// One cell, and the lane of a fit that is its own.
struct FittedCell {
  double thickness(Lanes BlockFit::*log_km) const { return kKm * std::exp((fit.*log_km)[lane]); }
  /// F, from f.
  double internal_share(Lanes BlockFit::*load_ratio) const {
    return 1 / (1 + 1.0 / (fit.*load_ratio)[lane]);
  }
  double map_scale() const { return conditions.map_scale[lane]; }
  double transition() const { return fit.transition_wavelength[lane]; }
  /// On the map.
  double footprint() const {
    return analysis.bouguer().estimator->footprint(transition() * map_scale());
  }
  double shortest() const {
    return conditions.shortest_fitted(lane, analysis.survey().bouguer.shape(),
                                      analysis.settings().fit.min_wavelength);
  }

  const MethodTraits& traits;
  const Analysis& analysis;
  const SearchRange& range;
  const Conditions& conditions;
  const BlockFit& fit;
  const Residuals& residuals;
  int lane, column, row;
  double noise, admittance_noise;
  bool has_failed;
};

bool is_out_of_band(const FittedCell& cell) {
  const std::vector<double>& wavenumbers = cell.analysis.bouguer().estimator->wavenumbers();
  const double most = cell.analysis.settings().fit.max_wavelength,
               shortest =
                   std::max(cell.shortest(), 2 * kPi / (wavenumbers.front() * cell.map_scale())),
               longest = std::min({most, 1.0 * cell.conditions.longest_seen[cell.lane],
                                   2 * kPi / (wavenumbers.back() * cell.map_scale())});
  // Such a node fits wavelengths that the gravity lacks, for want of any others.
  const bool lacks_a_band = 1.001 * kLeastBand * cell.conditions.shortest[cell.lane] >
                            std::min(most, cell.analysis.longest_wavelength() / cell.map_scale());
  return cell.transition() < shortest || cell.transition() > longest || lacks_a_band;
}

bool fits_poorly(const FittedCell& cell) {
  if (cell.traits.measures_loads) return cell.fit.loads.p_value[cell.lane] < kPoorFitChance;
  const auto& transform = cell.analysis.bouguer().transform;
  const FittedCurves& fitted = cell.traits.fitted;
  if (!transform || (fitted.admittance && !fitted.coherence)) return false;
  // Chance passes this at a few nodes in 100. A lower |k₀| has fewer directions, and scatters more.
  return cell.residuals.coherence[cell.lane] >
         0.16 * std::pow(5.336 / cell.analysis.settings().spectra.k0, 0.8);
}

/// All of the deep sea floor has such an admittance, since it sinks as the mantle under it cools.
bool has_mantle_support(const FittedCell& cell) {
  constexpr double kMostExcess = 15e-3;  // mGal/m
  return !cell.conditions.is_at_sea(cell.lane) &&
         cell.residuals.long_admittance[cell.lane] > kMostExcess;
}

/// `column` and `row` are those of the cell's middle node.
int flags_of_the_model(const FittedCell& cell, int column, int row) {
  return (fits_poorly(cell) ? Flag::kPoorFit : 0) +
         (has_mantle_support(cell) ? Flag::kMantleSupport : 0) +
         (cell.analysis.trenches().is_near(column, row) ? Flag::kNearTrench : 0);
}

double flags_of(const FittedCell& cell) {
  const EstimateSettings& settings = cell.analysis.settings();
  const Coverage& coverage = cell.analysis.coverage();
  const Lattice lattice = cell.analysis.lattice();
  const int x = cell.column * lattice.step_x + lattice.step_x / 2,
            y = cell.row * lattice.step_y + lattice.step_y / 2;
  const double reach = cell.footprint() / 2;
  const auto is_on_bound = [&](const Lanes& log_thickness) {
    return cell.range.is_on_bound(log_thickness[cell.lane]);
  };
  return (cell.fit.is_on_bound[cell.lane] > 0 ? Flag::kOnBound : 0) +
         (settings.fit.checks_as_formerly ? 0 : flags_of_the_model(cell, x, y)) +
         (!cell.analysis.is_on_sphere() && coverage.edge_distance(x, y) < reach ? Flag::kNearEdge
                                                                                : 0) +
         (coverage.missing_share(x, y, reach) > kMostFilled ? Flag::kFilled : 0) +
         (cell.noise > settings.noise_threshold ? Flag::kNoise : 0) +
         (is_on_bound(cell.fit.log_lower) || is_on_bound(cell.fit.log_upper) ||
                  cell.fit.is_open[cell.lane] > 0
              ? Flag::kOpenLimit
              : 0) +
         (cell.has_failed ? Flag::kNotConverged : 0) +
         (is_out_of_band(cell) ? Flag::kOutOfBand : 0) +
         (std::isnan(cell.fit.log_alternative[cell.lane]) ? 0 : Flag::kTwoMinima) +
         (cell.admittance_noise > settings.admittance_noise_threshold ? Flag::kAdmittanceNoise : 0);
}

bool limits_load_ratio(const Inversion& inversion) {
  return inversion.method->traits().limits_load_ratio;
}
bool fits_load_phase(const Inversion& inversion) {
  return !inversion.analysis->settings().fit.load_phase;
}

bool measures_loads(const Inversion& inversion) {
  return inversion.method->traits().measures_loads;
}

template <Lanes MeasuredLoads::*kMember>
double measured(const FittedCell& cell) {
  return (cell.fit.loads.*kMember)[cell.lane];
}

struct BandRule {
  FloatGrid TeMap::*band;
  double (*value)(const FittedCell&);
  /// Null for a band that every map has.
  bool (*is_given)(const Inversion&) = nullptr;
};

using Own = const FittedCell&;

constexpr BandRule kBandRules[]{
    {&TeMap::te, [](Own cell) { return cell.thickness(&BlockFit::log_thickness); }},
    {&TeMap::te_lower, [](Own cell) { return cell.thickness(&BlockFit::log_lower); }},
    {&TeMap::te_upper, [](Own cell) { return cell.thickness(&BlockFit::log_upper); }},
    {&TeMap::load_ratio, [](Own cell) { return cell.internal_share(&BlockFit::load_ratio); }},
    {&TeMap::transition_wavelength, [](Own cell) { return cell.transition(); }},
    {&TeMap::misfit, [](Own cell) { return double{cell.fit.misfit[cell.lane]}; }},
    {&TeMap::noise, [](Own cell) { return cell.noise; }},
    {&TeMap::flags, flags_of},
    {&TeMap::admittance_noise, [](Own cell) { return cell.admittance_noise; }},
    {&TeMap::resolution, [](Own cell) { return cell.footprint() / cell.map_scale(); }},
    {&TeMap::load_ratio_lower,
     [](Own cell) { return cell.internal_share(&BlockFit::load_ratio_lower); }, limits_load_ratio},
    {&TeMap::load_ratio_upper,
     [](Own cell) { return cell.internal_share(&BlockFit::load_ratio_upper); }, limits_load_ratio},
    {&TeMap::load_phase,
     [](Own cell) { return std::acos(double{cell.fit.prediction.load_correlation[cell.lane]}); },
     fits_load_phase},
    {&TeMap::shortest_wavelength, [](Own cell) { return cell.shortest(); }},
    {&TeMap::te_alternative, [](Own cell) { return cell.thickness(&BlockFit::log_alternative); }},
    {&TeMap::load_correlation,
     [](Own cell) { return double{cell.fit.prediction.load_correlation[cell.lane]}; },
     measures_loads},
    {&TeMap::unexpressed_ratio, measured<&MeasuredLoads::unexpressed_ratio>, measures_loads},
    {&TeMap::surface_density, measured<&MeasuredLoads::surface_density>, measures_loads},
    {&TeMap::fit_p_value, measured<&MeasuredLoads::p_value>, measures_loads},
    {&TeMap::surface_slope, measured<&MeasuredLoads::surface_slope>, measures_loads},
    {&TeMap::internal_slope, measured<&MeasuredLoads::internal_slope>, measures_loads},
    {&TeMap::shallow_share, measured<&MeasuredLoads::shallow_share>, measures_loads},
    {&TeMap::limits_width,
     [](Own cell) {
       return cell.thickness(&BlockFit::log_upper) - cell.thickness(&BlockFit::log_lower);
     }},
};

}  // namespace

MapBuilder::MapBuilder(const Inversion& inversion, const NodeBox& cells)
    : traits_(inversion.method->traits()),
      analysis_(*inversion.analysis),
      cells_(cells),
      map_{analysis_.lattice().step_x, analysis_.lattice().step_y} {
  const GridShape shape{cells.columns, cells.rows, analysis_.cells().dx, analysis_.cells().dy};
  parallel_for(static_cast<int>(std::size(kBandRules)), [&](int n) {
    const BandRule& rule = kBandRules[n];
    if (rule.is_given == nullptr || rule.is_given(inversion))
      map_.*rule.band = FloatGrid(shape, static_cast<float>(kNaN));
  });
}

Coverage::State MapBuilder::state(int column, int row) const {
  if (column < cells_.column || column >= cells_.column + cells_.columns)
    return Coverage::State::outside;
  return ignores_holes_ ? Coverage::State::data : analysis_.state(column, row);
}

void MapBuilder::add_noise(const SpectraBlock& block, const ObservedCurves& observed) {
  if (!has_noise(analysis_.settings())) return;
  Noise noise;
  measure_noise(block, observed, noise);
  for (int lane = 0; lane < block.count; ++lane) {
    if (state(block.column + lane, block.row) != Coverage::State::data) continue;
    const int x = block.column + lane - cells_.column, y = block.row - cells_.row;
    map_.noise(x, y) = noise.coherency[lane];
    map_.admittance_noise(x, y) = static_cast<float>(noise.admittance[lane] * kMilligal);
  }
}

void MapBuilder::add_fit(const SpectraBlock& block, const ObservedCurves& observed,
                         const BlockFit& fit) {
  Residuals residuals;
  measure_residuals(block, observed, fit.prediction, analysis_.settings().spectra.scales_per_octave,
                    residuals);
  const SearchRange range = SearchRange::of_thickness(analysis_.settings().fit);
  for (int lane = 0; lane < block.count; ++lane) {
    const int column = block.column + lane, x = column - cells_.column, y = block.row - cells_.row;
    const Coverage::State own = state(column, block.row);
    if (own == Coverage::State::hole) map_.flags(x, y) = Flag::kFilled;
    if (own == Coverage::State::data && block.has_failed[lane])
      map_.flags(x, y) = Flag::kNotConverged;
    if (own != Coverage::State::data || std::isnan(fit.log_thickness[lane])) continue;
    const FittedCell cell{traits_,
                          analysis_,
                          range,
                          observed.conditions,
                          fit,
                          residuals,
                          lane,
                          column,
                          block.row,
                          map_.noise(x, y),
                          map_.admittance_noise(x, y),
                          block.has_failed[lane]};
    for (const BandRule& rule : kBandRules) {
      if (FloatGrid& band = map_.*rule.band; !band.empty())
        band(x, y) = static_cast<float>(rule.value(cell));
    }
  }
}

}  // namespace te
