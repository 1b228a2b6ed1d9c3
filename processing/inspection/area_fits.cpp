#include "processing/inspection/area_fits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "libte/statistics/distributions.hpp"
#include "processing/cartography/vector_styles.hpp"
#include "processing/results/table_result.hpp"

namespace temap {
namespace {

constexpr double kLargestShownResidual = 10;

Panel residual_map(const te::Grid& residuals) {
  const double unit = 1000 * te::kKm / (2 * te::kPi), east = residuals.shape().width() * unit / 2,
               north = residuals.shape().height() * unit / 2;
  return {.title = "Residual X of each harmonic",
          .x = {"Cycles in 1000 km, along x", false, -east, east},
          .y = {"Along y", false, -north, north},
          .image = Image{residuals, {Palette::heat, 0, 8}}};
}

/// Half a χ² of four degrees of freedom has the density x·exp(−x).
Panel residual_histogram(const std::vector<double>& sorted) {
  constexpr double kWidth = 0.25;
  Series observed{"observed"}, expected{"χ²(4)/2", Series::Style::dashes, kInks[1]};
  for (int bin = 0; bin * kWidth < kLargestShownResidual; ++bin) {
    const double from = bin * kWidth, middle = from + kWidth / 2;
    const auto count = std::lower_bound(sorted.begin(), sorted.end(), from + kWidth) -
                       std::lower_bound(sorted.begin(), sorted.end(), from);
    observed.x.insert(observed.x.end(), {from, from + kWidth});
    observed.y.insert(observed.y.end(), 2,
                      static_cast<double>(count) / (kWidth * static_cast<double>(sorted.size())));
    expected.x.push_back(middle);
    expected.y.push_back(middle * std::exp(-middle));
  }
  return {"Their distribution", {"X", false, 0}, {"Density", false, 0}, {observed, expected}};
}

Panel residual_quantiles(const std::vector<double>& sorted) {
  Series observed{"", Series::Style::points};
  const auto count = static_cast<double>(sorted.size());
  for (int n = 1; n <= 40; ++n) {
    const double share = 1 - std::pow(2 / count, te::square(n / 40.0));
    observed.x.push_back(te::chi_squared_quantile(share, 4) / 2);
    observed.y.push_back(sorted[static_cast<std::size_t>(share * count)]);
  }
  const std::vector<double> ends{0, observed.x.back()};
  return {"Their quantiles",
          {"Of χ²(4)/2", false, 0},
          {"Observed", false, 0},
          {{"", Series::Style::dashes, kInks[1], ends, ends}, observed}};
}

/// In users' units, by the names of their fields.
Report area_figures(const te::WhittleFit& fit) {
  using te::kKm;
  Report figures;
  const auto add = [&](const std::string& name, const te::Measurement& own, double unit = 1) {
    figures.insert(figures.end(), {{name, own.value / unit}, {name + "_error", own.error / unit}});
  };
  add("te", fit.thickness, kKm);
  figures.insert(figures.end(), {{"te_lower", fit.lower / kKm}, {"te_upper", fit.upper / kKm}});
  add("rigidity", fit.rigidity);
  add("f", fit.load_ratio);
  figures.emplace_back("load_ratio", fit.load_ratio.value / (1 + fit.load_ratio.value));
  add("load_correlation", fit.correlation);
  add("load_amplitude", fit.deviation);
  add("matern_smoothness", fit.smoothness);
  add("matern_range", fit.range, kKm);
  return figures + Report{{"correlation_p_value", fit.correlation_p_value},
                          {"te_uncorrelated", fit.uncorrelated_thickness / kKm},
                          {"fit_p_value", fit.fit_p_value},
                          {"transition_wavelength", fit.transition_wavelength / kKm},
                          {"shortest_wavelength", fit.shortest_wavelength / kKm},
                          {"longest_wavelength", fit.longest_wavelength / kKm},
                          {"flags", 1.0 * fit.flags}};
}

}  // namespace

Report area_summary(const te::WhittleFit& fit) {
  Report summary = area_figures(fit);
  for (auto& [name, value] : summary) {
    if (name.starts_with("te") || name.starts_with("matern_range") || name.ends_with("wavelength"))
      name += "_km";
  }
  return summary;
}

std::vector<Table> area_tables(const std::vector<AreaFit>& areas, const Crs& crs) {
  std::vector<std::string> fields{"coverage"};
  for (const auto& figure : area_figures({})) fields.push_back(figure.first);
  Table estimates = table_of_places(kAreaTables[0], fields),
        residuals = table_of_places(kAreaTables[1],
                                    {"wavelength_km", "gravity_over_model", "topography_over_model",
                                     "coherency", "predicted_coherency", "mean_residual"});
  double thickest = 0;
  for (std::size_t n = 0; n < areas.size(); ++n) {
    const AreaFit& area = areas[n];
    const std::vector<Value> place{static_cast<std::int64_t>(n + 1), area.name};
    std::vector<Value>& values =
        estimates.features.emplace_back(Feature{area.outline, place}).values;
    append(values, {area.coverage});
    if (area.fit) {
      for (const auto& figure : area_figures(*area.fit))
        append(values, {std::get<double>(figure.second)});
      if ((area.fit->flags & te::Flag::kOnBound) == 0)
        thickest = std::max(thickest, area.fit->thickness.value / te::kKm);
      for (const te::WhittleFit::Annulus& own : area.fit->annuli)
        append(residuals.features.emplace_back(Feature{{}, place}).values,
               {own.wavelength / te::kKm, own.gravity, own.topography, own.coherency,
                own.predicted_coherency, own.mean_residual});
    }
    values.resize(estimates.columns.size());
  }
  estimates.dimension = 2;
  estimates.crs = crs;
  estimates.style = area_fit_style({Palette::sequential, 0, round_up(thickest)});
  return {estimates, residuals};
}

Figure residual_figure(const std::string& name, const te::WhittleFit& fit, double confidence) {
  using Style = Series::Style;
  using Annulus = te::WhittleFit::Annulus;
  std::vector<double> sorted;
  std::copy_if(fit.residuals.begin(), fit.residuals.end(), std::back_inserter(sorted),
               [](double own) { return !std::isnan(own); });
  std::sort(sorted.begin(), sorted.end());
  const auto curve = [&](Series series, double Annulus::*value) {
    for (const Annulus& own : fit.annuli) {
      series.x.push_back(own.wavelength / te::kKm);
      series.y.push_back(own.*value);
    }
    return series;
  };
  const auto level = [&](double value) {
    Series line = curve({"", Style::dashes, kGreyInk}, &Annulus::wavelength);
    std::fill(line.y.begin(), line.y.end(), value);
    return line;
  };
  const Axis wavelength{"Wavelength (km)", true};
  return {.title = fmt::format(
              "{}: Te = {:.3g} km ({:.3g} to {:.3g} at {:g}%), f = {:.2f}, r = {:.2f}; "
              "p of the fit = {:.2g}",
              name, fit.thickness.value / te::kKm, fit.lower / te::kKm, fit.upper / te::kKm,
              100 * confidence, fit.load_ratio.value, fit.correlation.value, fit.fit_p_value),
          .columns = 3,
          .panels = {
              residual_map(fit.residuals),
              residual_histogram(sorted),
              residual_quantiles(sorted),
              {"Mean residual",
               wavelength,
               {"X", false, 0},
               {level(2), curve({"", Style::points}, &Annulus::mean_residual)}},
              {"Power over the model's",
               wavelength,
               {"", true},
               {level(1), curve({"gravity", Style::points}, &Annulus::gravity),
                curve({"topography", Style::points, kInks[2]}, &Annulus::topography)}},
              {"Real Bouguer coherency",
               wavelength,
               {"", false, -1.05},
               {curve({"observed", Style::points}, &Annulus::coherency),
                curve({"blurred model", Style::line, kInks[1]}, &Annulus::predicted_coherency)}}}};
}

}  // namespace temap
