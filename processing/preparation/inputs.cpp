#include "processing/preparation/inputs.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/preparation/ice.hpp"
#include "processing/preparation/plausibility.hpp"
#include "processing/preparation/sediments.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// The user's value, or else the file's. Where both are given and differ, the user is told.
std::optional<std::string> declared_or_stated(const Arguments& arguments, const std::string& name,
                                              const RasterSource& source, const char* key,
                                              const Feedback& feedback) {
  std::optional<std::string> own = source.states(key);
  const std::string declared = arguments.text(name);
  if (declared.empty() || declared == "auto") {
    if (own) feedback.note(fmt::format("Taking --{} {} from '{}'.", name, *own, source.path));
    return own;
  }
  const bool same_number = own && std::abs(parse_number(*own).value_or(te::kNaN) -
                                           parse_number(declared).value_or(te::kNaN)) < 1e-3;
  if (own && *own != declared && !same_number)
    feedback.warn(fmt::format("--{} is {}, but '{}' says {}.", name, declared, source.path, *own));
  return declared;
}

std::vector<std::string> likely_gravity_bands(const std::string& kind) {
  if (kind == "free-air")
    return {"free_air", "faa", "freeair", "free_air_anomaly", "gravity_disturbance",
            "gravity",  "z"};
  if (kind == "geoid") return {"geoid", "geoid_height_above_reference_ellipsoid", "z"};
  if (kind == "observed") return {"gravity", "z"};
  return {"bouguer", "bouguer_anomaly", "gravity", "z"};
}

Functional read_functional(const Arguments& arguments, const Inputs& inputs,
                           const Feedback& feedback) {
  const RasterSource& source = *inputs.gravity.source;
  const bool is_geoid = inputs.gravity_kind == GravityKind::geoid;
  if (arguments.text("gravity-functional") == "none") return Functional::none;
  const std::string name =
      declared_or_stated(arguments, "gravity-functional", source, stated::kFunctional, feedback)
          .value_or("");
  if (name.empty()) {
    const Crs lonlat = inputs.lonlat();
    if (!is_geoid || (lonlat.is_on_a_globe() && !lonlat.is_on_earth())) return Functional::none;
    feedback.note(fmt::format(
        "'{}' is taken as a true geoid, so its topographic term is put back on land. For a height "
        "anomaly or a quasigeoid, give --gravity-functional.",
        source.path));
    return Functional::geoid;
  }
  static const std::map<std::string, Functional> known{
      {"geoid", Functional::geoid},
      {"height-anomaly", Functional::height_anomaly},
      {"height-anomaly-ell", Functional::none},
      {"simple-bouguer", Functional::simple_bouguer}};
  const bool is_simple = name == "simple-bouguer";
  te::require(is_simple ? inputs.gravity_kind == GravityKind::bouguer : is_geoid,
              "'{}' holds a {}, which needs --gravity-kind {}", source.path, name,
              is_simple ? "bouguer" : "geoid");
  te::require(!is_simple || !inputs.topography_is_equivalent,
              "a simple Bouguer anomaly is completed with the true relief: give the elevation, or "
              "--gravity-functional none");
  return known.at(name);
}

/// The shape of another body is often published as distances from its centre.
void heights_from_radii(Layer& topography, const Feedback& feedback) {
  const Frame& frame = topography.source->frame;
  if (!frame.crs.is_on_a_globe() || frame.crs.is_on_earth() || frame.crs.flattening() > 0) return;
  const double radius = frame.crs.equatorial_radius();
  const te::Summary row =
      te::summarise(topography.source->read({0, frame.rows / 2, frame.columns, 1}));
  if (!(row.minimum * topography.unit > 0.9 * radius &&
        row.maximum * topography.unit < 1.1 * radius))
    return;
  feedback.note(fmt::format(
      "'{}' holds radii, so heights are taken above its sphere of {:.7g} km. They include any "
      "flattening of the body.",
      topography.source->path, radius / te::kKm));
  topography.source = rescaled(topography.source, 1, -radius / topography.unit);
}

/// Refuses a file that says that it holds something else.
void require_gravity(const RasterSource& source) {
  const std::string name = source.states(stated::kFunctional).value_or("geoid");
  te::require(name == "geoid" || name == "simple-bouguer" || name.starts_with("height-anomaly"),
              "'{}' holds ICGEM's {}, which is no kind of gravity that a plate is fitted to: "
              "compute gravity_disturbance or gravity_earth instead",
              source.path, name);
}

void open_gravity(const Arguments& arguments, Inputs& inputs, const Feedback& feedback) {
  inputs.gravity = open_layer(arguments, "gravity",
                              likely_gravity_bands(arguments.text("gravity-kind")), feedback);
  const RasterSource& source = *inputs.gravity.source;
  require_gravity(source);
  require_two_grids(inputs);
  static const std::map<std::string, GravityKind> kinds{{"bouguer", GravityKind::bouguer},
                                                        {"free-air", GravityKind::free_air},
                                                        {"observed", GravityKind::observed},
                                                        {"geoid", GravityKind::geoid}};
  const auto kind = kinds.find(
      declared_or_stated(arguments, "gravity-kind", source, stated::kGravityKind, feedback)
          .value_or(""));
  te::require(kind != kinds.end(),
              "--gravity-kind is required, since '{}' does not say what it holds: choose bouguer, "
              "free-air, observed or geoid",
              source.path);
  inputs.gravity_kind = kind->second;
  te::require(
      inputs.model() != nullptr || !arguments.has("max-degree"),
      "--max-degree is for a .gfc file of coefficients, but '{}' is a grid: give --min-wavelength",
      source.path);
  // Whatever the user calls the model, it is evaluated as a disturbance.
  te::require(
      inputs.model() == nullptr || inputs.gravity_kind != GravityKind::bouguer,
      "'{}' is a model of the whole field, not of Bouguer gravity: leave --gravity-kind out",
      source.path);
  if (inputs.model() != nullptr) inputs.gravity_kind = GravityKind::free_air;
  inputs.functional = read_functional(arguments, inputs, feedback);
  read_unit(inputs.gravity,
            inputs.gravity_kind == GravityKind::geoid ? Quantity::length : Quantity::acceleration,
            arguments, "gravity", feedback);
  te::require(inputs.gravity_kind != GravityKind::observed || source.frame.crs.is_on_earth(),
              "--gravity-kind observed needs latitudes on the Earth, to remove normal gravity: for "
              "'{}', remove it first and choose free-air",
              source.path);

  const std::string height =
      declared_or_stated(arguments, "gravity-height", source, stated::kGravityHeight, feedback)
          .value_or("surface");
  if (height != "surface") {
    const double level = parse_number(height).value_or(te::kNaN);
    te::require(level >= 0 && level <= 500,
                "--gravity-height is '{}', but must be surface, or a height of 0 to 500 km",
                height);
    inputs.height = level * te::kKm;
  }
  if (const auto density = declared_or_stated(arguments, "reduction-density", source,
                                              stated::kReductionDensity, feedback)) {
    inputs.densities.rock = parse_number(*density).value_or(te::kNaN);
    te::require(inputs.densities.rock > inputs.densities.water,
                "the reduction density, {} kg/m³, must exceed that of water", *density);
  }

  inputs.geoid =
      open_layer(arguments, "geoid", {"geoid", "geoid_height_above_reference_ellipsoid"}, feedback);
  read_unit(inputs.geoid, Quantity::length, arguments, "geoid", feedback);
  const bool on_a_level = inputs.gravity_kind == GravityKind::observed && inputs.height;
  if (inputs.geoid && (on_a_level || inputs.gravity_kind == GravityKind::geoid ||
                       source.states(stated::kDisturbance))) {
    feedback.note("--geoid is not used: this gravity gives a disturbance without it.");
    inputs.geoid = {};
  } else if (!inputs.geoid && inputs.gravity_kind == GravityKind::observed && !on_a_level) {
    feedback.note(
        "Without --geoid, heights are taken as ellipsoidal, so the result is an anomaly and not a "
        "disturbance.");
  }
}

}  // namespace

Parameter input_crs_parameter() {
  return {.name = "input-crs",
          .label = "CRS of inputs that have none",
          .help =
              "For any input that names no CRS: a code such as EPSG:4326, or m or km for a plain "
              "Cartesian grid."};
}

Parameter min_wavelength_parameter() {
  return {
      .name = "min-wavelength",
      .type = Type::number,
      .label = "Shortest wavelength",
      .unit = "km",
      .minimum = 0,
      .maximum = 20000,
      .use = Use::basic,
      .help =
          "The shortest wavelength that both inputs really hold: 40,000 km over the degree, for a "
          "spherical harmonic model. By default, what the files state, or twice their cell size. "
          "An estimate raises it wherever it finds that the gravity holds less."};
}

Parameter max_degree_parameter() {
  return {.name = "max-degree",
          .type = Type::integer,
          .label = "Highest degree",
          .minimum = 8,
          .maximum = kHighestDegree,
          .help = "For gravity from an ICGEM .gfc file. By default, the model's own."};
}

Parameter surface_gravity_parameter() {
  return {.name = "surface-gravity",
          .type = Type::number,
          .label = "Surface gravity",
          .unit = "m/s²",
          .fallback = "9.79",
          .minimum = 0.01,
          .maximum = 100,
          .help = "Change it for another planet."};
}

Parameters topography_parameters() {
  return concatenate({
      raster_input(
          {.name = "topography",
           .type = Type::raster,
           .measure = Measure::height,
           .label = "Topography",
           .use = Use::required,
           .help = "Heights of the land, or of the ice on it, and of the sea floor, in any CRS."},
          {"band", "unit", "sign"}),
      {
          {.name = "topography-kind",
           .type = Type::choice,
           .label = "Kind of topography",
           .fallback = "auto",
           .choices = {"auto", "elevation", "equivalent"},
           .help =
               "With elevation, ground below zero is under water. Equivalent topography is used "
               "as it is. auto is elevation, unless Temap wrote the file as equivalent."},
      },
      ice_parameters(),
      sediment_parameters(),
      raster_input(
          {.name = "land-mask",
           .type = Type::raster,
           .measure = Measure::share,
           .label = "Land mask",
           .help = "1 on land and 0 at sea, so that dry land below sea level is not flooded."}),
      {{.name = "water-density",
        .type = Type::number,
        .label = "Water density",
        .unit = "kg/m³",
        .fallback = "1030",
        .minimum = 0,
        .maximum = 1500,
        .help = "Of the sea. On another planet there is none, unless this is changed."},
       {.name = "ice-density",
        .type = Type::number,
        .label = "Ice density",
        .unit = "kg/m³",
        .fallback = "900",
        .minimum = 300,
        .maximum = 2000,
        .help = "Of the ice that --ice or CRUST1.0 gives."},
       input_crs_parameter()},
  });
}

Parameters reduction_parameters() {
  return concatenate(
      {raster_input({.name = "geoid",
                     .type = Type::raster,
                     .measure = Measure::height,
                     .label = "Geoid",
                     .help = "Geoid heights, to turn a gravity anomaly, or gravity observed at "
                             "heights above sea "
                             "level, into a disturbance. Leave it out if the gravity is a "
                             "disturbance already."}),
       {{.name = "reduction-density",
         .type = Type::number,
         .label = "Bouguer reduction density",
         .unit = "kg/m³",
         .minimum = 900,
         .maximum = 4000,
         .help =
             "Of the rock in the Bouguer correction. By default 2670, or what a file of Temap's "
             "own states."}}});
}

Parameters gravity_parameters(Use use) {
  return concatenate({
      raster_input({.name = "gravity",
                    .type = Type::raster,
                    .measure = Measure::gravity,
                    .label = "Gravity",
                    .use = use,
                    .help = "A gravity or geoid grid, on its own cells and in its own CRS; or an "
                            "ICGEM .gfc file."},
                   {"band", "unit"}),
      {
          {.name = "gravity-kind",
           .type = Type::choice,
           .label = "Kind of gravity",
           .fallback = "auto",
           .choices = {"auto", "bouguer", "free-air", "observed", "geoid"},
           .use = Use::basic,
           .help = "What the file holds. observed still includes normal gravity. You must choose, "
                   "unless the file says, as ICGEM's and Temap's own do: auto never guesses."},
          {.name = "gravity-height",
           .label = "Height of the gravity",
           .unit = "km, or surface",
           .fallback = "auto",
           .use = Use::basic,
           .help = "surface is on the ground, and at sea level offshore. A number is a level in "
                   "km, above "
                   "the ellipsoid for observed gravity. auto is what the file states, or else "
                   "surface."},
          {.name = "gravity-functional",
           .type = Type::choice,
           .label = "Definition of the geoid or anomaly",
           .fallback = "auto",
           .choices = {"auto", "geoid", "height-anomaly", "height-anomaly-ell", "simple-bouguer",
                       "none"},
           .help =
               "A geoid lies inside the rock, a height-anomaly (a quasigeoid) is on the ground, "
               "and "
               "height-anomaly-ell is harmonic down to the ellipsoid. simple-bouguer has a slab "
               "correction alone, and is completed. none converts nothing. auto is what the file "
               "states, or else geoid for a geoid.",
           .formerly = "none"},
      },
      reduction_parameters(),
      {min_wavelength_parameter(), max_degree_parameter(), surface_gravity_parameter()},
  });
}

Inputs open_inputs(const Arguments& arguments, const Feedback& feedback) {
  Inputs inputs;
  inputs.densities.water = arguments.number("water-density");
  inputs.densities.ice = arguments.number("ice-density");
  inputs.surface_gravity = arguments.number("surface-gravity");
  inputs.topography = open_layer(arguments, "topography", kTopographyBands, feedback);
  read_unit(inputs.topography, Quantity::length, arguments, "topography", feedback);
  heights_from_radii(inputs.topography, feedback);
  inputs.topography_is_equivalent =
      declared_or_stated(arguments, "topography-kind", *inputs.topography.source,
                         stated::kTopographyKind, feedback) == "equivalent";
  open_ice(arguments, inputs, feedback);
  open_sediments(arguments, inputs, feedback);
  inputs.land = open_layer(arguments, "land-mask", {"mask"}, feedback);
  te::require(
      !inputs.topography_is_equivalent || (!inputs.ice && !inputs.land && !inputs.sediments),
      "equivalent topography is used as it is, so --ice, --sediments and --land-mask would have no "
      "effect: give the elevation instead");
  if (arguments.has("gravity")) open_gravity(arguments, inputs, feedback);

  if (arguments.has("min-wavelength")) inputs.min_wavelength = arguments.length("min-wavelength");
  for (const Layer* layer : {&inputs.topography, &inputs.gravity}) {
    const double own =
        *layer
            ? parse_number(layer->source->states(stated::kMinWavelength).value_or("")).value_or(0) *
                  te::kKm
            : 0;
    if (own <= inputs.min_wavelength) continue;
    feedback.note(fmt::format("'{}' holds no wavelength under {:.4g} km.", layer->source->path,
                              own / te::kKm));
    inputs.min_wavelength = own;
  }

  const Crs lonlat = inputs.lonlat();
  if (lonlat.is_on_a_globe() && !lonlat.is_on_earth()) {
    te::require(
        arguments.is_changed("surface-gravity"),
        "'{}' is on a body of radius {:.0f} km, not on the Earth: give its --surface-gravity",
        inputs.topography.source->path, lonlat.equatorial_radius() / te::kKm);
    feedback.note(fmt::format(
        "On a body of radius {:.0f} km: the plate is flat, so it has no membrane support, and Te "
        "reads too high where that matters, at the longest wavelengths.",
        lonlat.equatorial_radius() / te::kKm));
    if (!arguments.is_changed("water-density")) {
      feedback.note("Away from the Earth, ground below zero is dry.");
      inputs.topography_is_dry = true;
    }
  }
  return inputs;
}

}  // namespace temap
