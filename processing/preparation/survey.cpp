#include "processing/preparation/survey.hpp"

#include <utility>

#include "libte/core/require.hpp"
#include "processing/memory.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/reduction.hpp"
#include "processing/preparation/setting.hpp"
#include "projections/map_factors.hpp"

namespace temap {
Parameters survey_parameters() {
  return concatenate(
      {topography_parameters(),
       gravity_parameters(),
       grid_parameters(),
       crust_parameters(),
       {crust1_parameter(),
        setting_parameter(),
        {.name = "marine",
         .type = Type::flag,
         .label = "Marine equations",
         .help = "For a wholly oceanic area: model the water on the plate and the "
                 "depth of the sea floor, in place of equivalent topography."}},
       raster_input({.name = "water-depth",
                     .type = Type::value_or_raster,
                     .measure = Measure::depth,
                     .label = "Water depth",
                     .unit = "km",
                     .help = "For --marine: a number or a raster. By default, the sea floor's "
                             "mean over some 500 km."}),
       elastic_parameters(),
       {memory_parameter()}});
}

double topography_density(const te::BasicCrust<te::Field>& crust) {
  return te::summarise(crust.layers.front().density).mean;
}

Prepared prepare(const Arguments& arguments, const Inputs& inputs, const Frame& frame,
                 const Feedback& feedback) {
  const bool marine = arguments.flag("marine");
  te::require(marine || !arguments.has("water-depth"),
              "--water-depth is for the marine equations: add --marine");
  te::require(!marine || !inputs.topography_is_equivalent,
              "--marine needs the true sea floor, not equivalent topography");

  te::SpectralSettings spectra{.cell_size = arguments.optional_length("cell-size")};
  if (arguments.has("window") && arguments.text("estimator") != "wavelet")
    spectra = {.estimator = te::Estimator::multitaper, .window = arguments.length("window")};
  require_memory(arguments, frame, [&](const Frame& tried) {
    return estimate_bytes(tried, work_nodes(inputs, tried), spectra);
  });

  Prepared prepared{
      frame,
      {.reduction_density = inputs.densities.rock, .elasticity = read_elasticity(arguments)}};
  te::Survey& survey = prepared.survey;
  survey.crust = read_crust(arguments, frame, 35e3, feedback);
  Reduced reduced = reduce(inputs, frame,
                           {.crust_density = topography_density(survey.crust),
                            .keep_sea_floor = marine,
                            .for_a_fit = true},
                           feedback);
  survey.bouguer = std::move(reduced.bouguer);
  survey.topography = std::move(reduced.topography);
  survey.map_scale = map_scale(frame);
  survey.height = reduced.height.value_or(0);
  prepared.min_wavelength = reduced.min_wavelength;
  (marine ? apply_marine_setting : apply_setting)(
      arguments, inputs,
      reduced.with_sediments.empty() ? survey.topography : reduced.with_sediments, prepared,
      feedback);
  return prepared;
}

Prepared prepare(const Arguments& arguments, const Feedback& feedback) {
  const Inputs inputs = open_inputs(arguments, feedback);
  return prepare(arguments, inputs, analysis_frame(arguments, inputs.grids(), feedback), feedback);
}

}  // namespace temap
