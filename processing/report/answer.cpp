#include "processing/report/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "processing/cartography/vector_styles.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "processing/results/te_bands.hpp"
#include "processing/study/assumption_table.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr std::size_t kMostProvinces = 60;
/// A province that is mostly outside the area is listed if it makes up this share of the area.
constexpr double kLeastShareOfArea = 0.01;

/// Those that the run warned of, and that are not in the map's record of quality.
std::vector<std::string> further_warnings(const Metadata& metadata) {
  const auto lines = [&](const char* key) {
    return metadata.contains(key) ? split(metadata.at(key), "\n") : std::vector<std::string>();
  };
  const std::vector<std::string> doubts = lines(kQuality), caution = lines(kCaution);
  std::vector<std::string> warnings;
  for (const std::string& line : lines(kWarnings)) {
    if (std::count(doubts.begin(), doubts.end(), line) +
            std::count(caution.begin(), caution.end(), line) ==
        0)
      warnings.push_back("The run warned: " + line);
  }
  return warnings;
}

std::string percent(double share) {
  return share > 0 && share < 0.01 ? "under 1%" : fmt::format("{:.0f}%", 100 * share);
}

struct ProvinceRow {
  std::string name;
  Zonal zonal;
  /// Of its widest polygon.
  double width = 0;
};

std::vector<ProvinceRow> rows_by_name(const ProvinceOverlay& provinces) {
  std::map<std::string, ProvinceRow> named;
  for (std::size_t n = 0; n < provinces.zonals.size(); ++n) {
    if (provinces.zonals[n].nodes.empty()) continue;
    ProvinceRow& row = named[provinces.name_of(n)];
    row.name = provinces.name_of(n);
    row.zonal.add(provinces.zonals[n]);
    row.width = std::max(row.width, provinces.zonals[n].width);
  }
  std::vector<ProvinceRow> rows;
  rows.reserve(named.size());
  for (auto& entry : named) rows.push_back(std::move(entry.second));
  std::stable_sort(rows.begin(), rows.end(), [](const ProvinceRow& a, const ProvinceRow& b) {
    return a.zonal.mapped > b.zonal.mapped;
  });
  return rows;
}

/// The doubts that hold in most of a province.
std::string doubts_in(const Zonal& zonal, const std::vector<DoubtLabel>& labels) {
  std::vector<std::string> words;
  for (const DoubtLabel& label : labels) {
    double balance = 0;
    for (const auto& [node, weight] : zonal.nodes) balance += label.holds(node) ? weight : -weight;
    if (balance > 0) words.push_back(label.words);
  }
  return join(words, "; ");
}

}  // namespace

void add_answer(const RasterFile& map, const Findings& findings,
                const std::vector<std::string>& further_doubts, Document& document) {
  Document::Points doubts{further_doubts};
  for (const std::vector<std::string>& more :
       {findings.doubt_sentences(), further_warnings(map.metadata)})
    doubts.items.insert(doubts.items.end(), more.begin(), more.end());
  document.blocks.emplace_back(Document::Lead{findings.headline});
  document.blocks.emplace_back(Document::Paragraph{join(findings.details, " ")});
  if (!findings.meaning.empty())
    document.blocks.emplace_back(Document::Paragraph{findings.meaning});
  if (doubts.items.empty()) return;
  document.blocks.insert(document.blocks.end(), {Document::Heading{"What to distrust"}, doubts});
}

void add_provinces(const ProvinceOverlay& provinces, const RasterFile& map,
                   const std::vector<Doubt>& doubts, Document& document) {
  const TeLimits limits(map);
  const bool has_area = map.metadata.contains(kAreaName);
  const double whole = MapWeights(map).where_known(map.bands.front().values).total();
  std::vector<ProvinceRow> rows = rows_by_name(provinces);
  std::erase_if(rows, [&](const ProvinceRow& row) {
    return row.zonal.mapped < kLeastCoverage * row.zonal.area &&
           !(has_area && row.zonal.mapped > kLeastShareOfArea * whole);
  });
  if (rows.empty()) return;
  const std::string count =
      rows.size() > kMostProvinces
          ? fmt::format("The {} largest of {} provinces are listed. ", kMostProvinces, rows.size())
          : "";
  rows.resize(std::min(rows.size(), kMostProvinces));

  const char* ground = has_area ? "area" : "map";
  const std::vector<DoubtLabel> labels = doubt_labels(doubts);
  Document::Listing listing{
      {0.29, 0.08, 0.14, 0.1, 0.1, 0.29},
      {{"Province", "Te (km)", limits.is_a_range ? "Range (km)" : "Quartiles (km)",
        fmt::format("Share of {}", ground), "Resolved", "Doubts in most of it"}},
      true};
  for (ProvinceRow& row : rows) {
    Zonal& zonal = row.zonal;
    const te::WeightedSample::Statistics found = zonal.thickness.statistics();
    const double resolution = zonal.sums.back()[0] / zonal.sums.back()[1] * te::kKm;
    listing.rows.push_back(
        {row.name, in_km(found.median),
         limits.is_a_range ? range_words(limits, zonal.range[0].statistics().median,
                                         zonal.range[1].statistics().median)
                           : in_km(found.q25) + " to " + in_km(found.q75),
         percent(zonal.mapped / whole),
         std::isnan(resolution) ? "not known" : (row.width < resolution ? "no" : "yes"),
         doubts_in(zonal, labels)});
  }
  document.blocks.insert(
      document.blocks.end(),
      {Document::Heading{"Provinces"}, listing,
       Document::Paragraph{fmt::format(
           "{}Each Te is the median over the part of the province that lies in the {}. {}A "
           "province that is not resolved is narrower than the ground behind an estimate, so its "
           "Te is "
           "partly that of its neighbours. Quote it as the Te in and round that province.",
           count, ground,
           limits.is_a_range
               ? ""
               : "The quartiles show how Te varies, and are not limits on the median. ")}});
}

void add_assumptions(const RasterFile& map, Document& document) {
  const std::vector<AssumptionRow> rows = recorded_assumptions(map.metadata);
  if (rows.empty()) return;
  Document::Listing listing{
      {0.45, 0.1, 0.1, 0.2, 0.15},
      {{"With", "Te (km)", "Misfit", "Ground outside the range", "Leaves the range"}}};
  for (const AssumptionRow& row : rows) {
    listing.rows.push_back(
        std::isnan(row.te)
            ? std::vector<std::string>{capitalised(row.words), "not possible", "", "", ""}
            : std::vector<std::string>{
                  capitalised(row.words), in_km(row.te), fmt::format("{:.2f}", row.misfit),
                  percent(row.share_outside), row.leaves_the_range() ? "yes" : "no"});
  }
  document.blocks.insert(
      document.blocks.end(),
      {Document::Heading{"How much the assumptions matter"},
       Document::Paragraph{
           "Each row changes one thing from the first row, and gives the medians over the area. A "
           "lower misfit is a better fit, but only among rows that have the same method and "
           "wavelet. A row leaves the range if its median does, or if most of its ground does."},
       listing});
}

}  // namespace temap
