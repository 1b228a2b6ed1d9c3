#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/geology/province_overlay.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "processing/results/table_result.hpp"
#include "processing/results/te_result.hpp"
#include "projections/text.hpp"

namespace temap::provinces_algorithm {
namespace {

struct Options {
  OptionReader& in;
  RasterInput map = read_te_input(in);
  ProvinceOptions provinces = read_provinces(in, Use::required, "Polygons, in any CRS.");
  Given group_by = in.text(
      {.name = "group-by",
       .type = Type::field,
       .label = "Group by",
       .use = Use::basic,
       .help = "Also give the statistics for each value of this field, in the table groups.",
       .parent = "provinces"});
  int excluded_flags = read_excluded_flags(in);
  bool with_boundaries =
      in.flag({.name = "boundaries",
               .label = "Shared boundaries",
               .use = Use::basic,
               .help = "Add the layer boundaries, with the step in median Te across each."});
  std::optional<double> contours_km = in.optional_number({.name = "contours",
                                                          .label = "Contour interval",
                                                          .unit = "km",
                                                          .minimum = 0.5,
                                                          .use = Use::basic,
                                                          .help = "Add the layer contours."})
                                          .value;
  std::string layer =
      in.text({.name = "layer",
               .label = "Name of the layer",
               .fallback = "provinces",
               .help = "Another name keeps an earlier result in the same database."})
          .text;
  int threads = in.threads();
  Output output = read_tables_output(in, "Te by province",
                                     "A GeoPackage, a SpatiaLite database or a CSV file. A "
                                     "database that exists keeps its other layers.");
  Output figure = read_figure_output(in, "Box plot");
};

Report run(const Options& options, const Feedback& feedback) {
  const std::string &layer = options.layer, &output = options.output.text;
  te::require(
      layer.find_first_of(",|/\\\"") == std::string::npos && !lowercase(layer).starts_with("gpkg"),
      "--layer is '{}', but a layer's name cannot hold , | / \\ or \", or start with gpkg", layer);
  const auto named = [&](Table table, const std::string& name) {
    table.name = layer == "provinces" ? name : layer + "_" + name;
    return table;
  };
  require_room_for(output, {layer});
  const RasterFile map = open_te_result(options.map, feedback);
  require_flags(map, options.excluded_flags, options.map.text);
  if (!holds_te(map))
    feedback.warn(fmt::format(
        "The band {} is no Te, but the fields of its statistics are called te_ all the same.",
        map.bands.front().name));
  if (map.metadata.contains(kAreaName))
    feedback.note(fmt::format("The map is of {}, so only the ground in that area counts.",
                              map.metadata.at(kAreaName)));
  Table polygons =
      read_province_polygons(options.provinces.input, map.frame.crs, feedback.part(0.05, 0.3));
  const int groups = options.group_by.has_value()
                         ? polygons.require(options.group_by.text, options.group_by.name)
                         : -1;
  auto [table, names, zonals, rings, others, credit] = overlay_provinces(
      std::move(polygons), options.provinces, map, options.excluded_flags, feedback.part(0.3, 0.6));
  const double mapped = require_overlap(zonals, map.frame, options.provinces.input.text);

  std::vector tables{std::move(table)};
  tables[0].name = layer;
  if (groups >= 0) tables.push_back(named(group_table(tables[0], groups, zonals, map), "groups"));
  const Figure plot = groups >= 0 ? box_plot(tables[1], 0) : box_plot(tables[0], names);
  if (options.with_boundaries)
    tables.push_back(
        named(boundary_table(tables[0], names, std::move(rings), map.frame.crs.lonlat(),
                             outline_step(map.frame), feedback.progress.part(0.6, 0.8)),
              "boundaries"));
  if (options.contours_km) {
    te::require(!lowercase(output).ends_with(".csv"),
                "a .csv cannot hold --contours: choose a .gpkg");
    tables.push_back(named(contour_table(map, *options.contours_km), "contours"));
  }
  feedback.progress.report(0.9);
  Report report = write_result(options.output, tables);
  write_figures(options.figure, plot);
  return report + Report{{"polygons", static_cast<double>(zonals.size())}, {"on_the_map", mapped}} +
         describe_provinces(tables[0], feedback);
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "provinces",
       .title = "Te by province",
       .group = kGeologyGroup,
       .help =
           "Gives each polygon the statistics of the Te inside it, weighted by true area. Every "
           "attribute of the polygons is kept.\n\n"
           "Check two fields before you quote a province. coverage is the share of it that has a "
           "Te. unresolved marks one that is narrower than the wavelet, so that its Te is partly "
           "its neighbours'.",
       .tags = "zonal statistics, polygons, terranes, overlay"},
      run);
}

}  // namespace temap::provinces_algorithm
