// Rasters that are read whole.

#include <algorithm>

#include "projections/formats/axes.hpp"
#include "projections/raster/raster_writer.hpp"
#include "projections/resampling/resample.hpp"

namespace temap {
namespace {

Band band_on(const Frame& frame, const RasterSource& source) {
  Band band{source.band, source.unit, te::FloatGrid(resample(source, frame, Kernel::nearest))};
  if (const auto ramp = source.states(stated::kRamp)) band.stated[stated::kRamp] = *ramp;
  return band;
}

}  // namespace

RasterFile read_whole(const RasterSource& source) {
  const Frame frame = source.frame.upright();
  require_table_size(frame.columns, frame.rows, source.path);
  return {frame, {band_on(frame, source)}, source.stated};
}

void add_bands(RasterFile& file, const RasterSource& first, RasterRequest request,
               const std::vector<std::string>& names) {
  request.sign = RasterRequest::Sign::keep;
  for (std::size_t n = 0; n < first.bands.size(); ++n) {
    const std::string& name = first.bands[n];
    if (name == first.band || (!names.empty() && std::count(names.begin(), names.end(), name) == 0))
      continue;
    request.band = std::to_string(n + 1);
    file.bands.push_back(band_on(file.frame, *open_raster(request)));
  }
}

RasterFile read_raster_file(RasterRequest request) {
  request.band = "1";
  const auto first = open_raster(request);
  RasterFile file = read_whole(*first);
  add_bands(file, *first, request);
  return file;
}

}  // namespace temap
