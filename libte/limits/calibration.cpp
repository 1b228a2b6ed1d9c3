#include "libte/limits/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "libte/methods/search_range.hpp"
#include "libte/simd/denormals.hpp"
#include "libte/statistics/distributions.hpp"
#include "libte/statistics/quantile.hpp"

namespace te {
namespace {

/// The highest confidence that is sampled. Beyond it, thresholds grow as χ²'s do.
constexpr double kHighestSampled = 0.99;

std::vector<float> values_of(const std::vector<Trials>& trials, Lanes Trials::*field) {
  std::vector<float> values;
  for (const Trials& block : trials)
    values.insert(values.end(), (block.*field).begin(), (block.*field).end());
  return values;
}

float usual_misfit(const std::vector<Trials>& trials) {
  return std::max(nearest_quantile(values_of(trials, &Trials::lowest), 0.9), 1e-6F);
}

/// An unusual misfit widens the limits. In a window it comes with the largest rises, which would
/// otherwise be allowed for twice.
void discount_unusual(std::vector<Trials>& trials) {
  const float usual = usual_misfit(trials);
  for (Trials& block : trials) {
    for (int lane = 0; lane < kLanes; ++lane)
      block.rise[lane] /= std::max(block.lowest[lane] / usual, 1.0F);
  }
}

Thresholds::Entry entry_of(const std::vector<Trials>& trials, double confidence) {
  const auto all = [&](Lanes Trials::*field) { return values_of(trials, field); };
  const double sampled = std::min(confidence, kHighestSampled);
  const auto growth =
      static_cast<float>(chi_squared_quantile(confidence, 1) / chi_squared_quantile(sampled, 1));
  const auto reach = [&](float error) { return std::sqrt(growth) * std::max(error, 0.02F); };
  const double rarest = (1 - sampled) / 4;
  const auto level = [&](float rise) { return growth * std::max(rise, 1e-3F); };
  return {level(-nearest_quantile(all(&Trials::rise), (1 - sampled) / 2)),
          level(nearest_quantile(all(&Trials::rise), (1 + sampled) / 2)),
          level(nearest_quantile(all(&Trials::ratio_rise), sampled)),
          usual_misfit(trials),
          reach(nearest_quantile(all(&Trials::error), 1 - rarest)),
          reach(-nearest_quantile(all(&Trials::error), rarest))};
}

/// With its axes, and no entries. Thicknesses are at most `step` apart in their logarithm.
Thresholds empty_table(const FitSettings& settings, float step) {
  const SearchRange range = SearchRange::of_thickness(settings);
  Thresholds table;
  const int steps = std::max(1, static_cast<int>(std::ceil((range.high - range.low) / step)));
  table.thickness = {range.low, (range.high - range.low) / static_cast<float>(steps), steps + 1};
  table.ratio =
      settings.load_ratio
          ? Thresholds::Axis{static_cast<float>(std::log(std::max(*settings.load_ratio, 1e-4))), 1,
                             1}
          : Thresholds::Axis{-1.3F, 1.3F, 3};
  return table;
}

/// How many blocks leave this many trials beyond each threshold, or more.
int blocks_with(int beyond, const FitSettings& settings) {
  return blocks_for(static_cast<int>(
      2 * beyond / (1 - std::clamp(settings.confidence, 0.953125, kHighestSampled))));
}

void set_entries(const std::vector<std::vector<Trials>>& trials, double confidence,
                 Thresholds& table) {
  for (const auto& sample : trials) table.entries.push_back(entry_of(sample, confidence));
  // An estimate that is far out in Te is far out in f too, so its own f is no guide to these.
  for (auto first = table.entries.begin(); first != table.entries.end();
       first += table.ratio.count) {
    for (const auto field : {&Thresholds::Entry::overshoot, &Thresholds::Entry::undershoot}) {
      float furthest = 0;
      for (int f = 0; f < table.ratio.count; ++f) furthest = std::max(furthest, first[f].*field);
      for (int f = 0; f < table.ratio.count; ++f) first[f].*field = furthest;
    }
  }
}

/// Leakage makes a window's f read up to three times too high. So each entry moves from its true f
/// to the f that is fitted to it, which is the one that it will be looked up by.
void index_by_fitted_ratio(const std::vector<std::vector<Trials>>& trials, Thresholds& table) {
  using Entry = Thresholds::Entry;
  const int count = table.ratio.count;
  for (int first = 0; count > 1 && first < std::ssize(trials); first += count) {
    const std::vector<Entry> sampled(&table.entries[first], &table.entries[first] + count);
    std::vector<float> fitted(count);
    for (int f = 0; f < count; ++f)
      fitted[f] = std::max(nearest_quantile(values_of(trials[first + f], &Trials::log_ratio), 0.5),
                           f > 0 ? fitted[f - 1] + 0.1F : -1e3F);
    for (int f = 0; f < count; ++f) {
      for (const auto field :
           {&Entry::below, &Entry::above, &Entry::load_ratio, &Entry::usual_misfit}) {
        double value = sampled[0].*field;
        for (int n = 1; n < count; ++n)
          value += ramp(table.ratio.at(f), fitted[n - 1], fitted[n]) *
                   (sampled[n].*field - sampled[n - 1].*field);
        table.entries[first + f].*field = static_cast<float>(value);
      }
    }
  }
}

}  // namespace

Thresholds Thresholds::of_chi_squared(double confidence) {
  const auto rise = static_cast<float>(chi_squared_quantile(confidence, 1));
  return {.entries = {{rise, rise, rise, 1e30F}}};
}

Thresholds sample_thresholds(const SimulatedNode& node, const SimulatedLoads& loads,
                             const TrialFitter& fit, const Progress& progress) {
  const FitSettings& settings = loads.settings;
  Thresholds table = empty_table(settings, 0.7F);
  const SpectraSimulator simulator(node, loads);
  const int blocks = blocks_with(12, settings);
  std::vector trials(static_cast<std::size_t>(table.thickness.count) * table.ratio.count,
                     std::vector<Trials>(blocks));
  parallel_for(
      blocks,
      [&](int block) {
        const FlushDenormals guard;
        const std::unique_ptr<SimulatedDraw> draw = draw_loads(simulator, RandomKey(0x7e)[block]);
        ObservedCurves observed{simulator.conditions};
        SpectraBlock spectra{.count = kLanes};
        for (int t = 0; t < table.thickness.count; ++t) {
          draw->bend(table.thickness.at(t));
          for (int f = 0; f < table.ratio.count; ++f) {
            draw->set_spectra(std::exp(table.ratio.at(f)), spectra);
            observe(spectra, node.layout.wavenumbers, settings, loads.field, observed);
            fit(observed, table.thickness.at(t), table.ratio.at(f),
                trials[t * table.ratio.count + f][block]);
          }
        }
      },
      progress);
  set_entries(trials, settings.confidence, table);
  return table;
}

Thresholds sample_thresholds(const SimulatedWindows& windows, const SimulatedLoads& loads,
                             const TrialFitter& fit, const Progress& progress) {
  const FitSettings& settings = loads.settings;
  Thresholds table = empty_table(settings, windows.thickness_step());
  // Each entry has loads of its own, so that their errors average out.
  const int blocks = blocks_with(windows.trials_beyond(), settings),
            entries = table.thickness.count * table.ratio.count;
  std::vector trials(entries, std::vector<Trials>(blocks));
  for (int entry = 0; entry < entries; ++entry) {
    const float thickness = table.thickness.at(entry / table.ratio.count),
                ratio = table.ratio.at(entry % table.ratio.count);
    const std::unique_ptr<MovingWindows> drawn =
        windows.draw(loads, thickness, ratio, blocks, RandomKey(0x7e)[entry]);
    const auto visit = [&](const SpectraBlock& block) {
      ObservedCurves observed{windows.conditions()};
      observe(block, drawn->wavenumbers(), settings, loads.field, observed);
      Trials& own = trials[entry][block.row];
      fit(observed, thickness, ratio, own);
      for (float& lowest : own.lowest) lowest *= windows.scales_over(drawn->design());
    };
    drawn->for_each_block({0, 0, kLanes, blocks}, visit, progress.step(entry, entries));
    discount_unusual(trials[entry]);
  }
  set_entries(trials, settings.confidence, table);
  index_by_fitted_ratio(trials, table);
  table.window_reach = windows.edge_reach();
  return table;
}

}  // namespace te
