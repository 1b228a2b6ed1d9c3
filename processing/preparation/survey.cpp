#include "processing/preparation/survey.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "libte/grid/fourier.hpp"
#include "libte/grid/holes.hpp"
#include "processing/memory.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/reduction.hpp"
#include "projections/map_factors.hpp"

namespace temap {
namespace {

constexpr double kOceanicCrust = 7e3;

/// The depth that the sea floor's relief is measured about: its mean over some 500 km.
te::Grid regional_depth(const te::Grid& sea_floor) {
  const auto dry =
      std::count_if(sea_floor.begin(), sea_floor.end(), [](double height) { return height > 0; });
  const double share =
      static_cast<double>(dry) / static_cast<double>(te::summarise(sea_floor).count);
  te::require(share < 0.03,
              "--marine is for wholly oceanic areas, but {:.0f}% of this one is land: leave it "
              "out, and the sea floor becomes equivalent topography",
              100 * share);
  return te::combine([](double height) { return std::max(-height, 0.0); },
                     te::filter_mirrored(te::fill_holes(sea_floor), [](double k) {
                       return std::exp(-te::square(k * 200e3) / 2);
                     }));
}

}  // namespace

Parameters survey_parameters() {
  return concatenate({topography_parameters(),
                      gravity_parameters(),
                      grid_parameters(),
                      crust_parameters(),
                      {crust1_parameter(),
                       {.name = "marine",
                        .type = Type::flag,
                        .label = "Marine equations",
                        .help = "For a wholly oceanic area: model the water on the plate and the "
                                "depth of the sea floor, in place of equivalent topography."},
                       {.name = "water-depth",
                        .type = Type::value_or_raster,
                        .label = "Water depth",
                        .unit = "km",
                        .help = "For --marine: a number or a raster. By default, the sea floor's "
                                "mean over some 500 km."}},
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
  Reduced reduced = reduce(
      inputs, frame, {.crust_density = topography_density(survey.crust), .keep_sea_floor = marine},
      feedback);
  if (marine) {
    const te::Grid regional = regional_depth(reduced.topography);
    survey.crust.fluid_density = inputs.densities.water;
    survey.crust.water_depth =
        arguments.has("water-depth")
            ? read_value_or_raster("water-depth", arguments.text("water-depth"), kDepthRange,
                                   arguments, frame, feedback)
            : regional;
    if (!arguments.is_changed("moho-depth") && !arguments.has("crust1")) {
      survey.crust.layers.back().base_depth =
          te::combine([](double, double depth) { return depth + kOceanicCrust; }, regional,
                      survey.crust.water_depth);
    }
  }
  survey.bouguer = std::move(reduced.bouguer);
  survey.topography = std::move(reduced.topography);
  survey.map_scale = map_scale(frame);
  survey.height = reduced.height.value_or(0);
  prepared.min_wavelength = reduced.min_wavelength;
  return prepared;
}

Prepared prepare(const Arguments& arguments, const Feedback& feedback) {
  const Inputs inputs = open_inputs(arguments, feedback);
  return prepare(arguments, inputs, analysis_frame(arguments, inputs.grids(), feedback), feedback);
}

}  // namespace temap
