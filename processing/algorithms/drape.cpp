#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/cartography/hillshade.hpp"
#include "processing/cartography/palette.hpp"
#include "processing/preparation/inputs.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_result.hpp"
#include "projections/resampling/resample.hpp"

namespace temap::drape_algorithm {
namespace {

/// Enough pixels along the longer side for a page at 300 dpi.
constexpr int kPictureSide = 1600;

struct Options {
  OptionReader& in;
  RasterInput map = read_te_input(in);
  RasterInput topography =
      in.raster(kTopography.with("By default, the one that the Te map was made from.", Use::basic));
  Colouring colouring = read_colouring(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Te on relief");
};

te::Grid read_relief(const Options& options, const Frame& frame, const te::Progress& progress) {
  if (options.topography.has_value())
    return resample(*open_raster(options.topography.request(kTopographyBands)), frame,
                    Kernel::anti_aliased, progress);
  try {
    return resample(*recorded_topography(options.map.text), frame, Kernel::anti_aliased, progress);
  } catch (const te::InputError& error) {
    te::refuse("the hillshade needs the topography, but {}. Or choose --relief none", error.what());
  }
}

Report run(const Options& options, const Feedback& feedback) {
  const RasterFile result = open_te_result(options.map, feedback);
  const Frame frame = result.frame.refined(
      std::max(1, kPictureSide / std::max(result.frame.columns, result.frame.rows)));
  const te::Grid shade =
      !options.colouring.shades_relief
          ? te::Grid(frame.shape())
          : hillshade(read_relief(options, frame, feedback.progress.part(0, 0.5)));
  const te::Grid thickness =
      sample({result.frame, te::Grid(result.bands.front().values)}, frame,
             result.bands.front().name == "flags" ? Kernel::nearest : Kernel::linear,
             feedback.progress.part(0.5, 0.7));
  te::Grid noisy(frame.shape());
  if (const int flag = options.colouring.greyed_flag(result); flag != 0) {
    const te::Grid flagged = te::combine(
        [&](double flags) { return has_flag(flags, flag) ? 1 : 0; }, result.find("flags")->values);
    noisy =
        sample({result.frame, flagged}, frame, Kernel::linear, feedback.progress.part(0.7, 0.9));
  }

  const Ramp ramp = options.colouring.ramp(result);
  RasterFile picture{.frame = frame, .is_picture = true};
  const te::Grid colours = te::combine(
      [&](double value, double light, double noise) {
        if (std::isnan(value)) return 0xffffffU;
        const std::uint32_t colour =
            colour_at(ramp.palette, (value - ramp.from) / (ramp.to - ramp.from));
        return lit(noise > 0.5 ? greyed(colour) : colour, light);
      },
      thickness, shade, noisy);
  for (const auto& channel :
       {std::pair("red", 16U), std::pair("green", 8U), std::pair("blue", 0U)}) {
    picture.bands.push_back(
        make_band(channel.first, "",
                  te::combine(
                      [&](double colour) {
                        return (static_cast<std::uint32_t>(colour) >> channel.second) & 255U;
                      },
                      colours)));
  }
  picture.bands.push_back(
      make_band("alpha", "",
                te::combine([](double value) { return std::isnan(value) ? 0 : 255; }, thickness)));
  write_result(options.output, std::move(picture), feedback.progress.part(0.9, 1));
  return {{"highest_te_km", ramp.to}};
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "drape",
       .title = "Drape Te on relief",
       .group = kGeologyGroup,
       .help =
           "Colours a Te map, shades it with the relief and greys its noisy areas. The result is a "
           "picture with the map's coordinates, for display and print. Take values from the Te map "
           "itself.",
       .tags = "hillshade, relief, picture"},
      run);
}

}  // namespace temap::drape_algorithm
