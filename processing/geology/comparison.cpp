#include "processing/geology/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "libte/statistics/quantile.hpp"
#include "libte/statistics/random.hpp"
#include "libte/statistics/weighted.hpp"
#include "processing/results/table_result.hpp"

namespace temap {

std::vector<te::PairedSite> paired_sites(const Frame& frame, const MapWeights& areas,
                                         const te::FloatGrid& other,
                                         const te::FloatGrid& thickness) {
  const Crs lonlat = frame.crs.lonlat();
  const auto [x, y] = node_coordinates(frame, lonlat);
  std::vector<te::PairedSite> sites;
  for (std::size_t n = 0; n < other.size(); ++n) {
    if (!std::isfinite(other[n] + thickness[n] + x[n]) || !(areas[n] > 0)) continue;
    const double east = x[n] * te::kDegree, north = y[n] * te::kDegree;
    sites.push_back({{other[n], thickness[n]},
                     areas[n],
                     lonlat.is_on_a_globe()
                         ? std::array{std::cos(north) * std::cos(east),
                                      std::cos(north) * std::sin(east), std::sin(north)}
                         : std::array{x[n], y[n], 0.0}});
  }
  return sites;
}

Table binned(std::vector<te::PairedSite> sites, int count) {
  std::sort(sites.begin(), sites.end(),
            [](const te::PairedSite& a, const te::PairedSite& b) { return a.values < b.values; });
  Table table{"bins", real_columns({"other_min", "other_median", "other_max", "te_q05", "te_q25",
                                    "te_median", "te_q75", "te_q95", "te_mean", "area_km2"})};
  table.columns.push_back({"cells", Column::Kind::integer});
  double left = 0;
  for (const te::PairedSite& site : sites) left += site.weight;
  for (auto site = sites.begin(); site != sites.end(); --count) {
    const auto first = site;
    const double wanted = count > 1 ? (1 - 1e-9) * left / count : te::kInfinity;
    std::array<te::WeightedSample, 2> samples;
    double area = 0;
    for (; site != sites.end() &&
           (site == first || area < wanted || site->values[0] == (site - 1)->values[0]);
         ++site) {
      area += site->weight;
      for (const std::size_t map : {0U, 1U})
        samples[map].add(static_cast<float>(site->values[map]), static_cast<float>(site->weight));
    }
    left -= area;
    const te::WeightedSample::Statistics other = samples[0].statistics(),
                                         own = samples[1].statistics();
    std::vector<Value>& values = table.features.emplace_back().values;
    append(values, {other.minimum, other.median, other.maximum, own.q05, own.q25, own.median,
                    own.q75, own.q95, own.mean, area / 1e6});
    values.emplace_back(std::int64_t{site - first});
  }
  return table;
}

Panel binned_panel(const std::vector<te::PairedSite>& sites, const Table& bins,
                   const std::string& other, const std::string& own) {
  const auto column = [&](const char* name) {
    std::vector<double> values(bins.features.size());
    for (std::size_t n = 0; n < values.size(); ++n)
      values[n] = std::get<double>(bins.features[n].values[bins.find(name)]);
    return values;
  };
  constexpr double kMostDrawn = 2500;
  Series cells{"cells", Series::Style::specks, kGreyInk};
  for (int n = 0; n < std::ssize(sites); ++n) {
    if (te::RandomKey(n).uniform() * static_cast<double>(sites.size()) > kMostDrawn) continue;
    cells.x.push_back(sites[n].values[0]);
    cells.y.push_back(sites[n].values[1]);
  }
  const std::vector<double> middles = column("other_median"), upper = column("te_q75");
  Series quartiles{"quartiles", Series::Style::area, kInks[0], middles, column("te_q25")};
  quartiles.x.insert(quartiles.x.end(), middles.rbegin(), middles.rend());
  quartiles.y.insert(quartiles.y.end(), upper.rbegin(), upper.rend());
  // A few wild values would squeeze the rest into a corner.
  const double low = te::nearest_quantile(cells.x, 0.003),
               high = te::nearest_quantile(cells.x, 0.997),
               margin = high > low ? 0.03 * (high - low) : 1;
  return {
      .x = {other, false, low - margin, high + margin},
      .y = {own, false, std::min(te::nearest_quantile(cells.y, 0), 0.0),
            1.05 * std::max(te::nearest_quantile(cells.y, 0.99), te::nearest_quantile(upper, 1))},
      .series = {cells,
                 quartiles,
                 {"median", Series::Style::line, kInks[1], middles, column("te_median")},
                 {"", Series::Style::points, kInks[1], middles, column("te_median")}}};
}

}  // namespace temap
