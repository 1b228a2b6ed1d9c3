#include "libte/inversion/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "libte/inversion/inversion.hpp"
#include "libte/inversion/map_builder.hpp"
#include "libte/limits/crust_ladder.hpp"
#include "libte/methods/list.hpp"

namespace te {
namespace {

/// 1 for each cell that is wanted and lies within the border of the data.
BasicGrid<char> cells_to_fit(const Analysis& analysis, const Wanted& wanted) {
  const GridShape cells = analysis.cells(), &nodes = analysis.survey().bouguer.shape();
  return generate<char>(cells, [&](int column, int row) {
    return analysis.state(column, row) != Coverage::State::outside &&
           (!wanted || wanted((column + 0.5) * cells.dx - nodes.width() / 2,
                              (row + 0.5) * cells.dy - nodes.height() / 2));
  });
}

NodeBox box_round(const BasicGrid<char>& marks) {
  int west = marks.columns(), east = -1, south = marks.rows(), north = -1;
  for (int row = 0; row < marks.rows(); ++row) {
    for (int column = 0; column < marks.columns(); ++column) {
      if (marks(column, row) == 0) continue;
      west = std::min(west, column);
      east = std::max(east, column);
      south = std::min(south, row);
      north = row;
    }
  }
  return north < 0 ? NodeBox{0, 0, 1, 1} : NodeBox{west, south, east + 1 - west, north + 1 - south};
}

}  // namespace

TeMap estimate(const Survey& survey, const EstimateSettings& settings, const Progress& progress) {
  return map_thickness(prepare_inversion(survey, settings, progress.part(0, 0.15)),
                       progress.part(0.15, 1));
}

Inversion prepare_inversion(const Survey& survey, const EstimateSettings& asked,
                            const Progress& progress, const Thresholds* known) {
  validate(asked);
  const EstimateSettings settings = settings_for(survey, asked);
  std::unique_ptr<Method> method = make_method(settings);
  auto analysis =
      std::make_unique<Analysis>(survey, settings, method->traits(), progress.part(0, 0.5));
  if (method->traits().learns)
    method->learn(analysis->sample(method->traits().sample_spacing, progress.part(0.5, 0.65)));
  Thresholds thresholds =
      known != nullptr
          ? *known
          : thresholds_for(*method, *analysis, analysis->averaged_area(), progress.part(0.65, 1));
  return {std::move(method), std::move(analysis), std::move(thresholds)};
}

Thresholds thresholds_for(const Method& method, const Analysis& analysis, double area,
                          const Progress& progress) {
  const FitSettings& settings = analysis.settings().fit;
  const auto& transform = analysis.bouguer().transform;
  if (settings.limits == Limits::chi_squared)
    return Thresholds::of_chi_squared(settings.confidence);
  const auto calibrated = [&](const CrustRung& rung, const Progress& part) {
    return transform ? method.calibrate(
                           {transform->layout(), transform->shape(), rung.conditions, area}, part)
                     : method.calibrate_windows({analysis.window_design(), rung.conditions}, part);
  };
  if (settings.checks_as_formerly)
    return calibrated(mean_crust(analysis.survey(), analysis.shortest_held()), progress);
  // The posterior's own quantiles already depend on each node's crust.
  if (method.traits().measures_loads)
    return calibrated(usual_rung(analysis.survey(), analysis.shortest_held()), progress);
  const std::vector<CrustRung> rungs = crust_ladder(analysis.survey(), analysis.shortest_held());
  const int count = static_cast<int>(rungs.size());
  Thresholds all = calibrated(rungs.front(), progress.step(0, count));
  all.log_mohos.resize(count);
  for (int n = 0; n < count; ++n) {
    all.log_mohos[n] = static_cast<float>(std::log(rungs[n].moho_depth));
    if (n == 0) continue;
    const Thresholds more = calibrated(rungs[n], progress.step(n, count));
    all.entries.insert(all.entries.end(), more.entries.begin(), more.entries.end());
  }
  return all;
}

TeMap map_thickness(const Inversion& inversion, const Progress& progress, const Wanted& wanted) {
  const Analysis& analysis = *inversion.analysis;
  const BasicGrid<char> to_fit = cells_to_fit(analysis, wanted);
  MapBuilder map(inversion, whole(analysis.cells()));
  Pool<std::pair<ObservedCurves, BlockFit>> scratch(
      [] { return std::make_unique<std::pair<ObservedCurves, BlockFit>>(); });
  const auto sweep = [&](const Analysis::Source& source, const Progress& part) {
    const auto visit = [&](const SpectraBlock& block) {
      if (std::count(&to_fit(block.column, block.row),
                     &to_fit(block.column, block.row) + block.count, 1) == 0)
        return;
      scratch.with([&](std::pair<ObservedCurves, BlockFit>& own) {
        auto& [observed, fit] = own;
        analysis.set_conditions(block.column, block.row, block.count, observed.conditions);
        analysis.observe(block, observed);
        if (&source == &analysis.bouguer()) map.add_noise(block, observed);
        if (&source != &analysis.fitted()) return;
        inversion.method->fit(observed, inversion.thresholds, fit);
        map.add_fit(block, observed, fit);
      });
    };
    source.estimator->for_each_block(box_round(to_fit), visit, part);
  };
  // The noise is always that of the Bouguer spectra, so a geoid needs a sweep of its own.
  sweep(analysis.bouguer(), progress.part(0, analysis.fits_geoid() ? 0.25 : 1));
  if (analysis.fits_geoid()) sweep(analysis.fitted(), progress.part(0.25, 1));
  return map.finish();
}

}  // namespace te
