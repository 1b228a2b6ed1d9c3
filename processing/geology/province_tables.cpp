#include "processing/geology/province_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "processing/cartography/vector_styles.hpp"
#include "processing/results/table_result.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/text.hpp"
#include "projections/vector/shared_edges.hpp"
#include "projections/vector/tracing.hpp"

namespace temap {
namespace {

using Kind = Column::Kind;

double number_in(const Table& table, const Feature& feature, const std::string& field) {
  return std::get<double>(feature.values[table.find(field)]);
}

void append_statistics(std::vector<Value>& values, Zonal& zonal, bool has_noise) {
  for (const double value : zonal_values(zonal, has_noise)) append(values, {value});
}

void append_range(std::vector<Value>& values, Zonal& zonal) {
  for (te::WeightedSample& end : zonal.range) append(values, {end.statistics().median});
}

}  // namespace

Table with_statistics(Table polygons, std::vector<Zonal>& zonals, const RasterFile& map,
                      const Feedback& feedback) {
  std::vector<Column> added = real_columns(zonal_fields());
  added.insert(added.end(), {{"width_km"}, {"unresolved", Kind::boolean}});
  const bool has_range = map.find("range_lower") != nullptr;
  if (has_range) added.insert(added.end(), {{"range_lower"}, {"range_upper"}});
  for (const Column& column : added) {
    const int taken = polygons.find(column.name);
    if (taken < 0) continue;
    std::string name = polygons.columns[taken].name;
    while (polygons.find(name) >= 0) name.insert(0, "input_");
    feedback.note(fmt::format("The provinces' own field {} is kept as {}.",
                              polygons.columns[taken].name, name));
    polygons.columns[taken].name = name;
  }
  polygons.columns.insert(polygons.columns.end(), added.begin(), added.end());
  for (std::size_t n = 0; n < zonals.size(); ++n) {
    std::vector<Value>& values = polygons.features[n].values;
    append_statistics(values, zonals[n],
                      map.find("noise") != nullptr && map.find("flags") != nullptr);
    const double width = zonals[n].width / te::kKm,
                 footprint = number_in(polygons, polygons.features[n], "resolution_km");
    append(values, {width});
    values.push_back(std::isnan(footprint) ? Value()
                                           : Value(std::int64_t{width < footprint ? 1 : 0}));
    if (has_range) append_range(values, zonals[n]);
  }
  polygons.style = province_style(ramp_of(map.bands.front()), " " + map.bands.front().unit);
  return polygons;
}

Report describe_provinces(const Table& provinces, const Feedback& feedback) {
  double mapped = 0, partial = 0, unresolved = 0;
  for (const Feature& feature : provinces.features) {
    const double coverage = number_in(provinces, feature, "coverage");
    if (!(coverage > 0)) continue;
    ++mapped;
    partial += coverage < kLeastCoverage ? 1 : 0;
    unresolved += feature.values[provinces.find("unresolved")] == Value(std::int64_t{1}) ? 1 : 0;
  }
  if (unresolved > 0)
    (unresolved > mapped / 2 ? feedback.warn : feedback.note)(fmt::format(
        "{} of the {} provinces that have a Te are unresolved: they are narrower than the wavelet, "
        "so their Te is partly their neighbours'. A lower |k0| resolves more.",
        unresolved, mapped));
  if (partial > 0)
    feedback.note(fmt::format(
        "{} have a Te over less than half of their area, and are given no colour.", partial));
  return {{"unresolved", unresolved}, {"under_half_covered", partial}};
}

int name_field(const Table& polygons, const Given& field) {
  if (field.has_value()) return polygons.require(field.text, field.name);
  const auto named =
      std::find_if(polygons.columns.begin(), polygons.columns.end(),
                   [](const Column& column) { return contains(lowercase(column.name), "name"); });
  return named == polygons.columns.end() ? -1 : static_cast<int>(named - polygons.columns.begin());
}

Table group_table(const Table& polygons, int field, const std::vector<Zonal>& zonals,
                  const RasterFile& map) {
  std::map<std::string, std::pair<Zonal, std::int64_t>> groups;
  for (std::size_t n = 0; n < zonals.size(); ++n) {
    auto& [group, count] = groups[text_of(polygons.features[n].values[field])];
    group.add(zonals[n]);
    count += zonals[n].mapped > 0 ? 1 : 0;
  }
  Table table{.columns = real_columns(zonal_fields())};
  table.columns.insert(table.columns.begin(), {{"name", Kind::text}, {"provinces", Kind::integer}});
  const bool has_range = map.find("range_lower") != nullptr;
  if (has_range) table.columns.insert(table.columns.end(), {{"range_lower"}, {"range_upper"}});
  for (auto& [name, group] : groups) {
    std::vector<Value>& values =
        table.features.emplace_back(Feature{{}, {name, group.second}}).values;
    append_statistics(values, group.first, map.find("noise") != nullptr);
    if (has_range) append_range(values, group.first);
  }
  return table;
}

Figure box_plot(const Table& table, int field) {
  std::vector<const Feature*> rows;
  for (const Feature& feature : table.features) {
    if (!std::isnan(number_in(table, feature, "te_median"))) rows.push_back(&feature);
  }
  const auto mapped = [&](const Feature* row) {
    return number_in(table, *row, "area_km2") * number_in(table, *row, "coverage");
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const Feature* a, const Feature* b) { return mapped(a) > mapped(b); });
  rows.resize(std::min<std::size_t>(rows.size(), 40));
  std::stable_sort(rows.begin(), rows.end(), [&](const Feature* a, const Feature* b) {
    return number_in(table, *a, "te_median") < number_in(table, *b, "te_median");
  });

  const auto count = static_cast<double>(rows.size());
  Panel panel{.x = {"Te (km)", false, 0}, .y = {"", false, -0.7, count - 0.3}};
  Marks& names = panel.y.marks.emplace();
  for (const Feature* row : rows) {
    const auto y = static_cast<double>(names.size());
    const auto at = [&](const char* name) { return number_in(table, *row, name); };
    names.emplace_back(y, field >= 0 ? text_of(row->values[field])
                                     : std::to_string(row - table.features.data() + 1));
    panel.series.push_back({"",
                            Series::Style::line,
                            kGreyInk,
                            {at("te_q05"), at("te_q25"), te::kNaN, at("te_q75"), at("te_q95")},
                            {y, y, y, y, y}});
    panel.series.push_back({"",
                            Series::Style::area,
                            kInks[0],
                            {at("te_q25"), at("te_q75"), at("te_q75"), at("te_q25")},
                            {y - 0.3, y - 0.3, y + 0.3, y + 0.3}});
    panel.series.push_back({"",
                            Series::Style::line,
                            kInks[1],
                            {at("te_median"), at("te_median")},
                            {y - 0.3, y + 0.3}});
  }
  return {"Te by area: median, quartiles, and 5 to 95%", 1, 400, 60 + 15 * count, {panel}};
}

Table boundary_table(const Table& provinces, int name_field, std::vector<std::vector<Path>> rings,
                     const Crs& lonlat, double step, const te::Progress& progress) {
  const auto median = [&](std::size_t n) {
    return number_in(provinces, provinces.features[n], "te_median");
  };
  for (std::size_t n = 0; n < rings.size(); ++n) {
    if (std::isnan(median(n))) rings[n].clear();
  }
  Table table{.columns = {{"strong_side", Kind::integer},
                          {"weak_side", Kind::integer},
                          {"strong_name", Kind::text},
                          {"weak_name", Kind::text},
                          {"te_strong"},
                          {"te_weak"},
                          {"te_step"},
                          {"length_km"}},
              .dimension = 1,
              .crs = lonlat};
  const auto name = [&](std::size_t n) {
    return name_field >= 0 ? Value(text_of(provinces.features[n].values[name_field])) : Value();
  };
  const double own_step = step / Frame{lonlat}.shape().dx;
  double largest = 1;
  for (const SharedEdge& edge :
       shared_edges(rings, lonlat, 2 * own_step, own_step / 20, progress)) {
    double length = 0;
    for (const Path& line : edge.lines) {
      for (std::size_t n = 1; n < line.size(); ++n)
        length += ground_distance(lonlat, line[n - 1], line[n]);
    }
    const auto [strong, weak] = median(edge.first) >= median(edge.second)
                                    ? std::pair(edge.first, edge.second)
                                    : std::pair(edge.second, edge.first);
    Feature& feature = table.features.emplace_back(
        Feature{Geometry::lines(edge.lines),
                {static_cast<std::int64_t>(strong + 1), static_cast<std::int64_t>(weak + 1),
                 name(strong), name(weak)}});
    append(feature.values,
           {median(strong), median(weak), median(strong) - median(weak), length / te::kKm});
    largest = std::max(largest, median(strong) - median(weak));
  }
  table.style = graduated_style(1, "te_step", {Palette::heat, 0, round_up(largest)}, " km");
  return table;
}

Table contour_table(const RasterFile& map, double interval) {
  Table table{
      .columns = {{"te"}}, .dimension = 1, .crs = map.frame.crs, .style = outline_style(1, "te")};
  for (const auto& [line, level] :
       trace_contours({map.frame, te::Grid(map.bands.front().values)}, interval))
    table.features.push_back({line, {level}});
  return table;
}

}  // namespace temap
