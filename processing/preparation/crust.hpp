#pragma once

#include <memory>
#include <string>

#include "processing/preparation/crust_options.hpp"

namespace temap {

/// The crust on a frame. Whatever the options leave open comes from `crust1`, if that is given, or
/// else from `usual`.
te::BasicCrust<te::Field> crust_on(const Frame& frame, const CrustOptions& options,
                                   const RasterInput& crust1, const Feedback& feedback,
                                   const te::Crust& usual = {});

/// For algorithms that have one plate and no map: every value must be a number.
te::Crust uniform_crust(const CrustOptions& options, const te::Crust& usual = {});

/// The limits of a value that may be a number or a raster.
struct ValueRange {
  const char* unit;
  double unit_in_si;
  double minimum;
  double maximum;
};
inline constexpr ValueRange kDepthRange{"km", 1e3, 0, 400};

/// The raster that `text` names, as FILE or FILE#BAND.
std::shared_ptr<RasterSource> open_named_raster(const RasterInput& input, const std::string& text,
                                                const Feedback& feedback);

/// Such a raster on a frame, in SI. It is in the range's unit unless it names another.
te::Grid read_with_gaps(const RasterInput& input, const RasterSource& source,
                        const ValueRange& range, const Frame& frame, const Feedback& feedback);

/// Fills the gaps, with a warning if they are large.
te::Grid continued(te::Grid values, const std::string& flag, const Feedback& feedback);

/// Those three steps together.
te::Grid read_raster(const RasterInput& input, const std::string& text, const ValueRange& range,
                     const Frame& frame, const Feedback& feedback);

/// `text` as a number, or as the raster that it names, on a frame and in SI. "FILE#BAND" chooses a
/// band. Gaps in a raster are filled, with a warning if they are large.
te::Field read_value_or_raster(const RasterInput& input, const std::string& text,
                               const ValueRange& range, const Frame& frame,
                               const Feedback& feedback);

}  // namespace temap
