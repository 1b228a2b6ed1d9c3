#pragma once

#include <memory>
#include <string>

#include "libte/plate/plate.hpp"
#include "processing/arguments.hpp"

namespace temap {

/// The layers, the mantle and the internal load.
Parameters crust_parameters();
/// The same, for one plate with no map.
Parameters uniform_crust_parameters();

/// --youngs-modulus and --poissons-ratio.
Parameters elastic_parameters();
Parameters crust_density_parameters();
Parameter crust1_parameter();

/// Reads --surface-gravity too.
te::Elasticity read_elasticity(const Arguments& arguments);

/// The crust on a frame. `default_moho` serves where nothing else gives a Moho.
te::BasicCrust<te::Field> read_crust(const Arguments& arguments, const Frame& frame,
                                     const te::Field& default_moho, const Feedback& feedback);

/// For algorithms that have one plate and no map: every value must be a number.
te::Crust read_uniform_crust(const Arguments& arguments);

/// The limits of a value that may be a number or a raster.
struct ValueRange {
  const char* unit;
  double unit_in_si;
  double minimum;
  double maximum;
};
inline constexpr ValueRange kDepthRange{"km", 1e3, 0, 400};

/// The raster that `text` names, as FILE or FILE#BAND.
std::shared_ptr<RasterSource> open_named_raster(const std::string& flag, const std::string& text,
                                                const Arguments& arguments,
                                                const Feedback& feedback);

/// `text` as a number, or as the raster that it names, on a frame and in SI. "FILE#BAND" chooses a
/// band. Gaps in a raster are filled, with a warning if they are large.
te::Field read_value_or_raster(const std::string& flag, const std::string& text,
                               const ValueRange& range, const Arguments& arguments,
                               const Frame& frame, const Feedback& feedback);

}  // namespace temap
