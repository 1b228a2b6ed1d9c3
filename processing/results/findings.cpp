#include "processing/results/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "processing/results/band_table.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "projections/resampling/resample.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// The medians of Te and of its limits over some ground, in km.
struct Medians {
  Medians(const RasterFile& map, const TeLimits& limits, const MapWeights& weights)
      : te(weights.median(map.bands.front().values)),
        lower(limits.exist() ? weights.median(limits.lower->values) : te::kNaN),
        upper(limits.exist() ? weights.median(limits.upper->values) : te::kNaN) {}

  /// It follows "Te is ".
  std::string words(const TeLimits& limits) const {
    if (!limits.exist()) return in_km(te) + " km";
    std::string ends = range_words(limits, lower, upper);
    if (limits.is_open_below(lower) && limits.is_open_above(upper)) return ends;
    if (limits.is_open_below(lower) || limits.is_open_above(upper))
      return fmt::format("{} km (the best fit is {} km)", ends, in_km(te));
    return fmt::format("{} km, with {} of {} km", in_km(te),
                       limits.is_a_range ? "a range" : "limits", ends);
  }

  /// `part` is empty, "_land" or "_sea".
  Report figures(const TeLimits& limits, const std::string& part) const {
    Report median{{"median_te" + part + "_km", te}};
    if (!limits.is_a_range) return median;
    return median +
           Report{{"range_lower" + part + "_km", lower}, {"range_upper" + part + "_km", upper}};
  }

  double te, lower, upper;
};

void add_land_and_sea(const RasterFile& map, const RasterSource& topography,
                      const MapWeights& mapped, Findings& found) {
  const te::Grid heights = resample(topography, map.frame, Kernel::linear);
  const TeLimits limits(map);
  const double land = mapped.share([&](std::size_t n) { return heights[n] >= 0; });
  found.figures.emplace_back("share_land", land);
  for (const bool is_land : {true, false}) {
    const double share = is_land ? land : 1 - land;
    if (share == 0) continue;
    const Medians own(map, limits,
                      mapped.where([&](std::size_t n) { return (heights[n] >= 0) == is_land; }));
    found.figures = found.figures + own.figures(limits, is_land ? "_land" : "_sea");
    if (std::min(land, 1 - land) >= 0.02)
      found.details.push_back(fmt::format("{} ({:.0f}% of the area), it is {}.",
                                          is_land ? "On land" : "At sea", 100 * share,
                                          own.words(limits)));
  }
}

std::string meaning_of_limits(const RasterFile& map, const MapWeights& mapped) {
  if (TeLimits(map).is_a_range)
    return "The range spans the limits of two methods together: Bouguer coherency (bcd), which "
           "gives the Te, and Temap's likelihood. Call it a range. It is not a 95% confidence "
           "interval, and it does not allow for a wrong model of the crust or of the loads.";
  if (is_convolution(map.metadata))
    return "The limits allow for noise, and the upper limit for the unknown loads that the "
           "residual implies. They do not allow for a wrong crust.";
  const Band* chance = map.find("fit_p_value");
  if (chance == nullptr)
    return "The limits allow for chance only. They do not allow for correlated loads, for loads "
           "that leave no topography, or for a wrong crust.";
  const double poor = mapped.share([&](std::size_t n) { return chance->values[n] < 0.05; });
  return fmt::format(
      "The p-value of the fit is under 0.05 in {:.0f}% of the map, where chance would "
      "give 5%.{}",
      100 * poor, poor > 0.15 ? " Quote the limits, not the median." : "");
}

}  // namespace

std::string range_words(const TeLimits& limits, double lower, double upper) {
  if (limits.is_open_below(lower))
    return limits.is_open_above(upper) ? "not limited by the data" : "at most " + in_km(upper);
  return limits.is_open_above(upper) ? "at least " + in_km(lower)
                                     : in_km(lower) + " to " + in_km(upper);
}

std::vector<std::string> Findings::doubt_sentences() const {
  // A doubt without a label is about the whole map.
  const auto rank = [](const Doubt& doubt) {
    return std::pair(doubt.weight, doubt.label < 0 ? 1 : doubt.share);
  };
  std::vector<Doubt> sorted = doubts;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [&](const Doubt& a, const Doubt& b) { return rank(a) > rank(b); });
  std::vector<std::string> sentences;
  for (const Doubt& doubt : sorted) {
    if (doubt.weight != Doubt::Weight::slight) sentences.push_back(doubt.text);
  }
  return sentences;
}

std::string Findings::text() const {
  std::vector<std::string> parts{headline, join(details, " "), meaning,
                                 join(doubt_sentences(), " ")};
  std::erase(parts, "");
  return join(parts, " ");
}

Findings findings_of(const RasterFile& map, const RasterSource* topography) {
  const te::FloatGrid& thickness = map.bands.front().values;
  const MapWeights weights(map), mapped = weights.where_known(thickness);
  const TeLimits limits(map);
  const Medians whole(map, limits, mapped);
  const double low = mapped.quantile(thickness, 0.05), high = mapped.quantile(thickness, 0.95);
  const bool has_area = map.metadata.contains(kAreaName);

  Findings found{.headline = "The median Te is " + whole.words(limits) + ".",
                 .meaning = limits.exist() ? meaning_of_limits(map, mapped) : "",
                 .doubts = doubts_of(map, weights),
                 .figures = whole.figures(limits, "") +
                            Report{{"te_5th_percentile_km", low}, {"te_95th_percentile_km", high}}};
  if (has_area) found.figures.insert(found.figures.begin(), {"area", map.metadata.at(kAreaName)});
  if (std::any_of(found.doubts.begin(), found.doubts.end(),
                  [](const Doubt& doubt) { return doubt.weight == Doubt::Weight::fatal; }))
    found.headline = "Do not quote this result: the reason is given below. " + found.headline;
  else if (std::any_of(found.doubts.begin(), found.doubts.end(), [](const Doubt& doubt) {
             return doubt.weight == Doubt::Weight::grave && doubt.share > 0.5;
           }))
    found.headline +=
        " Quote it with care: most of the ground has a serious doubt, which is given below.";
  if (has_area && topography != nullptr && map.frame.crs.is_on_earth())
    add_land_and_sea(map, *topography, mapped, found);
  found.details.push_back(
      fmt::format("Te also varies from place to place: 90% of the {} has between {} and {} km.",
                  has_area ? "area" : "map", in_km(low), in_km(high)));
  if (const Band* resolution = map.find("resolution")) {
    found.resolution = fmt::format(
        "Features narrower than about {} km are not resolved.",
        parse_number(fmt::format("{:.2g}", mapped.median(resolution->values))).value_or(0));
    found.details.push_back(found.resolution);
  }
  if (const auto mask = map.metadata.find("parameter_mask");
      mask != map.metadata.end() && mask->second != "none")
    found.details.emplace_back("Noisy nodes are masked, so the figures for Te leave them out.");

  if (const Band* flags = map.find("flags")) {
    const MapWeights flagged = weights.where_known(flags->values);
    for (const TeFlag& flag : te_flags()) {
      if (flag.summary != nullptr &&
          (limits.is_a_range || flag.bit != te::Flag::kAdmittanceDisagrees))
        found.figures.emplace_back(flag.summary, flagged.share([&](std::size_t n) {
          return has_flag(flags->values[n], flag.bit);
        }));
    }
  }
  return found;
}

}  // namespace temap
