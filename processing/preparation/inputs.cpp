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
std::optional<std::string> declared_or_stated(const Given& option, const RasterSource& source,
                                              const char* key, const Feedback& feedback) {
  std::optional<std::string> own = source.states(key);
  const std::string &name = option.name, &declared = option.text;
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

Functional read_functional(const Given& functional, const Inputs& inputs,
                           const Feedback& feedback) {
  const RasterSource& source = *inputs.gravity.source;
  const bool is_geoid = inputs.gravity_kind == GravityKind::geoid;
  if (functional.text == "none") return Functional::none;
  const std::string name =
      declared_or_stated(functional, source, stated::kFunctional, feedback).value_or("");
  if (name.empty()) {
    const Crs lonlat = inputs.lonlat();
    if (!is_geoid || (lonlat.is_on_another_body())) return Functional::none;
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

void open_gravity(const GravityOptions& options, Inputs& inputs, const Feedback& feedback) {
  inputs.gravity = open_layer(options.field, likely_gravity_bands(options.kind.text), feedback);
  const RasterSource& source = *inputs.gravity.source;
  require_gravity(source);
  require_two_grids(inputs);
  static const std::map<std::string, GravityKind> kinds{{"bouguer", GravityKind::bouguer},
                                                        {"free-air", GravityKind::free_air},
                                                        {"observed", GravityKind::observed},
                                                        {"geoid", GravityKind::geoid}};
  const auto kind = kinds.find(
      declared_or_stated(options.kind, source, stated::kGravityKind, feedback).value_or(""));
  te::require(kind != kinds.end(),
              "--gravity-kind is required, since '{}' does not say what it holds: choose bouguer, "
              "free-air, observed or geoid",
              source.path);
  inputs.gravity_kind = kind->second;
  te::require(
      inputs.model() != nullptr || !options.field.max_degree,
      "--max-degree is for a .gfc file of coefficients, but '{}' is a grid: give --min-wavelength",
      source.path);
  // Whatever the user calls the model, it is evaluated as a disturbance.
  te::require(
      inputs.model() == nullptr || inputs.gravity_kind != GravityKind::bouguer,
      "'{}' is a model of the whole field, not of Bouguer gravity: leave --gravity-kind out",
      source.path);
  if (inputs.model() != nullptr) inputs.gravity_kind = GravityKind::free_air;
  inputs.functional = read_functional(options.functional, inputs, feedback);
  read_unit(inputs.gravity,
            inputs.gravity_kind == GravityKind::geoid ? Quantity::length : Quantity::acceleration,
            options.field, feedback);
  te::require(inputs.gravity_kind != GravityKind::observed || source.frame.crs.is_on_earth(),
              "--gravity-kind observed needs latitudes on the Earth, to remove normal gravity: for "
              "'{}', remove it first and choose free-air",
              source.path);

  const std::string height =
      declared_or_stated(options.height, source, stated::kGravityHeight, feedback)
          .value_or("surface");
  if (height != "surface") {
    const double level = parse_number(height).value_or(te::kNaN);
    te::require(level >= 0 && level <= 500,
                "--gravity-height is '{}', but must be surface, or a height of 0 to 500 km",
                height);
    inputs.height = level * te::kKm;
  }
  if (const auto density = declared_or_stated(options.correction.density, source,
                                              stated::kReductionDensity, feedback)) {
    inputs.densities.rock = parse_number(*density).value_or(te::kNaN);
    te::require(inputs.densities.rock > inputs.densities.water,
                "the reduction density, {} kg/m³, must exceed that of water", *density);
  }

  open_geoid(options.correction.geoid, inputs, feedback);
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

void open_geoid(const RasterInput& geoid, Inputs& inputs, const Feedback& feedback) {
  inputs.geoid = open_layer(geoid, {"geoid", "geoid_height_above_reference_ellipsoid"}, feedback);
  read_unit(inputs.geoid, Quantity::length, geoid, feedback);
}

Inputs open_inputs(const InputOptions& options, const Feedback& feedback) {
  const TopographyOptions& ground = options.topography;
  Inputs inputs;
  inputs.densities.water = ground.water_density;
  inputs.densities.ice = ground.ice_density;
  inputs.surface_gravity = options.surface_gravity;
  inputs.topography = open_layer(ground.relief, kTopographyBands, feedback);
  read_unit(inputs.topography, Quantity::length, ground.relief, feedback);
  heights_from_radii(inputs.topography, feedback);
  inputs.topography_is_equivalent =
      declared_or_stated(ground.kind, *inputs.topography.source, stated::kTopographyKind,
                         feedback) == "equivalent";
  open_ice(ground, options.crust1, inputs, feedback);
  open_sediments(ground, inputs, feedback);
  inputs.land = open_layer(ground.land_mask, {"mask"}, feedback);
  te::require(
      !inputs.topography_is_equivalent || (!inputs.ice && !inputs.land && !inputs.sediments),
      "equivalent topography is used as it is, so --ice, --sediments and --land-mask would have no "
      "effect: give the elevation instead");
  if (options.gravity.field.has_value()) open_gravity(options.gravity, inputs, feedback);

  inputs.min_wavelength = options.gravity.min_wavelength.value_or(0);
  for (const Layer* layer : {&inputs.topography, &inputs.gravity}) {
    const double own =
        *layer
            ? parse_number(layer->source->states(stated::kMinWavelength).value_or("")).value_or(0) *
                  te::kKm
            : 0;
    if (own <= inputs.min_wavelength) continue;
    feedback.note(
        fmt::format("The resolution of '{}' is {:.4g} km, so no shorter wavelength is fitted.",
                    layer->source->path, own / te::kKm));
    inputs.min_wavelength = own;
  }

  const Crs lonlat = inputs.lonlat();
  if (lonlat.is_on_another_body()) {
    te::require(
        options.surface_gravity.is_changed,
        "'{}' is on a body of radius {:.0f} km, not on the Earth: give its --surface-gravity",
        inputs.topography.source->path, lonlat.equatorial_radius() / te::kKm);
    feedback.note(fmt::format(
        "On a body of radius {:.0f} km: the plate is flat, so it has no membrane support, and Te "
        "reads too high where that matters, at the longest wavelengths. The shell algorithm has "
        "it.",
        lonlat.equatorial_radius() / te::kKm));
    if (!ground.water_density.is_changed) {
      feedback.note("Away from the Earth, ground below zero is dry.");
      inputs.topography_is_dry = true;
    }
  }
  return inputs;
}

}  // namespace temap
