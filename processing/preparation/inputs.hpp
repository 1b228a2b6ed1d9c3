#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "libte/gravity/relief.hpp"
#include "processing/arguments.hpp"
#include "projections/formats/gfc.hpp"

namespace temap {

enum class GravityKind { bouguer, free_air, observed, geoid };

/// A source, and the size in SI of its unit.
struct Layer {
  std::shared_ptr<const RasterSource> source;
  double unit = 1;
  /// Whether the user named the unit, so that odd values are a warning and not an error.
  bool unit_is_declared = false;

  explicit operator bool() const { return source != nullptr; }
};

/// The opened input files and what is known of them. Nothing has been resampled yet.
struct Inputs {
  Layer topography;
  bool topography_is_equivalent = false;
  /// Whether all of it is land, whatever its height.
  bool topography_is_dry = false;
  Layer ice;
  Layer land;

  /// Empty if only the topography is wanted.
  Layer gravity;
  GravityKind gravity_kind = GravityKind::bouguer;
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

Parameters topography_parameters();
Parameters gravity_parameters(Use use = Use::required);
Parameter input_crs_parameter();
Parameter min_wavelength_parameter();
Parameter max_degree_parameter();
Parameter surface_gravity_parameter();

Inputs open_inputs(const Arguments& arguments, const Feedback& feedback);

}  // namespace temap
