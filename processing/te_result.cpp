#include "processing/te_result.hpp"

#include <utility>

#include "libte/core/require.hpp"
#include "processing/provenance.hpp"
#include "processing/styles.hpp"

namespace temap {

Parameters te_result_input() {
  return raster_input({.name = "te",
                       .type = Type::raster,
                       .label = "Te map",
                       .use = Use::required,
                       .help = "A result of Temap, or any raster of Te in km."});
}

RasterFile read_te_result(const Arguments& arguments) {
  const RasterRequest request = arguments.raster("te", {"te", "te_mean", "te_max"});
  RasterFile file = read_raster_file(request);
  require_known_format(file.metadata, request.path);
  std::vector<std::string> names;
  for (const Band& band : file.bands) names.push_back(band.name);
  std::swap(file.bands.front(), file.bands[choose_band(names, request, {})]);

  Band& thickness = file.bands.front();
  te::require(thickness.unit.empty() || thickness.unit == "km",
              "--te must be in km, but the band '{}' of '{}' is in {}", thickness.name,
              request.path, thickness.unit);
  const te::Summary range = te::summarise(te::Grid(thickness.values));
  te::require(range.count > 0, "'{}' holds no Te: every cell is no-data", request.path);
  te::require(range.minimum >= 0 && range.maximum <= 1001,
              "'{}' runs from {:g} to {:g}, which is not Te in km: check the file, its band and "
              "its no-data value",
              request.path, range.minimum, range.maximum);
  return file;
}

Parameters drape_parameters() {
  return {
      {.name = "relief",
       .type = Type::choice,
       .label = "Relief",
       .fallback = "hillshade",
       .choices = {"hillshade", "none"},
       .help = "hillshade drapes Te on the topography that it was made from."},
      {.name = "noise",
       .type = Type::choice,
       .label = "Noisy areas",
       .fallback = "grey",
       .choices = {"grey", "show"},
       .help = "grey mutes the nodes that are flagged for coherency noise."},
      {.name = "highest-te",
       .type = Type::number,
       .label = "Top of the colour ramp",
       .unit = "km",
       .minimum = 1,
       .maximum = 1000,
       .help = "Set it to compare maps. By default it suits this one."},
  };
}

double top_of_ramp(const RasterFile& result, const Arguments& arguments) {
  return arguments.has("highest-te") ? arguments.number("highest-te")
                                     : ramp_of(result.bands.front()).to;
}

bool greys_noise(const RasterFile& result, const Arguments& arguments) {
  return arguments.text("noise") == "grey" && result.find("flags") != nullptr &&
         result.find("noise") != nullptr;
}

}  // namespace temap
