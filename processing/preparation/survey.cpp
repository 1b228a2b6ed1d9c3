#include "processing/preparation/survey.hpp"

#include <array>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/framework/memory.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/bouguer_reduction.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/preparation/setting.hpp"
#include "projections/crs/map_factors.hpp"

namespace temap {

SurveyOptions read_survey(OptionReader& in, Use of_gravity) {
  SurveyOptions options{
      {read_topography(in), read_gravity(in, of_gravity), read_surface_gravity(in)},
      read_grid(in),
      read_crust(in)};
  options.inputs.crust1 = read_crust1(in);
  options.is_local = read_setting(in);
  options.is_marine =
      in.flag({.name = "marine",
               .label = "Marine equations",
               .help = "For a wholly oceanic area: model the water on the plate and the depth of "
                       "the sea floor, in place of equivalent topography."});
  options.water_depth = in.raster({.name = "water-depth",
                                   .type = Type::value_or_raster,
                                   .measure = Measure::depth,
                                   .label = "Water depth",
                                   .unit = "km",
                                   .help = "For --marine: a number or a raster. By default, the "
                                           "sea floor's mean over some 500 km."});
  options.elasticity = read_elasticity(in);
  options.elasticity.surface_gravity = options.inputs.surface_gravity;
  options.memory = read_memory(in);
  return options;
}

MapOptions read_map_options(OptionReader& in) {
  SurveyOptions survey = read_survey(in);
  const te::EstimateSettings settings = read_estimate_settings(
      in, survey.inputs.gravity.min_wavelength, survey.is_local && !survey.is_marine);
  return {std::move(survey), settings};
}

double topography_density(const te::BasicCrust<te::Field>& crust) {
  return te::summarise(crust.layers.front().density).mean;
}

Prepared prepare(const SurveyOptions& options, const te::SpectralSettings& spectra,
                 const Inputs& inputs, const Frame& frame, const Feedback& feedback,
                 double further_bytes) {
  const bool marine = options.is_marine;
  te::require(marine || !options.water_depth.has_value(),
              "--water-depth is for the marine equations: add --marine");
  te::require(!marine || !inputs.topography_is_equivalent,
              "--marine needs the true sea floor, not equivalent topography");

  require_memory(options.memory, frame, [&](const Frame& tried) {
    return estimate_bytes(tried, work_nodes(inputs, tried), spectra) +
           further_bytes * static_cast<double>(tried.shape().size());
  });

  Prepared prepared{frame,
                    {.reduction_density = inputs.densities.rock, .elasticity = options.elasticity}};
  te::Survey& survey = prepared.survey;
  survey.crust = crust_on(frame, options.crust, options.inputs.crust1, feedback);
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
  constexpr std::array kKinds{"bouguer", "free-air", "observed", "geoid"};
  prepared.reduction = {
      {kGravityKindUsed, kKinds.at(static_cast<std::size_t>(inputs.gravity_kind))},
      {kGravityHeightUsed, inputs.height ? as_text(*inputs.height / te::kKm) : "surface"},
      {kReductionDensityUsed, as_text(inputs.densities.rock)}};
  if (reduced.terrain_cell > 0)
    prepared.reduction[kTerrainCell] = fmt::format("{:.3g}", reduced.terrain_cell / te::kKm);
  (marine ? apply_marine_setting : apply_setting)(
      options, inputs, reduced.with_sediments.empty() ? survey.topography : reduced.with_sediments,
      prepared, feedback);
  return prepared;
}

Prepared prepare(const SurveyOptions& options, const te::SpectralSettings& spectra,
                 const Feedback& feedback) {
  const Inputs inputs = open_inputs(options.inputs, feedback);
  return prepare(options, spectra, inputs, analysis_frame(options.grid, inputs.grids(), feedback),
                 feedback);
}

}  // namespace temap
