
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/inputs.hpp"
#include "processing/table_result.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using te::GravityField;
using te::kKm;

constexpr int kPoints = 241;

te::Crust read_crust_and_water(const Arguments& arguments) {
  te::Crust crust = read_uniform_crust(arguments);
  crust.water_depth = arguments.length("water-depth");
  if (crust.water_depth > 0) crust.fluid_density = arguments.number("water-density");
  return crust;
}

Report run(const Arguments& arguments, const Feedback& /*feedback*/) {
  const std::vector<double> thicknesses = parse_numbers(arguments.text("te"), ",/");
  te::require(!thicknesses.empty() && thicknesses.size() <= 24 &&
                  *std::max_element(thicknesses.begin(), thicknesses.end()) <= 1000,
              "--te is '{}', but must be 1 to 24 numbers up to 1000 km, with commas between",
              arguments.text("te"));
  const double shortest = arguments.length("min-wavelength"),
               longest = arguments.length("max-wavelength"),
               height = arguments.length("gravity-height");
  te::require(shortest < longest, "--min-wavelength must be below --max-wavelength");
  const te::Loading loading{arguments.number("load-ratio"),
                            arguments.number("load-phase") * te::kDegree,
                            arguments.number("unexpressed-ratio")};
  te::require(loading.unexpressed_ratio == 0 ||
                  *std::min_element(thicknesses.begin(), thicknesses.end()) > 0,
              "a plate with no strength cannot hold an unexpressed load");

  Table curves{"curves",
               real_columns({"te", "wavelength_km", "bouguer_coherence", "free_air_coherence",
                             "bouguer_admittance", "free_air_admittance", "geoid_admittance"})};
  Table plates{"plates", real_columns({"te", "rigidity", "flexural_wavelength_km",
                                       "transition_wavelength_km"})};
  const Axis wavelengths{"Wavelength (km)", true, shortest / kKm, longest / kKm};
  const Axis share{"Squared real coherency", false, -0.05, 1.05};
  Figure figure{.title = fmt::format("f = {:g}, δ = {}°, unexpressed load {:g}", loading.ratio,
                                     arguments.text("load-phase"), loading.unexpressed_ratio),
                .panels = {{"Bouguer coherence", wavelengths, share},
                           {"Free-air coherence", wavelengths, share},
                           {"Bouguer admittance", wavelengths, {"mGal/km"}},
                           {"Free-air admittance", wavelengths, {"mGal/km"}}}};
  Report report;
  for (std::size_t n = 0; n < thicknesses.size(); ++n) {
    const double thickness = thicknesses[n];
    const te::Plate plate(thickness * kKm, read_crust_and_water(arguments),
                          read_elasticity(arguments));
    const double transition = thickness > 0 && loading.ratio > 0
                                  ? plate.transition_wavelength(loading.ratio) / kKm
                                  : te::kNaN;
    append(plates.features.emplace_back().values,
           {thickness, read_elasticity(arguments).rigidity(thickness * kKm),
            plate.flexural_wavelength() / kKm, transition});
    const std::string suffix = thicknesses.size() == 1 ? "" : fmt::format("_at_{:g}", thickness);
    report = report + Report{{"flexural_wavelength_km" + suffix, plate.flexural_wavelength() / kKm},
                             {"transition_wavelength_km" + suffix, transition}};
    for (Panel& panel : figure.panels)
      panel.series.push_back({fmt::format("Te = {:g} km", thickness),
                              n < kInks.size() ? Series::Style::line : Series::Style::dashes,
                              kInks[n % kInks.size()]});

    for (int point = 0; point < kPoints; ++point) {
      const double wavelength = shortest * std::pow(longest / shortest, point / (kPoints - 1.0));
      const auto response = [&](GravityField field) {
        return plate.response(2 * te::kPi / wavelength, {field, height});
      };
      const auto admittance = [&](GravityField field) {
        return response(field).admittance(loading) * kKm /
               (field == GravityField::geoid ? 1 : te::kMilligal);
      };
      const std::array values{te::square(response(GravityField::bouguer).coherency(loading)),
                              te::square(response(GravityField::free_air).coherency(loading)),
                              admittance(GravityField::bouguer),
                              admittance(GravityField::free_air)};
      append(curves.features.emplace_back().values,
             {thickness, wavelength / kKm, values[0], values[1], values[2], values[3],
              admittance(GravityField::geoid)});
      for (std::size_t panel = 0; panel < values.size(); ++panel) {
        figure.panels[panel].series.back().x.push_back(wavelength / kKm);
        figure.panels[panel].series.back().y.push_back(values[panel]);
      }
    }
  }
  report = report + write_result("curves", arguments, {curves, plates});
  write_figures(arguments, figure);
  return report;
}

}  // namespace

Algorithm curves_algorithm() {
  return {
      .id = "curves",
      .title = "Theoretical curves",
      .group = kDiagnoseGroup,
      .help =
          "Gives the coherence and admittance that a plate should have, with its flexural and "
          "transition wavelengths. Use it to see which wavelengths your data must hold.\n\n"
          "Admittances are in mGal/km, and the geoid's in m/km. The transition wavelength is that "
          "of unrelated loads with no unexpressed one.",
      .parameters = concatenate(
          {{{.name = "te",
             .label = "Te",
             .unit = "km",
             .fallback = "10,40,100",
             .use = Use::basic,
             .help = "One or more, with commas between."},
            {.name = "load-ratio",
             .type = Type::number,
             .label = "Load ratio f",
             .fallback = "1",
             .minimum = 0,
             .maximum = 1000,
             .use = Use::basic,
             .help = "The internal load over the surface load."},
            {.name = "load-phase",
             .type = Type::number,
             .label = "Load phase δ",
             .unit = "°",
             .fallback = "90",
             .minimum = 0,
             .maximum = 180,
             .use = Use::basic,
             .help = "90 for unrelated loads, and towards 0 for loads in phase."},
            {.name = "unexpressed-ratio",
             .type = Type::number,
             .label = "Unexpressed load",
             .fallback = "0",
             .minimum = 0,
             .maximum = 100,
             .use = Use::basic,
             .help = "An internal load that leaves no topography, over the surface load."},
            {.name = "min-wavelength",
             .type = Type::number,
             .label = "Shortest wavelength",
             .unit = "km",
             .fallback = "20",
             .minimum = 1,
             .help = "Of the curves."},
            {.name = "max-wavelength",
             .type = Type::number,
             .label = "Longest wavelength",
             .unit = "km",
             .fallback = "5000",
             .minimum = 1,
             .help = "Of the curves."},
            {.name = "gravity-height",
             .type = Type::number,
             .label = "Height of the gravity",
             .unit = "km",
             .fallback = "0",
             .minimum = 0,
             .maximum = 500,
             .help = "Above sea level."},
            {.name = "water-depth",
             .type = Type::number,
             .label = "Water depth",
             .unit = "km",
             .fallback = "0",
             .minimum = 0,
             .maximum = 100,
             .help = "Above 0, the marine equations apply."},
            {.name = "water-density",
             .type = Type::number,
             .label = "Water density",
             .unit = "kg/m³",
             .fallback = "1030",
             .minimum = 1,
             .maximum = 1500,
             .help = "For --water-depth."}},
           uniform_crust_parameters(),
           elastic_parameters(),
           {surface_gravity_parameter(),
            tables_output("Curves",
                          "The tables curves and plates. With a .csv, the second goes beside it."),
            figure_output("Figure")}}),
      .run = run,
  };
}

}  // namespace temap
