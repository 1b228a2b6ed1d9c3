// A sample of a whole sphere. Its nodes lie along the body's own axes, so they turn with the data.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "libte/inversion/analysis.hpp"
#include "libte/plate/crust_values.hpp"
#include "libte/sphere/global_grid.hpp"

namespace te {
namespace {

/// Whether a node of a global grid is among some that are as dense at any latitude.
bool is_of_even_sample(const GridShape& shape, int column, int row) {
  const double share = std::cos(latitude_of(shape, row)),
               start = column * share + row * std::numbers::phi;
  return std::floor(start + share) > std::floor(start);
}

struct Corner {
  int column, row;
  double weight;
};

/// The four cells of a global grid that interpolate linearly at a node of the sample.
std::array<Corner, 4> corners_of(const GridShape& cells, const OwnAxes& axes,
                                 const GridShape& nodes, int column, int row) {
  const auto [east, north] = axes.to_grid({(column + 0.5) * nodes.dx, (row + 0.5) * nodes.dy});
  const double x = east / cells.dx - 0.5, y = north / cells.dy - 0.5;
  std::array<Corner, 4> corners{};
  for (int n = 0; n < 4; ++n) {
    const int i = static_cast<int>(std::floor(x)) + n % 2,
              j = static_cast<int>(std::floor(y)) + n / 2;
    const bool is_past_a_pole = j < 0 || j >= cells.rows;
    corners.at(n) = {(i + cells.columns + (is_past_a_pole ? cells.rows : 0)) % cells.columns,
                     std::clamp(j, 0, cells.rows - 1),
                     (1 - std::abs(x - i)) * (1 - std::abs(y - j))};
  }
  return corners;
}

constexpr std::array<Lanes ScaleSpectra::*, 6> kSampledSpectra{
    &ScaleSpectra::gravity,         &ScaleSpectra::topography,
    &ScaleSpectra::cross_real,      &ScaleSpectra::cross_imaginary,
    &ScaleSpectra::coherence_error, &ScaleSpectra::admittance_error};

/// Sets the spectra of the sample's blocks.
void interpolate_spectra(const SpectralEstimator& estimator, const GridShape& cells,
                         const OwnAxes& axes, MapSample& sample, const Progress& progress) {
  const std::size_t scales = estimator.wavenumbers().size(), count = kSampledSpectra.size();
  const auto for_each_corner = [&](const auto& visit) {
    for (int row = 0; row < sample.nodes.rows; ++row) {
      for (int column = 0; column < sample.nodes.columns; ++column) {
        for (const Corner& corner : corners_of(cells, axes, sample.nodes, column, row))
          visit(column, row, corner);
      }
    }
  };
  std::map<std::pair<int, int>, std::vector<float>> kept;
  for_each_corner([&](int, int, const Corner& corner) { kept[{corner.row, corner.column}]; });
  const auto keep = [&](const SpectraBlock& block) {
    for (int lane = 0; lane < block.count; ++lane) {
      const auto wanted = kept.find({block.row, block.column + lane});
      for (std::size_t n = 0; wanted != kept.end() && n < scales * count; ++n)
        wanted->second.push_back((block.scales[n / count].*kSampledSpectra.at(n % count))[lane]);
    }
  };
  estimator.for_each_block(whole(cells), keep, progress);
  for_each_corner([&](int column, int row, const Corner& corner) {
    std::vector<ScaleSpectra>& sums = sample.blocks[sample.block_of(column, row)].spectra.scales;
    sums.resize(scales);
    const std::vector<float>& values = kept.at({corner.row, corner.column});
    const int lane = column % kLanes, end = column + 1 == sample.nodes.columns ? kLanes : lane + 1;
    for (std::size_t n = 0; n < values.size(); ++n) {
      for (int own = lane; own < end; ++own)
        (sums[n / count].*kSampledSpectra.at(n % count))[own] +=
            static_cast<float>(corner.weight) * values[n];
    }
  });
}

}  // namespace

void Analysis::fill_on_sphere(const OwnAxes& axes, MapSample& sample,
                              const Progress& progress) const {
  const GridShape& nodes = sample.nodes;
  interpolate_spectra(*fitted().estimator, cells(), axes, sample, progress);
  const auto turned = [&](const Field& field) {
    if (field.is_uniform()) return field;
    return Field(generate(nodes, [&](int column, int row) {
      double sum = 0;
      for (const Corner& corner : corners_of(sample.shape, axes, nodes, column, row))
        sum += corner.weight * field(corner.column, corner.row);
      return sum;
    }));
  };
  const ConditionMap map({.bouguer = Grid(nodes),
                          .height = survey_.height,
                          .reduction_density = survey_.reduction_density,
                          .crust = transformed<Field>(survey_.crust, turned),
                          .elasticity = survey_.elasticity,
                          .flooding_density = turned(survey_.flooding_density),
                          .radius = survey_.radius},
                         {}, turned(shortest_));
  for (int row = 0; row < nodes.rows; ++row) {
    for (int first = 0; first < nodes.columns; first += kLanes) {
      MapSample::Block& block = sample.blocks[sample.block_of(first, row)];
      const int count = std::min(kLanes, nodes.columns - first);
      Conditions& conditions = block.observed.conditions;
      map.set_block(first, row, count, conditions);
      conditions.set_places(nodes, first, row, count);
      set_band_seen(conditions);
      block.spectra.count = count;
      observe(block.spectra, block.observed);
      for (int lane = 0; lane < count; ++lane) {
        const Corner near = corners_of(cells(), axes, nodes, first + lane, row).front();
        const bool has_data = state(near.column, near.row) == Coverage::State::data;
        block.presence[lane] = has_data && is_of_even_sample(nodes, first + lane, row) ? 1 : 0;
      }
    }
  }
}

}  // namespace te
