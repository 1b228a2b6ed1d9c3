#include "libte/methods/posterior/load_fields.hpp"

#include <algorithm>
#include <cmath>

#include "libte/grid/smoothing.hpp"
#include "libte/sphere/global_grid.hpp"

namespace te {
namespace {

/// About two cells' worth.
constexpr double kFewestSampled = 60;

/// 0 on a continent, its shelves included, and 1 in an ocean: from the thickness of the crust.
double sea_share(const Conditions& conditions, int lane) {
  const Column<Lanes>& column = conditions.column;
  return 1 - ramp(column.interfaces.back().depth[lane] - column.surface_depth[lane], 14e3, 26e3);
}

bool is_oceanic(const Conditions& conditions, int lane) {
  return sea_share(conditions, lane) > 0.5;
}

/// A shelf is left out of the sample, since its wavelets see the margin, which is neither.
bool is_dry(const Conditions& conditions, int lane) {
  return !is_oceanic(conditions, lane) && !conditions.is_at_sea(lane);
}

using NodeTest = bool (*)(const Conditions&, int);

/// A Gaussian mean of the values that are not NaN, for a few thousand nodes of a global grid.
class SparseBlur {
 public:
  SparseBlur(const GridShape& shape, double deviation) : neighbours_(shape) {
    parallel_for(shape.rows, [&](int row) {
      for (int column = 0; column < shape.columns; ++column) {
        for_each_within(shape, (column + 0.5) * shape.dx, (row + 0.5) * shape.dy, 3 * deviation,
                        [&](int i, int j, double distance) {
                          neighbours_(column, row)
                              .emplace_back(j * shape.columns + i,
                                            std::exp(-square(distance / deviation) / 2));
                        });
      }
    });
  }

  Grid operator()(const Grid& values) const {
    return generate(values.shape(), [&](int column, int row) {
      double sum = 0, total = 0;
      for (const auto& [node, weight] : neighbours_(column, row)) {
        if (std::isnan(values[node])) continue;
        sum += weight * values[node];
        total += weight;
      }
      return total > 0 ? sum / total : kNaN;
    });
  }

 private:
  BasicGrid<std::vector<std::pair<std::size_t, double>>> neighbours_;
};

/// The nodes of a sample that `holds`, with their spectra averaged among themselves.
MapSample averaged_part(MapSample sample, const FitSettings& settings, NodeTest holds) {
  for (MapSample::Block& block : sample.blocks) {
    for (int lane = 0; lane < kLanes; ++lane)
      block.presence[lane] *= holds(block.observed.conditions, lane) ? 1 : 0;
  }
  const double deviation = kSampleBlur * sample.nodes.dx;
  std::function<Grid(const Grid&)> blur = [&](const Grid& values) {
    return blurred(values, deviation);
  };
  if (sample.is_on_sphere) blur = SparseBlur(sample.nodes, deviation);
  parallel_for(static_cast<int>(sample.layout.wavenumbers.size()), [&](int scale) {
    for (const auto product : {&Products::gravity, &Products::topography, &Products::cross_real}) {
      const auto at = [&](int column, int row) -> float& {
        return (sample.blocks[sample.block_of(column, row)].spectra.scales[scale].*
                product)[column % kLanes];
      };
      const Grid means = blur(generate(sample.nodes, [&](int column, int row) {
        return sample.blocks[sample.block_of(column, row)].presence[column % kLanes] > 0
                   ? at(column, row)
                   : kNaN;
      }));
      for (int row = 0; row < means.rows(); ++row) {
        for (int column = 0; column < means.columns(); ++column) {
          if (!std::isnan(means(column, row)))
            at(column, row) = static_cast<float>(means(column, row));
        }
      }
    }
  });
  std::erase_if(sample.blocks, [](const MapSample::Block& block) {
    return *std::max_element(block.presence.begin(), block.presence.end()) == 0;
  });
  for (MapSample::Block& block : sample.blocks)
    observe(block.spectra, sample.layout.wavenumbers, settings, GravityField::bouguer,
            block.observed);
  return sample;
}

/// Adds `share` of the cells round a lane. Weights fall linearly, to nothing one cell away or
/// further.
void add_cells(const BasicGrid<PlaceLoads<double>>& cells, const Conditions& conditions, int lane,
               double area, double share, PlaceLoads<Lanes>& loads) {
  const GridShape& shape = cells.shape();
  const double reach_x = std::max(std::sqrt(area) / shape.dx, 1.0),
               reach_y = std::max(std::sqrt(area) / shape.dy, 1.0),
               x = std::clamp(conditions.east[lane] / shape.dx - 0.5, 0.0, shape.columns - 1.0),
               y = std::clamp(conditions.north[lane] / shape.dy - 0.5, 0.0, shape.rows - 1.0);
  std::vector<std::pair<const PlaceLoads<double>*, double>> round_sphere;
  if (conditions.column.shell.radius > 0) {
    const double reach = std::max(std::sqrt(area), 1.2 * shape.dy);
    for_each_within(shape, conditions.east[lane], conditions.north[lane], reach,
                    [&](int column, int row, double distance) {
                      round_sphere.emplace_back(
                          &cells(column, row),
                          (reach - distance) * std::cos(latitude_of(shape, row)));
                    });
  }
  const auto for_each_cell = [&](const auto& visit) {
    for (const auto& [cell, weight] : round_sphere) visit(*cell, weight);
    if (!round_sphere.empty()) return;
    for (int row = std::max(static_cast<int>(y + 1 - reach_y), 0);
         row < std::min(y + reach_y, 1.0 * shape.rows); ++row) {
      for (int column = std::max(static_cast<int>(x + 1 - reach_x), 0);
           column < std::min(x + reach_x, 1.0 * shape.columns); ++column)
        visit(cells(column, row), (reach_x - std::abs(column - x)) * (reach_y - std::abs(row - y)));
    }
  };
  double total = 0;
  for_each_cell([&](const PlaceLoads<double>&, double weight) { total += weight; });
  for_each_cell([&](const PlaceLoads<double>& cell, double weight) {
    const auto add = [&, own = share * weight / total](double value, Lanes& sum) {
      sum[lane] += static_cast<float>(own * value);
    };
    for (int n = 0; n < Unknown::kCount; ++n) add(cell.unknowns[n], loads.unknowns[n]);
    add(cell.thickness_variance, loads.thickness_variance);
    add(cell.share_variance, loads.share_variance);
    add(cell.covariance, loads.covariance);
  });
}

}  // namespace

LoadFields::LoadFields(const MapSample& sample, const WaveletBands& bands,
                       const FitSettings& settings) {
  const auto count = [&](NodeTest holds) {
    double sum = 0;
    for (const MapSample::Block& block : sample.blocks) {
      for (int lane = 0; lane < kLanes; ++lane)
        sum += holds(block.observed.conditions, lane) ? block.presence[lane] : 0;
    }
    return sum;
  };
  const auto add = [&](NodeTest holds) {
    settings_.push_back(fit_fields(averaged_part(sample, settings, holds), bands, settings));
  };
  if (std::min(count(is_dry), count(is_oceanic)) < kFewestSampled) {
    add([](const Conditions&, int) { return true; });
    return;
  }
  add(is_dry);
  add(is_oceanic);
  main_ = count(is_oceanic) > count(is_dry) ? 1 : 0;
}

void LoadFields::set_weights(const Conditions& conditions, int branch, Lanes& weights) const {
  for (int lane = 0; lane < kLanes; ++lane)
    weights[lane] = static_cast<float>(std::lerp(settings_.front().branches[branch].weight,
                                                 settings_.back().branches[branch].weight,
                                                 sea_share(conditions, lane)));
}

void LoadFields::at(const Conditions& conditions, double area, int branch,
                    PlaceLoads<Lanes>& loads) const {
  loads = {};
  for (int lane = 0; lane < kLanes; ++lane) {
    const double sea = settings_.size() > 1 ? sea_share(conditions, lane) : 0;
    if (sea < 1)
      add_cells(settings_.front().branches[branch].cells, conditions, lane, area, 1 - sea, loads);
    if (sea > 0)
      add_cells(settings_.back().branches[branch].cells, conditions, lane, area, sea, loads);
  }
}

}  // namespace te
