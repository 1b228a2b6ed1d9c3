#include "processing/synthetic_plate.hpp"

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/grid/holes.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/inputs.hpp"
#include "processing/preparation/plausibility.hpp"
#include "processing/preparation/units.hpp"
#include "projections/map_factors.hpp"
#include "projections/projection_choice.hpp"
#include "projections/resample.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr ValueRange kThicknessRange{"km", 1e3, 0, 1000};

std::optional<te::Pattern> pattern_named(const std::string& name) {
  using te::Pattern;
  static const std::map<std::string, Pattern> patterns{{"ellipse", Pattern::ellipse},
                                                       {"edge-ellipse", Pattern::edge_ellipse},
                                                       {"chirp", Pattern::chirp},
                                                       {"fault", Pattern::fault},
                                                       {"fractal", Pattern::fractal}};
  return patterns.contains(name) ? std::optional(patterns.at(name)) : std::nullopt;
}

Parameters load_parameters() {
  return {
      {.name = "load-ratio",
       .type = Type::number,
       .label = "Load ratio f",
       .fallback = "1",
       .minimum = 0,
       .maximum = 100,
       .use = Use::basic,
       .help = "RMS of the internal load over that of the surface load."},
      {.name = "load-amplitude",
       .type = Type::number,
       .label = "Height of the surface load",
       .unit = "m",
       .fallback = "500",
       .minimum = 0.001,
       .maximum = 20000,
       .help = "RMS, before the plate bends."},
      {.name = "surface-dimension",
       .type = Type::number,
       .label = "Fractal dimension of the surface load",
       .fallback = "2.5",
       .minimum = 2,
       .maximum = 3,
       .help = "Its power falls as k to the −(8 − 2 × dimension)."},
      {.name = "internal-dimension",
       .type = Type::number,
       .label = "Fractal dimension of the internal load",
       .fallback = "2.5",
       .minimum = 2,
       .maximum = 3,
       .help = "As for the surface load."},
      {.name = "load-correlation",
       .type = Type::number,
       .label = "Load correlation R",
       .fallback = "0",
       .minimum = -1,
       .maximum = 1,
       .help = "Between the two initial loads."},
      {.name = "exact-variance",
       .type = Type::flag,
       .label = "Exact load variances",
       .help = "Scale each load to its RMS exactly, as the papers do. A few long waves set that "
               "scale, so f at shorter wavelengths then varies from plate to plate."},
      {.name = "unexpressed-ratio",
       .type = Type::number,
       .label = "Unexpressed load",
       .fallback = "0",
       .minimum = 0,
       .maximum = 100,
       .help = "RMS of a further internal load that leaves no topography, over that of the surface "
               "load. It acts as gravity noise."},
      {.name = "unexpressed-cutoff",
       .type = Type::number,
       .label = "Longest unexpressed wavelength",
       .unit = "km",
       .minimum = 1,
       .help =
           "Longer wavelengths are then taken out of the unexpressed load. By default none are."},
  };
}

te::LoadRecipe read_loads(const Arguments& arguments) {
  return {.amplitude = arguments.number("load-amplitude"),
          .surface_dimension = arguments.number("surface-dimension"),
          .internal_dimension = arguments.number("internal-dimension"),
          .ratio = arguments.number("load-ratio"),
          .correlation = arguments.number("load-correlation"),
          .exact_variance = arguments.flag("exact-variance"),
          .unexpressed_ratio = arguments.number("unexpressed-ratio"),
          .unexpressed_cutoff =
              arguments.optional_length("unexpressed-cutoff").value_or(te::kInfinity)};
}

Frame plate_frame(const Arguments& arguments, const Sources& rasters, const Feedback& feedback) {
  if (!rasters.empty()) {
    te::require(!arguments.is_changed("size") && !arguments.has("rows"),
                "a plate made from a raster takes its size from that: give --region and --spacing "
                "in place of --size");
    return analysis_frame(arguments, rasters, feedback);
  }
  te::require(!arguments.has("region") && !arguments.is_changed("projection"),
              "--region and --projection need a raster of Te or of the final topography: otherwise "
              "give --size");
  const int columns = arguments.integer("size"),
            rows = arguments.has("rows") ? arguments.integer("rows") : columns;
  const double spacing = arguments.optional_length("spacing").value_or(20e3);
  return {Crs::cartesian(), {0, spacing, 0, 0, 0, spacing}, columns, rows};
}

}  // namespace

Parameters plate_parameters() {
  Parameters grid = grid_parameters();
  for (Parameter& parameter : grid) {
    if (parameter.name == "spacing")
      parameter.help =
          "By default 20 km, or about the cell size of a raster that the plate is made from.";
    if (parameter.name == "region") parameter.use = Use::advanced;
  }
  return concatenate({
      raster_input(
          {.name = "te",
           .type = Type::value_or_raster,
           .measure = Measure::thickness,
           .label = "Te",
           .unit = "km",
           .fallback = "40",
           .use = Use::basic,
           .help =
               "A number; Tx,Ty,β for an orthotropic plate, with β in degrees anticlockwise from "
               "east to its x axis; a raster; or a pattern: ellipse, edge-ellipse, chirp, fault "
               "or fractal."}),
      {{.name = "size",
        .type = Type::integer,
        .label = "Nodes along a side",
        .fallback = "256",
        .minimum = 16,
        .maximum = 4096,
        .use = Use::basic,
        .help = "Of a plate that is not made from a raster."},
       {.name = "rows",
        .type = Type::integer,
        .label = "Rows",
        .minimum = 16,
        .maximum = 4096,
        .help = "For a plate that is not square."}},
      grid,
      {{.name = "seed",
        .type = Type::integer,
        .label = "Seed",
        .fallback = "1",
        .minimum = 0,
        .maximum = 2e9,
        .use = Use::basic,
        .help = "The same seed gives the same loads on any machine."},
       {.name = "pattern-seed",
        .type = Type::integer,
        .label = "Seed of the pattern",
        .fallback = "1",
        .minimum = 0,
        .maximum = 2e9,
        .help = "For the fault and fractal patterns."},
       {.name = "periodic",
        .type = Type::flag,
        .label = "Periodic",
        .help = "Make the plate wrap round. By default it is cut from one twice as wide, as real "
                "data are cut from the Earth."}},
      load_parameters(),
      {{.name = "water",
        .type = Type::flag,
        .label = "Flood the depressions",
        .help = "Water fills the ground below zero, and loads the plate."},
       {.name = "water-density",
        .type = Type::number,
        .label = "Water density",
        .unit = "kg/m³",
        .fallback = "1030",
        .minimum = 1,
        .maximum = 1500,
        .help = "For --water."},
       {.name = "parker",
        .type = Type::flag,
        .label = "Parker's series",
        .help = "Give the Moho's gravity by the whole series, and not its first term."}},
      raster_input({.name = "final-topography",
                    .type = Type::raster,
                    .measure = Measure::height,
                    .label = "Final topography",
                    .help = "The relief that the plate is to end with, such as a real one. The "
                            "surface load is whatever leaves it. Add --water if it has seas."},
                   {"unit"}),
      {{.name = "gravity-height",
        .type = Type::number,
        .label = "Height of the gravity",
        .unit = "km",
        .fallback = "0",
        .minimum = 0,
        .maximum = 500,
        .help = "0 is on the surface."},
       input_crs_parameter()},
      uniform_crust_parameters(),
      elastic_parameters(),
      {surface_gravity_parameter()},
  });
}

PlateModel read_plate(const Arguments& arguments, const Feedback& feedback) {
  const std::string thickness = arguments.text("te");
  const std::vector<double> numbers = parse_numbers(thickness, ",/");
  const std::optional<te::Pattern> pattern = pattern_named(thickness);
  te::require(numbers.size() != 2 && numbers.size() <= 3,
              "--te is '{}', but must be one number with a decimal point, or three as Tx,Ty,β",
              thickness);
  const auto model =
      numbers.empty() && !pattern ? open_named_raster("te", thickness, arguments, {}) : nullptr;
  const auto relief =
      arguments.has("final-topography")
          ? open_raster(arguments.raster("final-topography", {"topography", "z"}), feedback)
          : nullptr;
  Sources rasters{model.get(), relief.get()};
  std::erase(rasters, nullptr);

  PlateModel plate{plate_frame(arguments, rasters, feedback)};
  te::PlateRecipe& recipe = plate.recipe;
  recipe = {.shape = plate.frame.shape(),
            .crust = read_uniform_crust(arguments),
            .elasticity = read_elasticity(arguments),
            .loads = read_loads(arguments),
            .seed = static_cast<std::uint64_t>(arguments.integer("seed")),
            .periodic = arguments.flag("periodic"),
            .parker = arguments.flag("parker"),
            .height = arguments.length("gravity-height"),
            .map_scale = map_scale(plate.frame)};
  // A plate that is cut is made at twice its size.
  if (!recipe.periodic)
    require_size(2.0 * recipe.shape.columns, 2.0 * recipe.shape.rows, recipe.shape.dx);
  if (arguments.flag("water")) recipe.water_density = arguments.number("water-density");
  const auto read = [&](const std::string& text) {
    return read_value_or_raster("te", text, kThicknessRange, arguments, plate.frame, feedback);
  };
  if (pattern) {
    plate.pattern = te::make_pattern(*pattern, recipe.shape, arguments.integer("pattern-seed"));
    recipe.thickness = plate.pattern->thickness;
  } else if (numbers.size() == 3) {
    recipe.thickness = read(split(thickness, ",/")[0]);
    recipe.thickness_y = read(split(thickness, ",/")[1]);
    recipe.angle = numbers[2] * te::kDegree;
  } else {
    recipe.thickness = read(thickness);
  }
  if (relief) {
    Raster patch = read_for(*relief, plate.frame, kPixelsPerCell);
    check_no_data(patch.values, *relief, "final-topography");
    const double unit = unit_of(*relief, Quantity::length, arguments.text("final-topography-unit"),
                                1, "final-topography", feedback);
    recipe.final_topography = te::fill_holes(
        te::scaled(sample(std::move(patch), plate.frame, Kernel::anti_aliased), unit));
  }
  return plate;
}

}  // namespace temap
