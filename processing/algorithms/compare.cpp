#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/area/area_input.hpp"
#include "processing/geology/comparison.hpp"
#include "processing/geology/other_map.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/table_result.hpp"
#include "processing/results/te_result.hpp"
#include "projections/crs/region.hpp"
#include "projections/text.hpp"
#include "projections/units.hpp"

namespace temap::compare_algorithm {
namespace {

struct Options {
  OptionReader& in;
  RasterInput map = read_te_input(in);
  OtherOptions other = read_other(in);
  bool other_is_te = in.flag({.name = "other-is-te",
                              .label = "The other is a Te",
                              .use = Use::basic,
                              .help = "Such as a published map. It then gets a difference and a "
                                      "ratio, as a result of Temap does."});
  std::string label = in.text({.name = "label",
                               .label = "Name of the other",
                               .help = "For the plot's axis. By default, its band or field."})
                          .text;
  VectorInput area = read_area(
      in,
      "Compare only this ground. By default, the area that the map records, or else all of it.");
  int excluded_flags = read_excluded_flags(in);
  int bins = in.integer({.name = "bins",
                         .label = "Bins",
                         .fallback = "12",
                         .minimum = 2,
                         .maximum = 200,
                         .help = "Classes of the other's values, of about equal area."});
  int threads = in.threads();
  Output output =
      in.output({.name = "output",
                 .type = Type::raster_output,
                 .label = "Comparison",
                 .choices = {"tif", "tiff", "csv", "gpkg", "sqlite"},
                 .use = Use::required,
                 .help = "A GeoTIFF on the Te map's grid. Any other kind of file gets the table."});
  Output table = in.output({.name = "table",
                            .type = Type::vector_output,
                            .label = "Te by bin",
                            .choices = {"gpkg", "sqlite", "csv"},
                            .use = Use::basic,
                            .help = "The tables bins and correlation."});
  Output figure = read_figure_output(in, "Binned plot");
};

/// A Te becomes km.
void settle_unit(const Options& options, Band& band) {
  if (!options.other.input.unit.empty()) band.unit = options.other.input.unit;
  if (!options.other_is_te) return;
  const std::optional<Unit> unit = parse_unit(band.unit.empty() ? "km" : band.unit);
  if (!unit || unit->quantity != Quantity::length)
    te::refuse("--other is in {}, which no Te is: check --other-unit", band.unit);
  band.values = te::scaled(std::move(band.values), unit->size / te::kKm);
  band.unit = "km";
}

void leave_out(RasterFile& file, int excluded_flags) {
  if (const Band* flags = file.find("flags"))
    file.bands[0].values = te::FloatGrid(te::combine(
        [&](double own, double marks) { return has_flag(marks, excluded_flags) ? te::kNaN : own; },
        file.bands[0].values, flags->values));
}

std::vector<Band> differences(const RasterFile& map, const RasterFile& other) {
  const te::FloatGrid &first = map.bands[0].values, &second = other.bands[0].values;
  std::vector<Band> bands{
      make_band("difference", "km", te::combine(std::minus(), first, second)),
      make_band(
          "ratio", "",
          te::combine([](double a, double b) { return b > 0 ? a / b : te::kNaN; }, first, second))};
  const auto has_limits = [](const RasterFile& file) {
    return file.bands[0].name == "te" && file.find("te_lower") != nullptr &&
           file.find("te_upper") != nullptr;
  };
  if (!has_limits(map) || !has_limits(other)) return bands;
  bands.push_back(
      make_band("limits_exclude", "",
                te::combine(
                    [](double difference, double lower, double upper, double other_lower,
                       double other_upper) {
                      return std::isnan(difference)
                                 ? difference
                                 : (lower > other_upper ? 1.0 : (upper < other_lower ? -1.0 : 0.0));
                    },
                    bands[0].values, map.find("te_lower")->values, map.find("te_upper")->values,
                    other.find("te_lower")->values, other.find("te_upper")->values)));
  return bands;
}

Report describe_differences(const RasterFile& file, const MapWeights& weights,
                            std::string& summary) {
  const double difference = weights.median(file.bands[0].values),
               ratio = weights.median(file.bands[1].values);
  Report report{{"median_difference_km", difference}, {"median_ratio", ratio}};
  summary += fmt::format(" The median difference is {:+.1f} km, and the median ratio {:.2f}.",
                         difference, ratio);
  if (const Band* excluded = file.find("limits_exclude")) {
    const double share = weights.where_known(excluded->values).share([&](std::size_t n) {
      return excluded->values[n] != 0;
    });
    report.emplace_back("share_limits_exclude", share);
    summary += fmt::format(" The limits exclude each other in {:.0f}% of the area.", 100 * share);
  }
  return report;
}

std::string axis_title(const Options& options, const Band& band) {
  if (!options.label.empty()) return options.label;
  const std::string file = std::filesystem::path(options.other.input.text).stem().string();
  const bool is_named = band.name.size() > 1 && !parse_number(band.name);
  return file + (is_named ? ": " + band.name : "") +
         (band.unit.empty() ? "" : " (" + band.unit + ")");
}

Report run(const Options& options, const Feedback& feedback) {
  const bool wants_raster =
      contains(lowercase(std::filesystem::path(options.output.text).extension().string()), "tif");
  for (const Output* output : {&options.table, wants_raster ? &options.table : &options.output}) {
    if (output->has_value()) require_room_for(output->text, {"bins", "correlation"});
  }
  RasterFile map = open_te_result(options.map, feedback);
  require_flags(map, options.excluded_flags, options.map.text);
  restrict_to_area(map, options.area, {}, feedback.part(0, 0.1));
  const MapWeights weights(map);
  for (std::size_t n = 0; n < map.bands[0].values.size() && map.metadata.contains(kAreaName); ++n) {
    if (weights[n] == 0) map.bands[0].values[n] = static_cast<float>(te::kNaN);
  }
  RasterFile other = other_on(map.frame, options.other, feedback.part(0.1, 0.6));
  settle_unit(options, other.bands[0]);
  leave_out(map, options.excluded_flags);
  leave_out(other, options.excluded_flags);
  const Band& own = other.bands[0];
  const std::vector<te::PairedSite> sites =
      paired_sites(map.frame, weights, own.values, map.bands[0].values);
  te::require(sites.size() >= 3,
              "'{}' has a value at {} of the nodes that have a Te, which cover {} (W/E/S/N): check "
              "its CRS, and --exclude",
              options.other.input.text, sites.size(),
              Region::around(map.frame, map.frame.crs.lonlat()).text());
  const te::RankCorrelation found = te::rank_correlation(sites);
  feedback.progress.report(0.8);

  const std::string verdict =
      std::isnan(found.coefficient)
          ? "One of the two is constant, so there is no correlation."
          : fmt::format(
                "The rank correlation is {:+.2f} over about {:.0f} independent areas: p = {:.2g}.",
                found.coefficient, found.independent_sites, found.p_value);
  std::string summary = verdict + (found.p_value >= 0.05 ? " That could be chance." : "");
  Report report{{"cells", static_cast<double>(sites.size())},
                {"rank_correlation", found.coefficient},
                {"independent_areas", found.independent_sites},
                {"p_value", found.p_value}};
  Table correlation{"correlation", {}, -1, {}, {Feature()}};
  for (const auto& [name, value] : report) {
    correlation.columns.push_back({name});
    append(correlation.features[0].values, {std::get<double>(value)});
  }

  const TeBand* known = find_te_band(own.name);
  const bool both_are_te =
      holds_te(map) && (options.other_is_te || (known != nullptr && known->is_thickness &&
                                                other.metadata.contains("temap_algorithm")));
  RasterFile file{map.frame};
  if (both_are_te) {
    const te::Summary range = te::summarise(te::Grid(own.values));
    te::require(
        range.minimum >= 0 && range.maximum <= 1001,
        "'{}' runs from {:g} to {:g}, which is not Te in km: check --other-unit and --other-nodata",
        options.other.input.text, range.minimum, range.maximum);
    file.bands = differences(map, other);
    const std::string &level = map.metadata["parameter_confidence"],
                      &other_level = other.metadata["parameter_confidence"];
    if (file.find("limits_exclude") != nullptr && parse_number(level) != parse_number(other_level))
      feedback.warn(fmt::format("The two maps' limits have different levels: {}% and {}%.", level,
                                other_level));
    report = report + describe_differences(file, weights, summary);
  }
  file.bands.push_back({"other", own.unit, own.values});
  file.bands.push_back(map.bands[0]);

  const std::vector tables{binned(sites, options.bins), correlation};
  Panel panel = binned_panel(sites, tables[0], axis_title(options, own), legend_title(map));
  if (both_are_te)
    panel.series.push_back({"equal", Series::Style::dashes, 0, {0, 1000}, {0, 1000}});
  if (wants_raster) {
    write_result(options.output, std::move(file));
  } else {
    write_result(options.output, tables);
  }
  if (options.table.has_value()) report = report + write_result(options.table, tables);
  write_figures(options.figure, {verdict, 1, 400, 280, {panel}});
  return report + Report{{"summary", summary}};
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "compare",
       .title = "Compare Te with another map",
       .group = kGeologyGroup,
       .help = "Compares a Te map with another result, or with any raster or points, such as "
               "sea-floor age or heat flow. It gives Te in bins of the other, as a table and a "
               "plot, and a rank correlation whose significance counts only independent areas.\n\n"
               "For two results the raster has their difference, their ratio, and limits_exclude: "
               "1 where this map's lower limit is over the other's upper, and −1 for the reverse.",
       .tags = "difference, ratio, correlation, age, heat flow, scatter"},
      run);
}

}  // namespace temap::compare_algorithm
