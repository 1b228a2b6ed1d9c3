#include "libte/limits/simulated_windows.hpp"

#include <algorithm>
#include <cmath>

#include "libte/plate/equations.hpp"
#include "libte/spectral/window/entropy_windows.hpp"
#include "libte/synthetic/fractal.hpp"

namespace te {
namespace {

constexpr int kMostSimulatedNodes = 32;

Column<double> first_lane(const Column<Lanes>& lanes) {
  Column<double> column{lanes.flexural_length[0], lanes.buoyancy[0], lanes.surface_depth[0],
                        lanes.load_depth[0]};
  for (const auto& interface : lanes.interfaces)
    column.interfaces.push_back({interface.contrast[0], interface.depth[0]});
  return column;
}

}  // namespace

SimulatedWindows::SimulatedWindows(const WindowDesign& design, const Conditions& conditions)
    : design_(design), conditions_(conditions), column_(first_lane(conditions.column)) {
  conditions_.bouguer_density = broadcast(1);
}

WindowDesign SimulatedWindows::design_for(double log_thickness) const {
  const int most = is_entropy() ? EntropyWindows::kMostHarmonics / 2 + 4 : kMostSimulatedNodes;
  // The transition is about 2π flexural lengths, and gets eight nodes.
  const double wanted = is_entropy() ? kInfinity
                                     : kPi / 4 * conditions_.map_scale[0] *
                                           column_.flexural_length * std::exp(0.75 * log_thickness);
  const auto thin = [&](int& nodes, double& spacing) {
    const double coarser =
        std::max({wanted, conditions_.shortest[0] / 2.0, kPi / design_.greatest_wavenumber});
    const auto annuli = [&](int count, double own) {
      return (std::min(design_.greatest_wavenumber, kPi / own) - design_.least_wavenumber) * count *
             own / (2 * kPi);
    };
    // A narrow band needs more nodes, to keep enough of them.
    for (int count = most; count < nodes; count *= 2) {
      const double own = std::clamp(coarser, spacing, spacing * nodes / count);
      if (!is_entropy() && annuli(count, own) < std::min(0.999 * annuli(nodes, spacing), 8.0))
        continue;
      nodes = count;
      spacing = own;
    }
  };
  WindowDesign design = design_;
  thin(design.window.columns, design.window.dx);
  thin(design.window.rows, design.window.dy);
  return design;
}

std::unique_ptr<MovingWindows> SimulatedWindows::draw(const SimulatedLoads& loads,
                                                      double log_thickness, double log_ratio,
                                                      int rows, const RandomKey& key) const {
  const WindowDesign design = design_for(log_thickness);
  const GridShape& window = design.window;
  const GridShape shape{kLanes * window.columns, rows * window.rows, window.dx, window.dy};
  const auto load = [&](double slope, int stream) {
    return fractal_spectrum(shape, 4 - slope / 2, key[stream], false);
  };
  const double correlation = std::cos(loads.settings.load_phase.value_or(kPi / 2)),
               ratio = std::exp(log_ratio), height = 500;
  const bool is_geoid = loads.field == GravityField::geoid;
  const auto plate = Thickness<double>::from_log(log_thickness);
  // These two begin as the loads.
  PeriodicSpectrum gravity = load(loads.slopes.surface, 0),
                   topography = load(loads.slopes.internal, 1);
  parallel_for(gravity.rows(), [&](int row) {
    for (int column = row == 0 ? 1 : 0; column < gravity.columns(); ++column) {
      const double k = std::hypot(gravity.kx(column), gravity.ky(row));
      const PlateTerms<double> terms = terms_at(column_, k * conditions_.map_scale[0]);
      const auto response = UnitResponse<double>::of(terms, plate)
                                .scaled(terms.gain, 1)
                                .with_relief(is_geoid ? terms.surface : 0)
                                .scaled(height * conditions_.slab[0] * kMilligal *
                                            (is_geoid ? kGeoidWavenumber / k : 1),
                                        height);
      const Complex surface = gravity(column, row),
                    internal = ratio * (correlation * surface + std::sqrt(1 - square(correlation)) *
                                                                    topography(column, row));
      gravity(column, row) = response.mu_surface * surface + response.mu_internal * internal;
      topography(column, row) =
          response.kappa_surface * surface + response.kappa_internal * internal;
    }
  });
  return moving_windows(design, gravity.to_grid(), topography.to_grid(),
                        {window.columns, window.rows});
}

double SimulatedWindows::scales_of(const WindowDesign& design) const {
  const GridShape& window = design.window;
  return window.width() *
         std::min({design.greatest_wavenumber, kPi / window.dx,
                   2 * kPi / (conditions_.shortest[0] * conditions_.map_scale[0] + 1.0)});
}

float SimulatedWindows::scales_over(const WindowDesign& drawn) const {
  return is_entropy() ? 1 : static_cast<float>(scales_of(design_) / scales_of(drawn));
}

float SimulatedWindows::edge_reach() const {
  return is_entropy() ? 0 : static_cast<float>(0.3 * design_.window.width());
}

}  // namespace te
