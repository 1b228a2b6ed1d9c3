#include "processing/geology/province_overlay.hpp"

#include <utility>

#include "processing/catalogue/named_inputs.hpp"
#include "processing/geology/shapes.hpp"

namespace temap {

ProvinceOptions read_provinces(OptionReader& in, Use use, const char* help, const char* fallback) {
  return {in.vector({.name = "provinces",
                     .label = "Provinces",
                     .fallback = fallback,
                     .use = use,
                     .help = help}),
          in.text({.name = "name-field",
                   .type = Type::field,
                   .label = "Name provinces by",
                   .use = use == Use::basic ? use : Use::advanced,
                   .help = "By default, the first field with name in its name.",
                   .parent = "provinces"})};
}

Table read_province_polygons(const VectorInput& input, const Crs& map_crs,
                             const Feedback& feedback) {
  return read_shapes(input, map_crs, 2, feedback, {"provinces"});
}

Table no_provinces(const Crs& map_crs) {
  return {"provinces", {{"name", Column::Kind::text}}, 2, map_crs.lonlat()};
}

std::string ProvinceOverlay::name_of(std::size_t row) const {
  const std::string name = names >= 0 ? text_of(table.features[row].values[names]) : "";
  return name.empty() ? "No. " + std::to_string(row + 1) : name;
}

ProvinceOverlay overlay_provinces(Table polygons, const ProvinceOptions& options,
                                  const RasterFile& map, int excluded_flags,
                                  const Feedback& feedback) {
  ProvinceOverlay overlay{.names = name_field(polygons, options.name_field),
                          .rings = rings_of(polygons, map.frame, feedback.progress.part(0, 0.3))};
  if (named_data_set(options.input.text) != nullptr && !polygons.features.empty())
    overlay.credit = "Outlines: " + cited_title(options.input.text) + ".";
  overlay.zonals =
      overlay_polygons(map, overlay.rings, excluded_flags, feedback.progress.part(0.3, 1));
  overlay.table = with_statistics(std::move(polygons), overlay.zonals, map, feedback);
  overlay.table.name = "provinces";
  return overlay;
}

void keep_those_on_the_map(ProvinceOverlay& overlay) {
  std::vector<Feature> features;
  std::vector<Zonal> zonals;
  std::vector<std::vector<Path>> rings;
  for (std::size_t row = 0; row < overlay.zonals.size(); ++row) {
    if (overlay.zonals[row].mapped > 0) {
      features.push_back(overlay.table.features[row]);
      zonals.push_back(std::move(overlay.zonals[row]));
      rings.push_back(std::move(overlay.rings[row]));
    } else {
      overlay.others.emplace_back(overlay.names >= 0 ? overlay.name_of(row) : "",
                                  std::move(overlay.rings[row]));
    }
  }
  overlay.table.features = std::move(features);
  overlay.zonals = std::move(zonals);
  overlay.rings = std::move(rings);
}

}  // namespace temap
