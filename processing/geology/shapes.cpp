#include "processing/geology/shapes.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/catalogue/named_inputs.hpp"

namespace temap {

Table read_shapes(const VectorInput& input, const Crs& map_crs, std::optional<int> dimension,
                  const Feedback& feedback, std::vector<std::string> likely_layers) {
  const std::string &path = input.text, &name = input.name;
  TableRequest request =
      with_named_provinces(input, feedback.part(0, 0.8)).request(std::move(likely_layers));
  const bool is_elsewhere = map_crs.is_on_another_body();
  if (is_elsewhere) request.body = map_crs.lonlat();
  Table table = read_table(request, feedback);
  constexpr std::array kKinds{"nothing", "points", "lines", "polygons"};
  te::require(table.dimension >= 0, "--{} '{}' has no features with a geometry", name, path);
  te::require(table.dimension == dimension.value_or(table.dimension),
              "--{} must be {}, but '{}' holds {}", name, kKinds.at(dimension.value_or(0) + 1),
              path, kKinds.at(table.dimension + 1));
  te::require(table.crs.is_on_a_globe() || !map_crs.is_on_a_globe(),
              "'{}' names no coordinate system: give --{}-crs, such as EPSG:4326, or set it on the "
              "layer in QGIS",
              path, name);
  te::require(!is_elsewhere || !table.crs.is_on_earth(),
              "'{}' lies on the Earth, as all GeoJSON does by default, and the map does not: give "
              "--{}-crs, such as IAU_2015:49900 for Mars",
              path, name);
  if (!table.crs.is_known()) table.crs = map_crs;
  const Transformation must_exist(table.crs, map_crs);

  std::atomic<int> repaired = 0, wrapped = 0;
  te::parallel_for(
      static_cast<int>(table.features.size()),
      [&](int n) {
        Geometry& shape = table.features[n].geometry;
        if (shape.dimension() != table.dimension) shape = {};
        const Region box = shape.bounds();
        te::require(
            !table.crs.is_in_degrees() ||
                (box.south > -91 && box.north < 91 && box.west > -721 && box.east < 721),
            "'{}' is taken to be in degrees, but feature {} spans {} (W/E/S/N): check its CRS",
            path, n + 1, box.text());
        const std::vector<Path> paths = shape.paths();
        if (table.crs.is_in_degrees() && std::any_of(paths.begin(), paths.end(), jumps_the_seam)) {
          ++wrapped;
        } else if (table.dimension == 2 && !shape.is_valid()) {
          shape = shape.repaired();
          ++repaired;
        }
      },
      feedback.progress.part(0.8, 1));
  if (repaired > 0)
    feedback.note(fmt::format("{} invalid polygons of '{}' were repaired.", repaired.load(), path));
  if (wrapped > 0)
    feedback.note(
        fmt::format("{} features of '{}' jump from one end of the longitudes to the other, and are "
                    "taken to cross the seam there.",
                    wrapped.load(), path));
  return table;
}

}  // namespace temap
