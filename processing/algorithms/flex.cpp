#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "libte/loading/loading.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/framework/common_options.hpp"
#include "processing/framework/memory.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/preparation/layer.hpp"
#include "processing/preparation/plate_input.hpp"
#include "processing/results/raster_result.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/text.hpp"

namespace temap::flex_algorithm {
namespace {

enum class Infill { air, water, sediment };

struct Options {
  OptionReader& in;
  RasterInput thickness = in.raster({.name = "te",
                                     .type = Type::value_or_raster,
                                     .measure = Measure::thickness,
                                     .label = "Te",
                                     .unit = "km",
                                     .use = Use::required,
                                     .help = "A number, a result of Temap, or any raster of Te."},
                                    {"band", "unit"});
  RasterInput load =
      in.raster({.name = "load",
                 .type = Type::raster,
                 .measure = Measure::thickness,
                 .label = "Load",
                 .unit = "m",
                 .use = Use::required,
                 .help = "Its thickness, negative for what is taken away. No data means no load. "
                         "To take away a load that the file gives as positive, reverse its sign."},
                {"band", "unit", "sign"});
  // As a number, QGIS would show it with a value that the user never chose.
  RasterInput density =
      in.input({.name = "load-density",
                .label = "Density of the load",
                .unit = "kg/m³",
                .use = Use::required,
                .help = "Such as 917 for ice, 2400 for sediment or 2800 for a volcano."});
  Option<Infill> infill = in.choice<Infill>(
      {.name = "infill",
       .label = "Infill",
       .use = Use::basic,
       .help = "What flows in as the plate sinks. water fills only below sea level. sediment fills "
               "all that sinks, and is eroded from all that rises."},
      {{"air", Infill::air}, {"water", Infill::water}, {"sediment", Infill::sediment}});
  std::optional<double> sediment_density =
      in.optional_number({.name = "infill-density",
                          .label = "Density of that sediment",
                          .unit = "kg/m³",

                          .minimum = 1000,
                          .maximum = 4000,
                          .help = "For --infill sediment. By default 2400."})
          .value;
  RasterInput ground = in.raster(
      {.name = "topography",
       .type = Type::value_or_raster,
       .measure = Measure::height,
       .label = "Ground before the load",
       .unit = "m",
       .use = Use::basic,
       .help =
           "For water or sediment: the height of the land, of its ice or of the sea floor, as a "
           "number or a "
           "raster. The sea covers all of it that is below zero. For water it is 0 by default."},
      {"band", "unit", "sign"});
  Option<double> water_density = in.number(kWaterDensity.with("Of the sea."));
  GridOptions grid =
      read_grid(in,
                kRegion.with("In degrees, or on a Cartesian grid in its own coordinates. By "
                             "default, the load's. A load beyond it still counts."),
                kSpacing.with("Of the result. By default, about the load's cell size."));
  CrustOptions crust = read_uniform_crust(in.without({"load-depth"}),
                                          "Below sea level. It changes only the gravity.");
  te::Elasticity elasticity = read_plate_constants(in);
  double height = in.length(kLevelHeight.with("Above sea level."));
  Given input_crs = in.text(kInputCrs);
  Given output_crs = read_output_crs(in);
  MemoryLimit memory = read_memory(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Flexure");
};

/// The nodes of a frame, and those beyond it at which there may be a load within `reach` metres.
te::NodeBox loaded_box(const Frame& frame, const Frame& load, double reach) {
  std::vector<Point> points = Region{0, 1.0 * load.columns, 0, 1.0 * load.rows}.sample_points();
  for (Point& point : points) point = load.to_map(point);
  Transformation(load.crs, frame.crs).apply(points);
  for (Point& point : points) point = frame.to_pixel(point);
  const Region own = Region::holding(points);
  const auto beyond = [&](double nodes, double spacing) {
    return static_cast<int>(std::ceil(std::clamp(nodes - 1e-3, 0.0, reach / spacing)));
  };
  const te::GridShape shape = frame.shape();
  const int west = beyond(-own.west, shape.dx), south = beyond(-own.south, shape.dy);
  return {-west, -south, west + frame.columns + beyond(own.east - frame.columns, shape.dx),
          south + frame.rows + beyond(own.north - frame.rows, shape.dy)};
}

te::Field ground_on(const Frame& frame, const RasterInput& input, const Feedback& feedback) {
  te::Field ground =
      read_value_or_raster(input, input.text, {"m", 1, -25000, 25000}, frame, feedback);
  const te::Summary range = te::summarise(ground);
  if (const double size = std::max(range.maximum, -range.minimum);
      size > 0 && size < 12 && input.unit.empty())
    feedback.warn(fmt::format(
        "--topography is nowhere more than {:.2g} m from sea level. Is it in km?", size));
  return ground;
}

/// All but its fields.
te::LoadedPlate plate_of(const Options& options, const PlateInput& given, const Crs& lonlat,
                         const Feedback& feedback) {
  for (const RasterInput* input : {&options.thickness, &options.ground})
    te::require(
        !parse_number(input->text) || (input->unit.empty() && input->sign == RasterRequest::Sign{}),
        "--{0}-unit and --{0}-sign are for a raster: give the number in {1}", input->name,
        input == &options.ground ? "m, negative below sea level" : "km");
  const bool has_sea = options.infill == Infill::water || options.ground.has_value();
  te::require(options.infill != Infill::air || !has_sea,
              "--topography says where the sea is, and air has none: add --infill water");
  te::require(has_sea || !options.water_density.is_changed, "--water-density needs --infill water");
  te::require(options.infill == Infill::sediment || !options.sediment_density,
              "--infill-density needs --infill sediment");
  te::LoadedPlate plate{.thickness_cell = given.cell(),
                        .elasticity = given.elasticity(options.elasticity, feedback),
                        .crust = uniform_crust(options.crust),
                        .water_density = options.water_density};
  if (options.infill == Infill::sediment)
    plate.sediment_density = options.sediment_density.value_or(2400);
  if (has_sea) plate.ground = 0.0;
  if (options.infill == Infill::water && !options.ground.has_value())
    feedback.note("No --topography is given, so the ground starts at sea level.");
  if (lonlat.is_on_another_body()) {
    te::require(
        plate.elasticity.surface_gravity != te::Elasticity().surface_gravity,
        "the load is on a body of radius {:.0f} km, not on the Earth: give its --surface-gravity",
        lonlat.equatorial_radius() / te::kKm);
    feedback.warn(
        "The plate is flat, so it lacks a small body's membrane support, and sinks too far under a "
        "wide load.");
  }
  return plate;
}

void require_room(const MemoryLimit& memory, const te::LoadedPlate& plate, const Frame& work) {
  // Measured peaks, with room to spare.
  const double solved = 260.0 * static_cast<double>(te::solved_shape(plate, work.shape()).size()) /
                        static_cast<double>(work.shape().size());
  require_memory(memory, work, [&](const Frame& tried) {
    return estimate_bytes(tried, 0, {}) + solved * static_cast<double>(tried.shape().size());
  });
}

Report run(const Options& options, const Feedback& feedback) {
  const double density = read_value_or_raster(options.density, options.density.text,
                                              {"kg/m³", 1, 100, 6000}, {}, feedback)[0];
  Layer load = open_layer(options.load, {"load", "thickness"}, feedback);
  read_unit(load, Quantity::length, options.load, feedback);
  const Crs final_crs = output_crs(options.output_crs, load.source->frame.crs);
  const PlateInput given(options.thickness, feedback);
  te::LoadedPlate plate = plate_of(options, given, load.source->frame.crs.lonlat(), feedback);
  if (const auto& bands = load.source->bands;
      !options.ground.has_value() && std::count(bands.begin(), bands.end(), "bed") > 0)
    feedback.warn(
        "Ice that floats is taken as a load too. To leave it out, give --infill water, and this "
        "file as --topography.");
  const Frame frame = analysis_frame(options.grid, {load.source.get()}, feedback);
  plate.map_scale = distortion(frame).greatest_scale;
  const te::NodeBox box =
      options.grid.region.has_value()
          ? loaded_box(frame, load.source->frame, te::bending_reach(plate, given.thickest()))
          : te::NodeBox{0, 0, frame.columns, frame.rows};
  const Frame work = frame.part(box);
  require_memory(options.memory, work,
                 [](const Frame& tried) { return estimate_bytes(tried, 0, {}); });
  te::require(distortion(work).is_conformal(),
              "the plate bends beyond where '{}' is conformal: choose another --projection, or a "
              "smaller region",
              work.crs.name());
  plate.map_scale = map_scale(work);
  const te::SurfaceLoad pile{load_thickness(load, options.load, work, feedback.part(0, 0.05)),
                             density};
  if (options.ground.has_value()) plate.ground = ground_on(work, options.ground, feedback);

  RasterFile file{frame};
  const auto add = [&](const std::string& name, const char* unit, const te::Grid& values,
                       double size = 1) {
    file.bands.push_back(make_band(
        name, unit, te::crop(values, {-box.column, -box.row, frame.columns, frame.rows}), size));
  };
  const auto plates = given.on(work, feedback.part(0.05, 0.05));
  for (int n = 0; n < std::ssize(plates); ++n) {
    plate.thickness = plates[n].second;
    require_room(options.memory, plate, work);
    te::Flexure found;
    try {
      found = te::bend_under(
          plate, pile, options.height,
          feedback.progress.part(0.05, 0.95).step(n, static_cast<int>(plates.size())));
    } catch (const te::InputError& error) {
      if (n == 0) throw;
      feedback.warn(
          fmt::format("There is no deflection for {}, since {}.", plates[n].first, error.what()));
      continue;
    }
    add(n == 0 ? "deflection" : "deflection_" + plates[n].first, "m", found.deflection);
    if (n > 0) continue;
    add("gravity_change", "mGal", found.gravity, te::kMilligal);
    add("bending_stress", "MPa", found.stress, 1e6);
    add("rigidity", "N m",
        te::combine([&](double, double own) { return plate.elasticity.rigidity(own); },
                    found.stress, plate.thickness));
  }
  const te::Summary bend = te::summarise(te::Grid(file.bands[0].values)),
                    stress = te::summarise(te::Grid(file.bands[2].values));
  write_result(options.output,
               reprojected(std::move(file), final_crs, feedback.progress.part(0.95, 0.97)),
               feedback.progress.part(0.97, 1));
  return describe_frame(frame) +
         Report{{"least_deflection_m", bend.minimum},
                {"greatest_deflection_m", bend.maximum},
                {"greatest_stress_mpa", std::max(stress.maximum, -stress.minimum)}};
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "flex",
       .title = "Bend a plate under a load",
       .group = kUseGroup,
       .help =
           "Bends a plate of any Te under ice, sediment or a volcano, or lets it rise where a load "
           "is taken away. It gives the final balance, not the way there.\n\n"
           "The band deflection is in m, and positive upwards. The others are the change in "
           "gravity, the bending stress at the top of the plate, and the rigidity. If the Te map "
           "has limits, the deflections for those follow.",
       .tags = "flexure, deflection, rebound, isostasy, ice, erosion, gFlex"},
      run);
}

}  // namespace temap::flex_algorithm
