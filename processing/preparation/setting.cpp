#include "processing/preparation/setting.hpp"

#include <algorithm>
#include <cmath>

#include "libte/conditions/setting.hpp"
#include "libte/core/require.hpp"
#include "libte/grid/fourier.hpp"
#include "libte/grid/holes.hpp"
#include "processing/preparation/crust.hpp"

namespace temap {
namespace {

bool moho_is_given(const SurveyOptions& options) {
  return options.crust.moho_depth.is_changed || options.inputs.crust1.has_value();
}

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

bool read_setting(OptionReader& in) {
  return in.choice<bool>(
      {.name = "setting",
       .label = "Land and sea",
       .help = "local gives each node the water that lies round it and, unless a Moho is given, "
               "one from the regional relief: thin under oceans, thick under plateaus, and "
               "otherwise 35 km. continental has no water, and 35 km throughout.",
       .formerly = "continental"},
      {{"local", true}, {"continental", false}});
}

void apply_setting(const SurveyOptions& options, const Inputs& inputs, const te::Grid& relief,
                   Prepared& prepared, const Feedback& feedback) {
  const Crs lonlat = inputs.lonlat();
  const bool is_earth =
      lonlat.is_on_a_globe() ? lonlat.is_on_earth() : std::abs(inputs.surface_gravity - 9.8) < 0.2;
  const std::string stated = inputs.topography_is_equivalent
                                 ? inputs.topography.source->states(stated::kSetting).value_or("")
                                 : "flooded";
  if (!options.is_local || !is_earth || stated == "continental") return;
  te::Survey& survey = prepared.survey;
  const te::Field land = optional_field(inputs.land, prepared.frame, {});
  te::Densities densities = inputs.densities;
  densities.rock = topography_density(survey.crust);
  const te::Setting setting = te::local_setting(
      te::combine([](double height, double dry) { return dry > 0.5 && height < 0 ? 0 : height; },
                  relief, land),
      stated == "flooded", densities, te::summarise(survey.map_scale).mean);

  auto& layers = survey.crust.layers;
  const te::Summary own = te::summarise(setting.moho_depth);
  if (!moho_is_given(options) &&
      (own.minimum != te::kContinentalMoho || own.maximum != te::kContinentalMoho)) {
    const te::Field above = layers.size() > 1 ? layers[layers.size() - 2].base_depth : te::Field();
    layers.back().base_depth =
        te::combine([](double, double moho, double layer) { return std::max(moho, layer); }, relief,
                    setting.moho_depth, above);
    const te::Summary moho = te::summarise(layers.back().base_depth);
    prepared.moho_is_derived = true;
    feedback.note(
        fmt::format("No --moho-depth is given, so the model's Moho follows the regional relief, "
                    "from {:.0f} to {:.0f} km.",
                    moho.minimum / te::kKm, moho.maximum / te::kKm));
  }
  te::flood(survey, setting);
}

void apply_marine_setting(const SurveyOptions& options, const Inputs& inputs,
                          const te::Grid& sea_floor, Prepared& prepared, const Feedback& feedback) {
  te::BasicCrust<te::Field>& crust = prepared.survey.crust;
  const te::Grid regional = regional_depth(sea_floor);
  crust.fluid_density = inputs.densities.water;
  crust.water_depth = options.water_depth.has_value()
                          ? read_value_or_raster(options.water_depth, options.water_depth.text,
                                                 kDepthRange, prepared.frame, feedback)
                          : regional;
  if (!moho_is_given(options)) {
    crust.layers.back().base_depth =
        te::combine([](double, double depth) { return depth + te::kOceanicCrust; }, regional,
                    crust.water_depth);
  }
}

}  // namespace temap
