
#include <utility>

#include "libte/core/require.hpp"
#include "libte/inversion/initial_loads.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/survey.hpp"
#include "processing/raster_result.hpp"

namespace temap {
namespace {

Report run(const Arguments& arguments, const Feedback& feedback) {
  const Prepared prepared = prepare(arguments, feedback.part(0, 0.5));
  const te::Field thickness = read_value_or_raster(
      "te", arguments.text("te"), {"km", te::kKm, 0.01, 1001}, arguments, prepared.frame, feedback);
  te::InitialLoads loads =
      te::initial_loads(prepared.survey, thickness, arguments.number("load-ratio"),
                        {prepared.min_wavelength, arguments.optional_length("max-wavelength")},
                        feedback.progress.part(0.5, 0.95));
  const double rock = topography_density(prepared.survey.crust);
  Report report{
      {"rock_density", rock},
      {"rms_load_ratio",
       te::summarise(loads.internal).deviation / te::summarise(loads.surface).deviation},
      {"load_correlation", te::correlation(loads.surface, loads.internal)},
      {"isostatic_rms_mgal", te::summarise(loads.isostatic_anomaly).deviation / te::kMilligal}};
  write_result(
      "loads", arguments,
      {prepared.frame,
       {make_band("surface_load", "m", std::move(loads.surface), rock),
        make_band("internal_load", "m", std::move(loads.internal), rock),
        make_band("isostatic_anomaly", "mGal", std::move(loads.isostatic_anomaly), te::kMilligal)}},
      feedback.progress.part(0.95, 1));
  return describe_frame(prepared.frame) + report;
}

}  // namespace

Algorithm loads_algorithm() {
  return {
      .id = "loads",
      .title = "Initial loads",
      .group = kDiagnoseGroup,
      .help =
          "Finds the loads that would leave the observed gravity and topography on a plate of a "
          "given Te. The bands surface_load and internal_load are heights of crustal rock of the "
          "same mass. The band isostatic_anomaly is the Bouguer gravity that the plate's "
          "compensation of the topography does not explain.\n\n"
          "Strongly correlated loads mean that the Te is wrong, or that the method's assumption "
          "fails.",
      .parameters =
          concatenate({without(survey_parameters(), {"setting"}),
                       raster_input({.name = "te",
                                     .type = Type::value_or_raster,
                                     .measure = Measure::thickness,
                                     .label = "Te",
                                     .unit = "km",
                                     .use = Use::required,
                                     .help = "A number, or a Te map."}),
                       {{.name = "load-ratio",
                         .type = Type::number,
                         .label = "Load ratio of the isostatic anomaly",
                         .fallback = "0",
                         .minimum = 0,
                         .maximum = 100,
                         .help = "0 gives the usual flexural anomaly, of surface loads alone."},
                        {.name = "max-wavelength",
                         .type = Type::number,
                         .label = "Longest wavelength",
                         .unit = "km",
                         .minimum = 1,
                         .help = "Of the loads. By default 2.5 times the transition wavelength, "
                                 "beyond which the two cannot be told apart."},
                        threads_parameter(),
                        geotiff_output("Initial loads")}}),
      .run = run,
  };
}

}  // namespace temap
