#include "processing/inspection/presentation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "processing/results/band_table.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using te::kKm;
using te::TeMap;
using Scale = te::Diagnosis::Scale;
using Style = Series::Style;

std::vector<double> by_scale(const te::Diagnosis& found, double Scale::*field, double unit = 1) {
  std::vector<double> values;
  for (const Scale& scale : found.scales)
    values.push_back(scale.is_fitted ? scale.*field / unit : te::kNaN);
  return values;
}

std::vector<double> in_km(std::vector<double> lengths) {
  for (double& length : lengths) length /= kKm;
  return lengths;
}

Panel misfit_panel(const te::Diagnosis& found) {
  const std::vector<double> thicknesses = in_km(found.thicknesses);
  const double te = found[&TeMap::te] / kKm, lower = found[&TeMap::te_lower] / kKm,
               upper = found[&TeMap::te_upper] / kKm;
  Panel panel{.title = "Misfit",
              .x = {"Te (km)", true, thicknesses.front(), thicknesses.back()},
              .y = {"Misfit", true},
              .series = {{"", Style::line, kInks[0], thicknesses, found.misfits}}};
  panel.y = panel.axes().second;
  if (!found.surface.empty()) {
    const te::Grid levels =
        te::combine([](double misfit) { return std::log10(misfit + 1e-12); }, found.surface);
    const double least = te::summarise(levels).minimum;
    panel.title = "log₁₀ misfit";
    panel.y = {"F", false, 0, 1};
    panel.image = Image{levels, {Palette::sequential, least, least + 2}};
    panel.series = {{"limits",
                     Style::dashes,
                     kInks[4],
                     {lower, upper, upper, lower, lower},
                     {found[&TeMap::load_ratio_lower], found[&TeMap::load_ratio_lower],
                      found[&TeMap::load_ratio_upper], found[&TeMap::load_ratio_upper],
                      found[&TeMap::load_ratio_lower]}},
                    {"best", Style::points, kInks[1], {te}, {found[&TeMap::load_ratio]}}};
    return panel;
  }
  const double from = panel.y.from, to = panel.y.to;
  panel.series.push_back(
      {"limits", Style::area, kGreyInk, {lower, upper, upper, lower}, {from, from, to, to}});
  panel.series.push_back({"best", Style::line, kInks[1], {te, te}, {from, to}});
  if (const double other = found[&TeMap::te_alternative] / kKm; !std::isnan(other))
    panel.series.push_back({"second", Style::dashes, kInks[1], {other, other}, {from, to}});
  return panel;
}

std::vector<Panel> posterior_panels(const te::Diagnosis& found) {
  const te::Diagnosis::Posterior& posterior = found.posterior;
  const std::vector<double> thicknesses = in_km(found.thicknesses);
  const double te = found[&TeMap::te] / kKm, step = thicknesses[1] / thicknesses[0],
               top =
                   1.1 * *std::max_element(posterior.densities.begin(), posterior.densities.end());
  // Somewhat more than the limits is shown, in whole cells of the trade-offs.
  const auto column = [&](double thickness) {
    return static_cast<int>(std::log(thickness / found.thicknesses[0]) / std::log(step));
  };
  const int first = std::max(column(found[&TeMap::te_lower]) - 7, 0),
            last = std::min(column(found[&TeMap::te_upper]) + 8, posterior.by_share.columns() - 1);
  const Axis axis{"Te (km)", true, thicknesses[first] / std::sqrt(step),
                  thicknesses[last] * std::sqrt(step)};
  Series inside{"limits", Style::area, kGreyInk};
  for (std::size_t n = 0; n < posterior.thicknesses.size(); ++n) {
    const double own = posterior.thicknesses[n];
    if (own < found[&TeMap::te_lower] || own > found[&TeMap::te_upper]) continue;
    inside.x.push_back(own / kKm);
    inside.y.push_back(posterior.densities[n]);
  }
  if (!inside.x.empty()) {
    inside.x.insert(inside.x.end(), {inside.x.back(), inside.x.front()});
    inside.y.insert(inside.y.end(), {0, 0});
    std::rotate(inside.x.begin(), inside.x.end() - 1, inside.x.end());
    std::rotate(inside.y.begin(), inside.y.end() - 1, inside.y.end());
  }
  const auto trade_off = [&](const char* title, const char* label, const te::Grid& density) {
    return Panel{title,
                 axis,
                 {label, false, 0, 1},
                 {},
                 Image{te::scaled(te::crop(density, {first, 0, last - first + 1, density.rows()}),
                                  1 / te::summarise(density).maximum),
                       {Palette::sequential, 0, 1}}};
  };
  return {
      {"Posterior",
       axis,
       {"Density in ln Te", false, 0, top},
       {inside,
        {"", Style::line, kInks[0], in_km(posterior.thicknesses), posterior.densities},
        {"median", Style::line, kInks[1], {te, te}, {0, top}}}},
      trade_off("Te and the unexpressed load", "Share of the buried loads", posterior.by_share),
      trade_off("Te and the load ratio", "F at a wavelength of 400 km", posterior.by_load_ratio)};
}

/// Interpolates each place's scales onto wavelengths that are even in their logarithm.
te::Grid section(const std::vector<Place>& places, double Scale::*field, double unit,
                 const Axis& wavelengths) {
  constexpr int kRows = 120;
  return te::generate({static_cast<int>(places.size()), kRows}, [&](int column, int row) {
    const std::vector<Scale>& scales = places[column].found.scales;
    const double wavelength =
        kKm * wavelengths.from * std::pow(wavelengths.to / wavelengths.from, (row + 0.5) / kRows);
    const auto above = std::find_if(scales.begin(), scales.end(), [&](const Scale& scale) {
      return scale.wavelength > wavelength;
    });
    if (above == scales.begin() || above == scales.end()) return te::kNaN;
    const Scale& below = *(above - 1);
    return std::lerp(below.*field, (*above).*field,
                     std::log(wavelength / below.wavelength) /
                         std::log(above->wavelength / below.wavelength)) /
           unit;
  });
}

/// A bar for each province, over the stretches that lie in it. Empty if no place has one.
std::optional<Panel> province_panel(const std::vector<Place>& places, const Axis& distance) {
  Panel panel{"Provinces", distance};
  Marks rows;
  const double half = places[1].distance / kKm / 2;
  for (auto first = places.begin(); first != places.end();) {
    const auto last = std::find_if(
        first, places.end(), [&](const Place& own) { return own.province != first->province; });
    if (!first->province.empty()) {
      const auto row = static_cast<std::size_t>(
          std::find_if(rows.begin(), rows.end(),
                       [&](const auto& own) { return own.second == first->province; }) -
          rows.begin());
      const double y = -static_cast<double>(row), from = first->distance / kKm - half,
                   to = (last - 1)->distance / kKm + half;
      if (row == rows.size()) rows.emplace_back(y, first->province);
      panel.series.push_back({"",
                              Style::area,
                              kInks.at(row % kInks.size()),
                              {from, to, to, from},
                              {y - 0.4, y - 0.4, y + 0.4, y + 0.4}});
    }
    first = last;
  }
  if (rows.empty()) return std::nullopt;
  panel.y = {"", false, 0.4 - static_cast<double>(rows.size()), 0.6, rows};
  return panel;
}

}  // namespace

Figure place_figure(const Place& place) {
  const te::Diagnosis& found = place.found;
  const Axis wavelength{"Wavelength (km)", true};
  const auto series = [&](const char* label, Style style, std::uint32_t colour,
                          double Scale::*field, double unit = 1, double Scale::*error = nullptr) {
    return Series{label,
                  style,
                  colour,
                  by_scale(found, &Scale::wavelength, kKm),
                  by_scale(found, field, unit),
                  error != nullptr ? by_scale(found, error, unit) : std::vector<double>()};
  };
  const double transition = found[&TeMap::transition_wavelength] / kKm;
  const Series marker{
      "transition", Style::dashes, kGreyInk, {transition, transition}, {-0.05, 1.05}};
  Figure figure{
      .title = place.name + ": " + place_summary(place),
      .panels = {
          {"Bouguer coherence",
           wavelength,
           {"Squared coherency", false, -0.05, 1.05},
           {series("observed", Style::points, kInks[0], &Scale::coherence, 1,
                   &Scale::coherence_error),
            series("predicted", Style::line, kInks[1], &Scale::predicted_coherence),
            series("imaginary", Style::dashes, kInks[2], &Scale::imaginary_coherence), marker}},
          {"Free-air admittance",
           wavelength,
           {"mGal/km"},
           {series("observed", Style::points, kInks[0], &Scale::admittance, kMilligalPerKm,
                   &Scale::admittance_error),
            series("predicted", Style::line, kInks[1], &Scale::predicted_admittance,
                   kMilligalPerKm),
            series("imaginary", Style::dashes, kInks[2], &Scale::imaginary_admittance,
                   kMilligalPerKm)}},
          {"Noise in the free-air coherency",
           wavelength,
           {"(Im Γ)² / |Γ|²", false, -0.05, 1.05},
           {series("", Style::line, kInks[2], &Scale::noise), marker}},
          {"Power",
           wavelength,
           {"Spectral density", true},
           {series("topography (m² km²)", Style::line, kInks[0], &Scale::topography_power,
                   te::square(kKm)),
            series("Bouguer (mGal² km²)", Style::line, kInks[1], &Scale::gravity_power,
                   kGravityPowerUnit)}},
          {"Load ratio",
           wavelength,
           {"f", true, 0.02, 50},
           {series("", Style::line, kInks[0], &Scale::load_ratio)}}}};
  const std::vector<Panel> of_fit =
      found.posterior.densities.empty() || std::isnan(found[&TeMap::te])
          ? std::vector{misfit_panel(found)}
          : posterior_panels(found);
  figure.panels.insert(figure.panels.begin() + 2, of_fit.begin(), of_fit.end());
  return figure;
}

Figure transect_figure(const std::vector<Place>& places) {
  const double half = places[1].distance / kKm / 2;
  const Axis distance{"Distance (km)", false, -half, places.back().distance / kKm + half};
  Axis wavelength{"Wavelength (km)", true, te::kInfinity, 0};
  Series thickness{"Te", Style::line, kInks[0]}, transition{"transition", Style::line, kInks[1]},
      lower{"limits", Style::dashes, kGreyInk}, upper{"", Style::dashes, kGreyInk};
  for (const Place& place : places) {
    const te::Diagnosis& found = place.found;
    for (const auto& [series, value] :
         {std::pair(&thickness, found[&TeMap::te]),
          std::pair(&transition, found[&TeMap::transition_wavelength]),
          std::pair(&lower, found[&TeMap::te_lower]), std::pair(&upper, found[&TeMap::te_upper])}) {
      series->x.push_back(place.distance / kKm);
      series->y.push_back(value / kKm);
    }
    if (found.scales.empty()) continue;
    wavelength.from = std::min(wavelength.from, found.scales.front().wavelength / kKm);
    wavelength.to = std::max(wavelength.to, found.scales.back().wavelength / kKm);
  }
  const auto panel = [&](const char* title, double Scale::*field, double unit, Ramp ramp) {
    return Panel{title,
                 distance,
                 wavelength,
                 {transition},
                 Image{section(places, field, unit, wavelength), ramp}};
  };
  const Ramp share{Palette::sequential, 0, 1};
  const auto profile = [&](const char* title, const char* unit, double Place::*field, double size) {
    Series series{.x = thickness.x};
    for (const Place& place : places) series.y.push_back(place.*field / size);
    return Panel{title, distance, {unit}, {series}};
  };
  Figure figure{
      .title = fmt::format("From {} to {}", places.front().name, places.back().name),
      .panels = {{"Elastic thickness", distance, {"Te (km)", false, 0}, {lower, upper, thickness}},
                 profile("Equivalent topography", "m", &Place::topography, 1),
                 profile("Bouguer gravity", "mGal", &Place::gravity, te::kMilligal),
                 panel("Observed Bouguer coherence", &Scale::coherence, 1, share),
                 panel("Free-air admittance (mGal/km)", &Scale::admittance, kMilligalPerKm,
                       {Palette::diverging, -150, 150}),
                 panel("Noise, (Im Γ)² / |Γ|²", &Scale::noise, 1, share),
                 panel("Predicted Bouguer coherence", &Scale::predicted_coherence, 1, share),
                 panel("Imaginary admittance (mGal/km)", &Scale::imaginary_admittance,
                       kMilligalPerKm, {Palette::diverging, -150, 150})}};
  if (const std::optional<Panel> provinces = province_panel(places, distance))
    figure.panels.insert(figure.panels.begin() + 1, *provinces);
  return figure;
}

std::string place_summary(const Place& place, bool with_load_ratio) {
  const te::Diagnosis& found = place.found;
  if (found.scales.empty()) return "no data";
  const auto km = [](double length) {
    return fmt::format("{:.{}f}", length / kKm, length < 10 * kKm ? 1 : 0);
  };
  std::vector<std::string> doubts;
  for (const TeFlag& flag : te_flags()) {
    if ((found.flags() & flag.bit) == 0) continue;
    doubts.push_back(flag.bit == te::Flag::kTwoMinima
                         ? km(found[&TeMap::te_alternative]) + " km fits nearly as well"
                         : flag.words);
  }
  if (const double chance = found[&TeMap::fit_p_value]; chance < 0.05)
    doubts.push_back(fmt::format("the model fits poorly (p {})",
                                 chance < 1e-3 ? "< 0.001" : fmt::format("= {:.3f}", chance)));
  return fmt::format("Te = {} km ({} to {}){}{}", km(found[&TeMap::te]),
                     km(found[&TeMap::te_lower]), km(found[&TeMap::te_upper]),
                     with_load_ratio ? fmt::format(", F = {:.2f}", found[&TeMap::load_ratio]) : "",
                     doubts.empty() ? "" : "; " + join(doubts, ", "));
}

}  // namespace temap
