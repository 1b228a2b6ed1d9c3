#include "libte/gravity/sediments.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/gravity/draped_attraction.hpp"
#include "libte/gravity/level_attraction.hpp"
#include "libte/grid/operations.hpp"

namespace te {

Sediments::Sediments(const Relief& relief, Grid thickness, SedimentDensity density)
    : surface_(relief.surface()),
      top_(relief.bed()),
      thickness_(std::move(thickness)),
      density_(std::move(density)) {
  require(thickness_.shape() == top_.shape() && summarise(thickness_).minimum >= 0,
          "sediments need a thickness of zero or more at each node of the relief");
  require(density_.decay > 0, "sediments must compact over a positive depth");
}

double Sediments::mean_density(double top_density, double from, double to) const {
  const double span = (to - from) / density_.decay;
  return density_.deep - (density_.deep - top_density) * std::exp(-from / density_.decay) *
                             (span > 0 ? -std::expm1(-span) / span : 1);
}

Grid Sediments::deficit(double rock_density) const {
  return combine(
      [&](double thickness, double top) {
        return thickness * (rock_density - mean_density(top, 0, thickness));
      },
      thickness_, density_.top);
}

Grid Sediments::attraction(double rock_density, std::optional<double> height,
                           const Field& map_scale, const Progress& progress) const {
  // Compacting sediments are cut into slices of their exact mass, thinner where density changes
  // faster. Five place that mass to within 0.3 mGal under a basin 8 km deep.
  const int count = std::isinf(density_.decay) ? 1 : 5;
  const auto depth = [&](double thickness, int n) {
    return thickness * std::pow(static_cast<double>(n) / count, 1.5);
  };
  std::vector<Body> slices;
  slices.reserve(count);
  for (int n = 0; n < count; ++n) {
    slices.push_back(
        {n == 0 ? Field(top_) : slices.back().bottom,
         combine([&](double top, double own) { return top - depth(own, n + 1); }, top_, thickness_),
         combine(
             [&](double own, double top) {
               return mean_density(top, depth(own, n), depth(own, n + 1)) - rock_density;
             },
             thickness_, density_.top)});
  }
  if (height) return level_attraction(top_.shape(), slices, *height, map_scale, progress);

  Grid total(top_.shape());
  for (int n = 0; n <= count; ++n) {
    const Field above = n > 0 ? slices[n - 1].density : Field(),
                below = n < count ? slices[n].density : Field();
    const Grid rise = generate(
        top_.shape(), [&](int column, int row) { return below(column, row) - above(column, row); });
    total = combine(std::plus(), total,
                    draped_attraction(n > 0 ? slices[n - 1].bottom.grid() : top_, rise, surface_,
                                      map_scale, progress.step(n, count + 1)));
  }
  return total;
}

}  // namespace te
