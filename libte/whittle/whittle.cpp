#include "libte/whittle/whittle.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/plate/crust_values.hpp"
#include "libte/statistics/distributions.hpp"
#include "libte/statistics/quantile.hpp"
#include "libte/whittle/sampling.hpp"

namespace te {
namespace {

using Peak = BlurredLikelihood::Peak;

/// Six unknowns need at least this many independent harmonics.
constexpr double kFewestHarmonics = 30;
/// Of k·z. The model has no shallow sources, and beyond this they outweigh the Moho's gravity.
constexpr double kMostAttenuation = 3;

Peak highest_peak(const BlurredLikelihood& likelihood, const std::vector<Whittle::Point>& starts,
                  bool fits_correlation, const Progress& progress) {
  std::vector<Peak> peaks(starts.size());
  parallel_for(
      static_cast<int>(starts.size()),
      [&](int n) { peaks[n] = likelihood.climb(starts[n], fits_correlation, progress.part(0, 0)); },
      progress);
  return *std::min_element(peaks.begin(), peaks.end(),
                           [](const Peak& a, const Peak& b) { return a.cost < b.cost; });
}

/// Of any function of the unknowns.
template <class Function>
Measurement measure(const Function& value, const Peak& peak, const Whittle::Square& covariance) {
  constexpr double kNudge = 1e-5;
  Whittle::Point slope;
  for (int n = 0; n < Whittle::kCount; ++n)
    slope[n] = (value(peak.point + kNudge * Whittle::Point::Unit(n)) - value(peak.point)) / kNudge;
  const double variance = slope.dot(covariance * slope);
  return {value(peak.point), variance > 0 ? std::sqrt(variance) : kNaN};
}

double thickness_at(const Whittle::Point& point) {
  return kKm * std::exp(point[Whittle::kLogThickness]);
}

void set_measurements(const BlurredLikelihood& likelihood, const Peak& peak,
                      const Whittle::Square& covariance, const Elasticity& elasticity,
                      WhittleFit& fit) {
  using Point = const Whittle::Point&;
  const auto of = [&](const auto& value) { return measure(value, peak, covariance); };
  fit.thickness = of(thickness_at);
  fit.rigidity = of([&](Point at) { return elasticity.rigidity(thickness_at(at)); });
  fit.load_ratio = of([](Point at) { return std::exp(at[Whittle::kLogRatio]); });
  fit.correlation = of([](Point at) { return std::tanh(at[Whittle::kCorrelation]); });
  fit.smoothness = of([](Point at) { return BlurredLikelihood::matern_of(at).smoothness; });
  fit.range = of([](Point at) { return BlurredLikelihood::matern_of(at).range; });
  fit.deviation = of([&](Point at) { return std::sqrt(likelihood.variance_of(at)); });
  // Most of the variance then lies in waves that the area cannot see.
  if (peak.is_free[Whittle::kLogRange] == 0) fit.deviation.error = kNaN;
}

void set_residuals(const TaperedArea& area, const BlurredLikelihood& likelihood, const Peak& peak,
                   double map_scale, WhittleFit& fit) {
  const SpectraTable expected = likelihood.expected(peak.point);
  const Coefficients& data = likelihood.data();
  const Eigen::VectorXd residuals = BlurredLikelihood::residuals(expected, data);
  const std::vector<int> annuli = annuli_of(area);
  int reach_x = 0, reach_y = 0;
  for (const auto& harmonic : area.harmonics()) {
    reach_x = std::max(reach_x, harmonic.x);
    reach_y = std::max(reach_y, std::abs(harmonic.y));
  }
  fit.residuals =
      Grid({2 * reach_x + 1, 2 * reach_y + 1, 2 * kPi * map_scale / area.shape().width(),
            2 * kPi * map_scale / area.shape().height()},
           kNaN);
  fit.annuli.resize(1 + *std::max_element(annuli.begin(), annuli.end()));
  std::vector<double> counts(fit.annuli.size());
  for (const int annulus : annuli) ++counts[annulus];
  for (Eigen::Index n = 0; n < data.rows(); ++n) {
    const auto& [x, y, wavenumber] = area.harmonics()[n];
    const double residual = 2 + residuals.segment<2>(3 * n).sum(), share = 1 / counts[annuli[n]],
                 both = std::sqrt(expected(n, 0) * expected(n, 1));
    fit.residuals(reach_x + x, reach_y + y) = fit.residuals(reach_x - x, reach_y - y) = residual;
    WhittleFit::Annulus& own = fit.annuli[annuli[n]];
    own.wavelength += share * 2 * kPi / (wavenumber * map_scale);
    own.gravity += share * std::norm(data(n, 0)) / expected(n, 0);
    own.topography += share * std::norm(data(n, 1)) / expected(n, 1);
    own.coherency += share * (data(n, 0) * std::conj(data(n, 1))).real() / both;
    own.predicted_coherency += share * expected(n, 2) / both;
    own.mean_residual += share * residual;
  }
  for (WhittleFit::Annulus& own : fit.annuli)
    own.coherency /= std::sqrt(own.gravity * own.topography);
}

/// For a fit that has all but its limits and flags.
void set_verdict(const Peak& peak, const FitSettings& settings, WhittleFit& fit) {
  const bool is_on_bound = peak.is_free[Whittle::kLogThickness] == 0;
  const double reach = is_on_bound ? kInfinity
                                   : std::sqrt(chi_squared_quantile(settings.confidence, 1)) *
                                         fit.thickness.error / fit.thickness.value;
  // A plate whose transition lies outside the band looks like any other such.
  const auto limit = [&](double way, double bound) {
    const double thickness = fit.thickness.value * std::exp(way * reach),
                 transition = fit.transition_wavelength * std::exp(0.75 * way * reach);
    const bool is_seen =
        way < 0 ? transition > fit.shortest_wavelength : transition < fit.longest_wavelength;
    return is_seen && way * (bound - thickness) > 0 ? thickness : bound;
  };
  fit.lower = limit(-1, settings.min_thickness);
  fit.upper = limit(1, settings.max_thickness);
  fit.flags =
      (is_on_bound ? Flag::kOnBound : 0) +
      (fit.lower == settings.min_thickness || fit.upper == settings.max_thickness ? Flag::kOpenLimit
                                                                                  : 0) +
      (fit.transition_wavelength < fit.shortest_wavelength ||
               fit.transition_wavelength > fit.longest_wavelength
           ? Flag::kOutOfBand
           : 0) +
      (peak.has_converged ? 0 : Flag::kNotConverged) +
      (fit.fit_p_value < kPoorWhittleFit ? Flag::kPoorFit : 0);
}

}  // namespace

WhittleSurvey::WhittleSurvey(const Survey& survey, const FitSettings& settings,
                             const Progress& progress)
    : survey_(validated(survey)),
      settings_(settings),
      coverage_(survey.bouguer, survey.topography),
      data_(survey, coverage_, progress.part(0, 0.5)) {
  validate(EstimateSettings{.fit = settings});
  const GridShape& shape = coverage_.shape();
  shortest_ = data_.keep_what_is_held(coverage_, settings, std::max(shape.width(), shape.height()),
                                      progress.part(0.5, 1));
}

/// The true wavelength that the data hold at nine in ten of a zone's nodes.
double WhittleSurvey::shortest_in(const Zone& zone) const {
  std::vector<double> values{0};
  for (int row = 0; row < zone.box.rows && !shortest_.is_uniform(); ++row) {
    for (int column = 0; column < zone.box.columns; ++column) {
      if (zone.weights(column, row) >= 0.5F)
        values.push_back(shortest_(zone.box.column + column, zone.box.row + row));
    }
  }
  return std::max(nearest_quantile(std::move(values), 0.9), settings_.min_wavelength);
}

std::optional<WhittleFit> WhittleSurvey::fit(Zone zone, const Progress& progress) const {
  bool is_empty = true;
  for (int row = 0; row < zone.box.rows; ++row) {
    for (int column = 0; column < zone.box.columns; ++column) {
      if (coverage_.state(zone.box.column + column, zone.box.row + row) == Coverage::State::outside)
        zone.weights(column, row) = 0;
      is_empty = is_empty && zone.weights(column, row) < 0.5F;
    }
  }
  if (is_empty) return std::nullopt;
  Crust crust =
      transformed<double>(survey_.crust, [&](const Field& own) { return zone.mean(own); });
  const double rock = crust.layers.front().density, slab = kSlab * (rock - crust.fluid_density);
  crust.fluid_density += zone.mean(survey_.flooding_density);
  validate(crust);
  AreaPlate plate{.map_scale = zone.mean(survey_.map_scale),
                  .slab = slab,
                  .unreduced = (rock - survey_.reduction_density) / (rock - crust.fluid_density)};
  set_column(crust, survey_.elasticity, survey_.height, plate.column);

  // The band ends short of where the data do, since the blur reaches beyond it.
  const GridShape& shape = coverage_.shape();
  const double held = std::min(2 * kPi / (shortest_in(zone) * plate.map_scale),
                               kPi / std::max(shape.dx, shape.dy)),
               highest = std::min({0.85 * held, TaperedArea::highest_wavenumber(zone.box, shape),
                                   kMostAttenuation / (plate.column.load_depth * plate.map_scale)});
  const TaperedArea area(zone, coverage_, 2 * kPi / (settings_.max_wavelength * plate.map_scale),
                         highest);
  if (area.independent() < kFewestHarmonics) return std::nullopt;
  Coefficients data(area.harmonics().size(), 2);
  data << area.coefficients(data_.bouguer()), area.coefficients(data_.topography());
  const BlurredLikelihood likelihood(area, plate, std::move(data), settings_,
                                     progress.part(0, 0.2));

  std::vector<Whittle::Point> starts = likelihood.starts();
  const Peak unrelated = highest_peak(likelihood, starts, false, progress.part(0.2, 0.4));
  starts.push_back(unrelated.point);
  const Peak peak = highest_peak(likelihood, starts, true, progress.part(0.4, 0.6));
  if (!std::isfinite(peak.cost)) return std::nullopt;
  const WhittleScatter scatter = sample_scatter(area, likelihood, peak, progress.part(0.6, 1));

  WhittleFit fit{};
  set_measurements(likelihood, peak, scatter.covariance, survey_.elasticity, fit);
  fit.uncorrelated_thickness = thickness_at(unrelated.point);
  // Twice the gain in ℓ is a χ² of one degree of freedom, times that inflation.
  fit.correlation_p_value = std::erfc(
      std::sqrt(std::max(unrelated.cost - peak.cost, 0.0) / scatter.correlation_inflation));
  fit.fit_p_value = scatter.p_value;
  fit.transition_wavelength =
      Plate(fit.thickness.value, crust, survey_.elasticity)
          .transition_wavelength(std::clamp(fit.load_ratio.value, 0.01, 100.0));
  fit.shortest_wavelength = 2 * kPi / (highest * plate.map_scale);
  fit.longest_wavelength = std::min(settings_.max_wavelength, area.diameter() / plate.map_scale);
  set_verdict(peak, settings_, fit);
  set_residuals(area, likelihood, peak, plate.map_scale, fit);
  return fit;
}

}  // namespace te
