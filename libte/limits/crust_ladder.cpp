#include "libte/limits/crust_ladder.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "libte/plate/crust_values.hpp"
#include "libte/statistics/quantile.hpp"

namespace te {
namespace {

/// An ocean's Moho lies near the second, a lowland's near the third, and Tibet's near the last.
constexpr std::array kRungDepths{4e3, 11e3, 35e3, 70e3};

double median_of(const Field& field) {
  if (field.is_uniform()) return field[0];
  std::vector<double> values;
  const std::size_t size = field.grid().size();
  for (std::size_t n = 0; n < size; n += 1 + size / 10'000) {
    if (!std::isnan(field[n])) values.push_back(field[n]);
  }
  return values.empty() ? summarise(field).mean : nearest_quantile(values, 0.5);
}

CrustRung rung_at(double moho, const Survey& survey, const Field& shortest) {
  Survey local{.map_scale = summarise(survey.map_scale).mean,
               .height = survey.height,
               .reduction_density = survey.reduction_density,
               .crust = transformed<Field>(
                   survey.crust, [](const Field& field) { return Field(summarise(field).mean); }),
               .elasticity = survey.elasticity,
               .radius = survey.radius};
  const double stretch = moho / local.crust.layers.back().base_depth[0];
  for (auto& layer : local.crust.layers) layer.base_depth = stretch * layer.base_depth[0];
  // If the map has both land and sea, its thin crust is under the sea.
  const auto end = moho < 20e3 ? &Summary::maximum : &Summary::minimum;
  local.flooding_density = summarise(survey.flooding_density).*end;
  local.crust.water_depth = std::min(summarise(survey.crust.water_depth).*end, 0.4 * moho);
  CrustRung rung{moho};
  ConditionMap(local, {}, median_of(shortest)).set_block(0, 0, 1, rung.conditions);
  return rung;
}

}  // namespace

std::vector<CrustRung> crust_ladder(const Survey& survey, const Field& shortest) {
  const Summary moho = summarise(survey.crust.layers.back().base_depth);
  std::vector<CrustRung> rungs;
  for (std::size_t n = 0; n < kRungDepths.size(); ++n) {
    if ((n == 0 || moho.maximum > kRungDepths.at(n - 1) * kRungReach) &&
        (n + 1 == kRungDepths.size() || moho.minimum < kRungDepths.at(n + 1) / kRungReach))
      rungs.push_back(rung_at(kRungDepths.at(n), survey, shortest));
  }
  return rungs;
}

CrustRung usual_rung(const Survey& survey, const Field& shortest) {
  const double moho = median_of(survey.crust.layers.back().base_depth);
  const auto is_nearer = [moho](double a, double b) {
    return std::abs(std::log(a / moho)) < std::abs(std::log(b / moho));
  };
  return rung_at(*std::min_element(kRungDepths.begin(), kRungDepths.end(), is_nearer), survey,
                 shortest);
}

CrustRung mean_crust(const Survey& survey, const Field& shortest) {
  const GridShape& shape = survey.bouguer.shape();
  CrustRung mean{summarise(survey.crust.layers.back().base_depth).mean};
  ConditionMap(survey, {shape.columns, shape.rows}, shortest).set_block(0, 0, 1, mean.conditions);
  return mean;
}

}  // namespace te
