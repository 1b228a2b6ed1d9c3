#pragma once

#include <string>

#include "libte/plate/plate.hpp"
#include "processing/framework/options.hpp"

namespace temap {

/// The layers, the mantle and the internal load. An algorithm leaves empty what it does not take.
struct CrustOptions {
  RasterInput moho_depth;
  RasterInput density;
  RasterInput mantle_density;
  RasterInput layer_depths;
  RasterInput layer_densities;
  RasterInput load_depth;
  /// Added to the density of every layer, in kg/m³. It is no parameter: a study varies it.
  double density_change = 0;
};

/// `usual` says what auto is, if it is not the Earth's.
CrustOptions read_crust(OptionReader& in, const std::string& usual = "");
/// The same for one plate with no map, so each is a number.
CrustOptions read_uniform_crust(OptionReader& in, const std::string& datum = "Below sea level.",
                                const std::string& usual = "");
/// Just the crust's density.
CrustOptions read_crust_density(OptionReader& in);

/// --youngs-modulus and --poissons-ratio.
te::Elasticity read_elasticity(OptionReader& in);
/// Those and --surface-gravity, for an algorithm that has no inputs to ask for it.
te::Elasticity read_plate_constants(OptionReader& in);

}  // namespace temap
