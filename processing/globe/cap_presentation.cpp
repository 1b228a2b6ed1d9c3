// The tables and the figure of caps.

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "processing/cartography/vector_styles.hpp"
#include "processing/globe/cap_place.hpp"
#include "processing/results/table_result.hpp"

namespace temap {
namespace {

constexpr double kAdmittanceUnit = te::kMilligal / te::kKm;

struct CapUnknown {
  const char* field;
  const char* label;
  double unit;
};
constexpr std::array<CapUnknown, te::CapPrior::kCount> kCapUnknowns{
    {{"te", "Te (km)", te::kKm},
     {"load_density", "Load density (kg/m³)", 1},
     {"load_ratio", "Load ratio", 1}}};

/// The median, and the two limits, in the user's unit.
std::array<double, 3> estimate_of(const CapPlace& place, const CapRecipe& recipe,
                                  std::size_t unknown) {
  const auto at = [&](double probability) {
    return place.fit.unknowns.at(unknown).quantile(probability) / kCapUnknowns.at(unknown).unit;
  };
  return {at(0.5), at((1 - recipe.confidence) / 2), at((1 + recipe.confidence) / 2)};
}

/// Degrees under the bandwidth mix with the body's longest waves.
int first_shown(const CapRecipe& recipe) { return recipe.bandwidth + te::kLowestLoadDegree; }

bool is_fitted(int degree, const CapRecipe& recipe) {
  return degree >= recipe.prior.lowest && degree <= recipe.prior.highest;
}

}  // namespace

std::vector<Table> cap_tables(const std::vector<CapPlace>& places, const CapRecipe& recipe,
                              const Crs& crs) {
  std::vector<std::string> fields{"lon", "lat"};
  for (const CapUnknown& unknown : kCapUnknowns) {
    for (const char* ending : {"", "_lower", "_upper", "_best"})
      fields.push_back(unknown.field + std::string(ending));
  }
  fields.insert(fields.end(), {"misfit", "independent_values", "gravity_radius_km"});
  Table estimates = table_of_places("estimates", fields),
        spectra = table_of_places(
            "spectra", {"degree", "wavelength_km", "fitted", "admittance", "admittance_error",
                        "usual_error", "correlation", "predicted_admittance"}),
        posterior = table_of_places("posterior", {"value", "probability"});
  posterior.columns.push_back({"unknown", Column::Kind::text});
  estimates.dimension = 0;
  estimates.crs = crs;
  estimates.style = outline_style(0, "name");
  for (std::size_t n = 0; n < places.size(); ++n) {
    const CapPlace& place = places[n];
    const auto row_of = [&](Table& table, std::initializer_list<double> numbers) -> Feature& {
      Feature& feature =
          table.features.emplace_back(Feature{{}, {static_cast<std::int64_t>(n + 1), place.name}});
      append(feature.values, numbers);
      return feature;
    };
    Feature& estimate = row_of(estimates, {place.at.x, place.at.y});
    estimate.geometry = Geometry::point({std::remainder(place.at.x, 360), place.at.y});
    for (std::size_t unknown = 0; unknown < kCapUnknowns.size(); ++unknown) {
      const auto [median, lower, upper] = estimate_of(place, recipe, unknown);
      const te::CapFit::Marginal& own = place.fit.unknowns.at(unknown);
      const CapUnknown& kind = kCapUnknowns.at(unknown);
      append(estimate.values, {median, lower, upper, own.best / kind.unit});
      for (std::size_t point = 0; point < own.values.size(); ++point)
        row_of(posterior, {own.values[point] / kind.unit, own.probabilities[point]})
            .values.emplace_back(kind.field);
    }
    append(estimate.values,
           {place.fit.misfit, place.fit.independent, place.gravity_radius / te::kKm});
    const te::CapSpectra& own = place.spectra;
    for (int degree = first_shown(recipe); degree < std::ssize(own.admittance); ++degree)
      row_of(spectra,
             {1.0 * degree, 2 * te::kPi / te::wavenumber_of(degree, place.gravity_radius) / te::kKm,
              is_fitted(degree, recipe) ? 1.0 : 0.0, own.admittance[degree] / kAdmittanceUnit,
              std::sqrt(own.variance(degree)) / kAdmittanceUnit,
              std::sqrt(own.usual_variance(degree)) / kAdmittanceUnit, own.correlation[degree],
              place.fit.admittance[degree] / kAdmittanceUnit});
  }
  return {estimates, spectra, posterior};
}

Figure cap_figure(const CapPlace& place, const CapRecipe& recipe) {
  using Style = Series::Style;
  Series fitted{"fitted", Style::points}, unfitted{"", Style::specks, kGreyInk},
      model{"best model", Style::line, kInks[1]}, correlation;
  const auto add = [](Series& series, double x, double y) {
    series.x.push_back(x);
    series.y.push_back(y);
  };
  for (int degree = first_shown(recipe); degree < std::ssize(place.spectra.admittance); ++degree) {
    add(is_fitted(degree, recipe) ? fitted : unfitted, degree,
        place.spectra.admittance[degree] / kAdmittanceUnit);
    if (is_fitted(degree, recipe))
      fitted.errors.push_back(std::sqrt(place.spectra.variance(degree)) / kAdmittanceUnit);
    add(model, degree, place.fit.admittance[degree] / kAdmittanceUnit);
    add(correlation, degree, place.spectra.correlation[degree]);
  }
  const auto [median, lower, upper] = estimate_of(place, recipe, 0);
  Figure figure{
      .title = fmt::format("{}: Te = {:.0f} km ({:.0f} to {:.0f} at {:g}%)", place.name, median,
                           lower, upper, 100 * recipe.confidence),
      .columns = 3,
      .panels = {{"Free-air admittance", {"Degree"}, {"mGal/km"}, {fitted, unfitted, model}},
                 {"Correlation", {"Degree"}, {"", false, te::kNaN, 1}, {correlation}}}};
  for (std::size_t unknown = 0; unknown < kCapUnknowns.size(); ++unknown) {
    const te::CapFit::Marginal& own = place.fit.unknowns.at(unknown);
    if (own.values.size() == 1) continue;
    Series curve;
    for (std::size_t point = 0; point < own.values.size(); ++point)
      add(curve, own.values[point] / kCapUnknowns.at(unknown).unit,
          own.probabilities[point] * static_cast<double>(own.values.size()));
    figure.panels.push_back(
        {"Posterior",
         {kCapUnknowns.at(unknown).label, unknown == 0, curve.x.front(), curve.x.back()},
         {"Over the prior", false, 0},
         {curve}});
  }
  return figure;
}

}  // namespace temap
