#include "processing/preparation/synthetic_plate.hpp"

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/grid/holes.hpp"
#include "processing/framework/common_options.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/plausibility.hpp"
#include "processing/preparation/units.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/crs/projection_choice.hpp"
#include "projections/resampling/resample.hpp"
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

void read_loads(OptionReader& in, PlateOptions& options) {
  te::LoadRecipe& loads = options.recipe.loads;
  loads.ratio =
      in.number(kLoadRatio.with("RMS of the internal load over that of the surface load."));
  loads.amplitude = in.number({.name = "load-amplitude",
                               .label = "Height of the surface load",
                               .unit = "m",
                               .fallback = as_text(loads.amplitude),
                               .minimum = 0.001,
                               .maximum = 20000,
                               .help = "RMS, before the plate bends."});
  loads.surface_dimension =
      in.number({.name = "surface-dimension",
                 .label = "Fractal dimension of the surface load",
                 .fallback = as_text(loads.surface_dimension),
                 .minimum = 2,
                 .maximum = 3,
                 .help = "Its power falls as k to the −(8 − 2 × dimension)."});
  loads.internal_dimension = in.number({.name = "internal-dimension",
                                        .label = "Fractal dimension of the internal load",
                                        .fallback = as_text(loads.internal_dimension),
                                        .minimum = 2,
                                        .maximum = 3,
                                        .help = "As for the surface load."});
  loads.matern_range =
      in.optional_length(
            {.name = "matern-range",
             .label = "Matérn range ρ",
             .minimum = 0.01,
             .maximum = 100000,
             .help =
                 "Give the loads the Matérn spectrum that whittle fits, and not a fractal one."})
          .value;
  const Option<double> smoothness =
      in.number({.name = "matern-smoothness",
                 .label = "Matérn smoothness ν",
                 .fallback = as_text(loads.matern_smoothness),
                 .minimum = 0.05,
                 .maximum = 5,
                 .help = "At short wavelengths, power falls as k to the −(2ν + 2)."});
  te::require(loads.matern_range || !smoothness.is_changed,
              "--matern-smoothness needs --matern-range");
  loads.matern_smoothness = smoothness;
  loads.correlation = in.number({.name = "load-correlation",
                                 .label = "Load correlation R",
                                 .fallback = as_text(loads.correlation),
                                 .minimum = -1,
                                 .maximum = 1,
                                 .help = "Between the two initial loads."});
  loads.exact_variance =
      in.flag({.name = "exact-variance",
               .label = "Exact load variances",
               .help = "Scale each load to its RMS exactly, as the papers do. A few long waves set "
                       "that scale, so f at shorter wavelengths then varies from plate to plate."});
  loads.unexpressed_ratio =
      in.number(kUnexpressedRatio.with("RMS of a further internal load that leaves no topography, "
                                       "over that of the surface load. It acts as gravity noise."));
  loads.unexpressed_cutoff =
      in.optional_length({.name = "unexpressed-cutoff",
                          .label = "Longest unexpressed wavelength",
                          .minimum = 1,
                          .help = "Longer wavelengths are then taken out of the unexpressed load. "
                                  "By default none are."})
          .value.value_or(loads.unexpressed_cutoff);
  options.correlation = in.raster({.name = "correlation-map",
                                   .type = Type::raster,
                                   .label = "Map of the load correlation",
                                   .help = "In place of --load-correlation."});
  options.unexpressed_ratio = in.raster({.name = "unexpressed-map",
                                         .type = Type::raster,
                                         .label = "Map of the unexpressed load",
                                         .help = "In place of --unexpressed-ratio."});
  options.surface_strength = in.raster({.name = "surface-map",
                                        .type = Type::raster,
                                        .label = "Map of the surface load's strength",
                                        .help = "It multiplies that load alone."});
  loads.shallow_share = in.number(
      {.name = "shallow-share",
       .label = "Shallow share of the buried loads",
       .fallback = "0",
       .minimum = 0,
       .maximum = 1,
       .help = "This share of their power lies 2 km down, and is unrelated to the surface load."});
  loads.unevenness = in.number({.name = "uneven-loads",
                                .label = "Unevenness of the loads",
                                .fallback = "0",
                                .minimum = 0,
                                .maximum = 2,
                                .help = "The standard deviation of the logarithm of each load's "
                                        "strength, which changes over some 700 km."});
  loads.mantle_flow = in.number(
      {.name = "mantle-flow",
       .label = "Topography from mantle flow",
       .unit = "m",
       .fallback = "0",
       .minimum = 0,
       .maximum = 5000,
       .help = "RMS, at wavelengths over about 1000 km. Its free-air admittance is 45 mGal/km."});
  loads.basin_density =
      in.optional_number({.name = "basin-density",
                          .label = "Fill basins with sediment of",
                          .unit = "kg/m³",
                          .minimum = 1000,
                          .maximum = 3000,
                          .help = "It fills the ground up to its mean over some 600 km. The "
                                  "Bouguer gravity is not corrected for it."})
          .value;
}

Frame plate_frame(const PlateOptions& options, const Sources& rasters, const Feedback& feedback) {
  if (!rasters.empty()) {
    te::require(!options.size.is_changed && !options.rows,
                "a plate made from a raster takes its size from that: give --region and --spacing "
                "in place of --size");
    return analysis_frame(options.grid, rasters, feedback);
  }
  te::require(!options.grid.region.has_value() && !options.grid.projection.is_changed,
              "--region and --projection need a raster of Te or of the final topography: otherwise "
              "give --size");
  const int columns = options.size, rows = options.rows.value_or(columns);
  const double spacing = options.grid.spacing.value_or(options.recipe.shape.dx);
  return {Crs::cartesian(), {0, spacing, 0, 0, 0, spacing}, columns, rows};
}

PlateModel shell_model(const PlateOptions& options, const KnownBody& body,
                       const Feedback& feedback) {
  te::require(
      !options.size.is_changed && !options.rows && !options.grid.spacing &&
          !options.grid.region.has_value() && !options.grid.projection.is_changed,
      "a shell covers its whole body: give --degree in place of a size, a spacing or a region");
  te::require(parse_number(options.thickness.text) && !options.correlation.has_value() &&
                  !options.unexpressed_ratio.has_value() && !options.surface_strength.has_value() &&
                  !options.final_topography.has_value(),
              "a synthetic shell is uniform: --te must be one number, and it takes no maps");
  PlateModel model{global_frame(body.crs(), te::rows_for_degree(options.degree)), options.recipe};
  te::PlateRecipe& recipe = model.recipe;
  recipe.radius = body.radius;
  recipe.shape = te::global_shape(model.frame.rows, body.radius);
  recipe.crust = uniform_crust(options.crust, body.crust());
  recipe.thickness = read_value_or_raster(options.thickness, options.thickness.text,
                                          kThicknessRange, {}, feedback);
  if (recipe.elasticity.surface_gravity == te::Elasticity().surface_gravity)
    recipe.elasticity.surface_gravity = body.gm / te::square(body.radius);
  return model;
}

}  // namespace

PlateOptions read_plate(OptionReader& in) {
  PlateOptions options;
  te::PlateRecipe& recipe = options.recipe;
  options.thickness =
      in.raster({.name = "te",
                 .type = Type::value_or_raster,
                 .measure = Measure::thickness,
                 .label = "Te",
                 .unit = "km",
                 .fallback = "40",
                 .use = Use::basic,
                 .help = "A number; Tx,Ty,β for an orthotropic plate, with β in degrees "
                         "anticlockwise from east to its x axis; a raster; or a pattern: ellipse, "
                         "edge-ellipse, chirp, fault or fractal.",
                 .is_list = true});
  options.body = find_body(in.one_of({.name = "body",
                                      .label = "Body",
                                      .help = "Make a uniform shell of this body, with its gravity "
                                              "and crust, in place of a flat plate."},
                                     body_words("none"))
                               .first.text);
  options.degree = in.integer({.name = "degree",
                               .label = "Highest degree",
                               .fallback = "120",
                               .minimum = 12,
                               .maximum = 720,
                               .help = "Of a shell. It is rounded up to suit the grid."});
  options.size = in.integer({.name = "size",
                             .label = "Nodes along a side",
                             .fallback = as_text(recipe.shape.columns),
                             .minimum = 16,
                             .maximum = 4096,
                             .use = Use::basic,
                             .help = "Of a plate that is not made from a raster."});
  options.rows = in.optional_integer({.name = "rows",
                                      .label = "Rows",
                                      .minimum = 16,
                                      .maximum = 4096,
                                      .help = "For a plate that is not square."});
  options.grid = read_grid(
      in, kRegion.with(kRegion.help, Use::advanced),
      kSpacing.with(
          "By default 20 km, or about the cell size of a raster that the plate is made from."));
  recipe.seed = static_cast<std::uint64_t>(
      in.integer({.name = "seed",
                  .label = "Seed",
                  .fallback = "1",
                  .minimum = 0,
                  .maximum = 2e9,
                  .use = Use::basic,
                  .help = "The same seed gives the same loads on any machine."})
          .value);
  options.pattern_seed = in.integer({.name = "pattern-seed",
                                     .label = "Seed of the pattern",
                                     .fallback = "1",
                                     .minimum = 0,
                                     .maximum = 2e9,
                                     .help = "For the fault and fractal patterns."});
  recipe.periodic = in.flag({.name = "periodic",
                             .label = "Periodic",
                             .help = "Make the plate wrap round. By default it is cut from one "
                                     "twice as wide, as real data are cut from the Earth."});
  read_loads(in, options);
  const bool is_flooded =
      in.flag({.name = "water",
               .label = "Flood the depressions",
               .help = "Water fills the ground below zero, and loads the plate."});
  const double water_density = in.number(kWaterDensity.with("For --water."));
  if (is_flooded) recipe.water_density = water_density;
  recipe.parker =
      in.flag({.name = "parker",
               .label = "Parker's series",
               .help = "Give the Moho's gravity by the whole series, and not its first term."});
  options.final_topography =
      in.raster({.name = "final-topography",
                 .type = Type::raster,
                 .measure = Measure::height,
                 .label = "Final topography",
                 .help = "The relief that the plate is to end with, such as a real one. The "
                         "surface load is whatever leaves it. Add --water if it has seas."},
                {"unit"});
  recipe.height = in.length(kLevelHeight.with("0 is on the surface."));
  recipe.density_error =
      in.number({.name = "density-error",
                 .label = "Error of the observer's density",
                 .unit = "kg/m³",
                 .fallback = "0",
                 .minimum = -500,
                 .maximum = 300,
                 .help = "The Bouguer correction, and the estimates of a recovery test, take the "
                         "top layer to be this much denser than it is."});
  in.text(kInputCrs);
  options.crust = read_uniform_crust(in);
  recipe.elasticity = read_plate_constants(in);
  return options;
}

PlateModel make_plate_model(const PlateOptions& options, const Feedback& feedback) {
  if (options.body != nullptr) return shell_model(options, *options.body, feedback);
  te::require(!options.degree.is_changed, "--degree is for a shell: give --body too");
  const std::string& thickness = options.thickness.text;
  const std::vector<double> numbers = parse_numbers(thickness, ",/");
  const std::optional<te::Pattern> pattern = pattern_named(thickness);
  te::require(numbers.size() != 2 && numbers.size() <= 3,
              "--te is '{}', but must be one number with a decimal point, or three as Tx,Ty,β",
              thickness);
  const auto model =
      numbers.empty() && !pattern ? open_named_raster(options.thickness, thickness, {}) : nullptr;
  const auto relief =
      options.final_topography.has_value()
          ? open_raster(options.final_topography.request({"topography", "z"}), feedback)
          : nullptr;
  Sources rasters{model.get(), relief.get()};
  std::erase(rasters, nullptr);

  PlateModel plate{plate_frame(options, rasters, feedback), options.recipe};
  te::PlateRecipe& recipe = plate.recipe;
  recipe.shape = plate.frame.shape();
  recipe.crust = uniform_crust(options.crust);
  recipe.map_scale = map_scale(plate.frame);
  // A plate that is cut is made at twice its size.
  if (!recipe.periodic)
    require_size(2.0 * recipe.shape.columns, 2.0 * recipe.shape.rows, recipe.shape.dx);

  const auto read = [&](const std::string& text) {
    return read_value_or_raster(options.thickness, text, kThicknessRange, plate.frame, feedback);
  };
  const auto map_of = [&](const RasterInput& input,
                          const ValueRange& range) -> std::optional<te::Grid> {
    if (!input.has_value()) return std::nullopt;
    return read_raster(input, input.text, range, plate.frame, feedback);
  };
  recipe.loads.correlation_map = map_of(options.correlation, {"", 1, -1, 1});
  recipe.loads.surface_map = map_of(options.surface_strength, {"", 1, 0, 100});
  recipe.loads.unexpressed_map = map_of(
      options.unexpressed_ratio, {"", 1, kUnexpressedRatio.minimum, kUnexpressedRatio.maximum});
  if (pattern) {
    plate.pattern = te::make_pattern(*pattern, recipe.shape, options.pattern_seed);
    recipe.thickness = plate.pattern->thickness;
  } else if (numbers.size() == 3) {
    recipe.thickness = read(split(thickness, ",/")[0]);
    recipe.thickness_y = read(split(thickness, ",/")[1]);
    recipe.angle = numbers[2] * te::kDegree;
  } else {
    recipe.thickness = read(thickness);
  }
  if (relief) {
    Raster part = read_for(*relief, plate.frame, kPixelsPerCell);
    check_no_data(part.values, *relief, "final-topography");
    const double unit = unit_of(*relief, Quantity::length, options.final_topography.unit, 1,
                                "final-topography", feedback);
    recipe.final_topography = te::fill_holes(
        te::scaled(sample(std::move(part), plate.frame, Kernel::anti_aliased), unit));
  }
  return plate;
}

}  // namespace temap
