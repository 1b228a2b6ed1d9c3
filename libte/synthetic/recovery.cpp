#include "libte/synthetic/recovery.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "libte/conditions/setting.hpp"
#include "libte/core/require.hpp"
#include "libte/inversion/inversion.hpp"
#include "libte/methods/list.hpp"
#include "libte/plate/crust_values.hpp"

namespace te {
namespace {

SyntheticPlate nth_plate(PlateRecipe recipe, int index, const Progress& progress) {
  recipe.seed += index;
  return synthesize(recipe, progress);
}

void add(Recovery& sums, const TeMap& map) {
  for (std::size_t i = 0; i < map.te.size(); ++i) {
    sums.mean[i] += map.te[i];
    sums.rms_error[i] += square(map.te[i] - sums.truth[i]);
    sums.coverage[i] +=
        map.te_lower[i] <= sums.truth[i] && sums.truth[i] <= map.te_upper[i] ? 1 : 0;
    sums.lower[i] += map.te_lower[i];
    sums.upper[i] += map.te_upper[i];
    sums.load_ratio[i] += map.load_ratio[i] / (1.0 - map.load_ratio[i]);
    sums.noise[i] += map.noise[i];
    sums.unseen[i] += map.flags[i] > 0 && (static_cast<int>(map.flags[i]) &
                                           (Flag::kOpenLimit + Flag::kOutOfBand)) != 0
                          ? 1
                          : 0;
  }
}

}  // namespace

Survey survey_of(SyntheticPlate plate, const PlateRecipe& recipe) {
  const Crust& crust = recipe.crust;
  Survey survey{.bouguer = std::move(plate.bouguer),
                .topography = std::move(plate.equivalent_topography),
                .map_scale = recipe.map_scale,
                .height = recipe.height,
                .reduction_density = crust.layers.front().density + recipe.density_error,
                .crust = transformed<Field>(crust, [](double value) { return value; }),
                .elasticity = recipe.elasticity,
                .radius = recipe.radius};
  survey.crust.layers.front().density = survey.reduction_density;
  survey.crust.fluid_density = 0;
  survey.crust.water_depth = 0.0;
  return survey;
}

Recovery recover(const PlateRecipe& recipe, const EstimateSettings& settings, int plates,
                 bool models_water, const Progress& progress) {
  require(plates >= 2, "a spread needs at least 2 plates");
  const auto observed = [&](SyntheticPlate plate) {
    Survey survey = survey_of(std::move(plate), recipe);
    if (models_water && recipe.water_density) {
      flood(survey,
            local_setting(survey.topography, true,
                          {.rock = survey.reduction_density, .water = *recipe.water_density},
                          summarise(survey.map_scale).mean));
    }
    return survey;
  };
  // Plates run side by side while they are small, and are always added up in order.
  const int batch =
      static_cast<int>(std::clamp<std::size_t>(1'000'000 / recipe.shape.size(), 1, 10));
  // Unless the method learns from each plate, one set of thresholds serves them all.
  validate(settings);
  std::optional<Thresholds> shared;
  if (!make_method(settings)->traits().learns)
    shared = prepare_inversion(observed(nth_plate(recipe, 0, progress.part(0, 0))), settings,
                               progress.part(0, 0))
                 .thresholds;
  Recovery result;
  for (int first = 0; first < plates; first += batch) {
    std::vector<TeMap> maps(std::min(batch, plates - first));
    const Progress part =
        progress.part(1.0 * first / plates, (first + static_cast<double>(maps.size())) / plates);
    Grid truth;
    parallel_for(
        static_cast<int>(maps.size()),
        [&](int n) {
          const Progress own = maps.size() == 1 ? part : part.part(0, 0);
          SyntheticPlate plate = nth_plate(recipe, first + n, own.part(0, 0.4));
          if (n == 0) truth = plate.thickness;
          const Survey survey = observed(std::move(plate));
          maps[n] = map_thickness(
              prepare_inversion(survey, settings, own.part(0.4, 0.5), shared ? &*shared : nullptr),
              own.part(0.5, 1));
        },
        part);
    if (first == 0) {
      const Grid zero(maps[0].te.shape());
      result = {
          maps[0].step_x, maps[0].step_y, Lattice{maps[0].step_x, maps[0].step_y}.centres(truth),
          zero,           zero,           zero,
          zero,           zero,           zero,
          zero,           zero,           zero};
    }
    for (const TeMap& map : maps) add(result, map);
  }
  for (Grid* sum : {&result.mean, &result.rms_error, &result.coverage, &result.lower, &result.upper,
                    &result.load_ratio, &result.noise, &result.unseen}) {
    *sum = scaled(std::move(*sum), 1.0 / plates);
  }
  for (std::size_t i = 0; i < result.mean.size(); ++i) {
    const double variance =
        std::max(result.rms_error[i] - square(result.mean[i] - result.truth[i]), 0.0);
    result.spread[i] = std::sqrt(variance * plates / (plates - 1));
    result.rms_error[i] = std::sqrt(result.rms_error[i]);
  }
  return result;
}

double chance_load_coherence(const PlateRecipe& recipe, const EstimateSettings& settings,
                             int plates, const Progress& progress) {
  double total = 0;
  for (int n = 0; n < plates; ++n) {
    const Progress part = progress.step(n, plates);
    const SyntheticPlate plate = nth_plate(recipe, n, part.part(0, 0.5));
    // Any common unit will do; these keep the products in single precision's range.
    const Survey loads{.bouguer = scaled(plate.internal_load, kSlab),
                       .topography = scaled(plate.surface_load, 1e-3),
                       .radius = recipe.radius};
    const Analysis analysis(loads,
                            settings_for(loads, {.spectra = settings.spectra,
                                                 .fit = {.measure_shortest_wavelength = false}}),
                            {}, part.part(0.5, 0.6));
    Grid coherence(analysis.cells());
    analysis.bouguer().estimator->for_each_block(
        whole(analysis.cells()),
        [&](const SpectraBlock& block) {
          for (const ScaleSpectra& scale : block.scales) {
            for (int i = 0; i < block.count; ++i) {
              const double cross =
                  square<double>(scale.cross_real[i]) + square<double>(scale.cross_imaginary[i]);
              coherence(block.column + i, block.row) += cross / scale.gravity[i] /
                                                        scale.topography[i] /
                                                        static_cast<double>(block.scales.size());
            }
          }
        },
        part.part(0.6, 1));
    total += summarise(coherence).mean / plates;
  }
  return total;
}

}  // namespace te
