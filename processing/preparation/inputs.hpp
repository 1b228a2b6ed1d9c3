#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "libte/gravity/sediments.hpp"
#include "processing/preparation/input_options.hpp"
#include "processing/preparation/layer.hpp"
#include "projections/formats/harmonic_source.hpp"

namespace temap {

enum class GravityKind { bouguer, free_air, observed, geoid };

/// What must be undone before gravity or a geoid is what its kind says.
enum class Functional { none, geoid, height_anomaly, simple_bouguer };

/// The opened input files and what is known of them. Nothing has been resampled yet.
struct Inputs {
  Layer topography;
  bool topography_is_equivalent = false;
  /// Whether all of it is land, whatever its height.
  bool topography_is_dry = false;
  Layer ice;
  /// The thickness of the water under floating ice.
  Layer cavity;
  /// Whether the topography is the top of that very ice, and the sea floor beside it.
  bool ice_is_of_topography = false;
  /// Whether to warn if the analysis grid takes in an ice sheet that has no ice.
  bool warns_of_ice_sheets = true;
  Layer land;

  Layer sediments;
  /// The top's density is this raster, if there is one.
  Layer sediment_densities;
  te::SedimentDensity sediment_density;

  /// Empty if only the topography is wanted.
  Layer gravity;
  /// The parameter that gives it, for messages.
  std::string gravity_flag = "gravity";
  GravityKind gravity_kind = GravityKind::bouguer;
  Functional functional = Functional::none;
  /// m; empty for an observer on the surface.
  std::optional<double> height;
  /// To turn orthometric heights into ellipsoidal ones, and an anomaly into a disturbance.
  Layer geoid;

  /// `rock` is the Bouguer reduction density.
  te::Densities densities;
  double surface_gravity = 9.79;
  /// What the user or the files say is the shortest usable wavelength, in m; or 0.
  double min_wavelength = 0;

  /// The gravity, if it is a file of coefficients and not a grid; or else null.
  const HarmonicSource* model() const {
    return dynamic_cast<const HarmonicSource*>(gravity.source.get());
  }

  /// The grids that the analysis grid is fitted to, the topography first.
  std::vector<const RasterSource*> grids() const {
    std::vector sources{topography.source.get()};
    if (gravity) sources.push_back(gravity.source.get());
    return sources;
  }

  /// Longitude and latitude on the inputs' body, or their Cartesian plane.
  Crs lonlat() const { return topography.source->frame.crs.lonlat(); }
};

/// The names, best first, of the band to take as topography, and CF's standard names for it.
inline const std::vector<std::string> kTopographyBands{"topography",
                                                       "elevation",
                                                       "topo",
                                                       "z",
                                                       "surface",
                                                       "height",
                                                       "altitude",
                                                       "surface_altitude",
                                                       "height_above_mean_sea_level",
                                                       "height_above_reference_ellipsoid",
                                                       "bedrock_altitude",
                                                       "sea_floor_depth_below_geoid",
                                                       "sea_floor_depth_below_sea_surface",
                                                       "sea_floor_depth_below_mean_sea_level"};

Inputs open_inputs(const InputOptions& options, const Feedback& feedback);

/// Sets the inputs' geoid, if one is given.
void open_geoid(const RasterInput& geoid, Inputs& inputs, const Feedback& feedback);

}  // namespace temap
