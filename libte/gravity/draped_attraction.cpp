#include "libte/gravity/draped_attraction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "libte/grid/fourier.hpp"

namespace te {
namespace {

/// ∫∫ 1/√(x² + y² + z²) over the cell that lies (i, j) nodes away.
double cell_potential(const GridShape& shape, int i, int j, double z) {
  const auto corner = [z](double x, double y) {
    const double r = std::sqrt(x * x + y * y + z * z);
    return x * std::log(y + r) + y * std::log(x + r) - (z > 0 ? z * std::atan(x * y / (z * r)) : 0);
  };
  const double west = (i - 0.5) * shape.dx, east = west + shape.dx;
  const double south = (j - 0.5) * shape.dy, north = south + shape.dy;
  return corner(east, north) - corner(west, north) - corner(east, south) + corner(west, south);
}

struct NearZone {
  int reach_x;
  int reach_y;
};

Grid near_zone_integral(const Grid& surface, const Field& density, const Grid& observer,
                        const Field& map_scale, const NearZone& zone, double largest_step,
                        const Progress& progress) {
  const GridShape& shape = surface.shape();
  // One table of the integral against √(height difference) for each offset.
  constexpr int kIntervals = 256;
  const Grid tables = generate(
      {kIntervals + 2, (zone.reach_x + 1) * (zone.reach_y + 1)},
      [&](int sample, int offset) {
        const int i = offset % (zone.reach_x + 1), j = offset / (zone.reach_x + 1);
        return cell_potential(shape, i, j, 0) -
               cell_potential(shape, i, j,
                              largest_step * square(static_cast<double>(sample) / kIntervals));
      },
      progress.part(0, 0.1));
  std::vector<int> columns;
  for (int i = -zone.reach_x; i < shape.columns + zone.reach_x; ++i)
    columns.push_back(mirrored_index(i, shape.columns));

  return generate(
      shape,
      [&](int column, int row) {
        const double scale = map_scale(column, row);
        const double to_table = scale * kIntervals * kIntervals / largest_step;
        double sum = 0;
        for (int j = -zone.reach_y; j <= zone.reach_y; ++j) {
          const int beside = mirrored_index(row + j, shape.rows);
          const double* heights = surface.row(beside);
          for (int i = -zone.reach_x; i <= zone.reach_x; ++i) {
            const int along = columns[column + i + zone.reach_x];
            const double position =
                std::sqrt(std::abs(heights[along] - observer(column, row)) * to_table);
            const int index = static_cast<int>(position);
            const double* table =
                tables.row(std::abs(j) * (zone.reach_x + 1) + std::abs(i)) + index;
            sum += density(along, beside) * (table[0] + (position - index) * (table[1] - table[0]));
          }
        }
        return sum / scale;
      },
      progress.part(0.1, 1));
}

/// The gains of the kernel r^(−power) outside the near zone.
Grid far_zone_gains(const GridShape& shape, const NearZone& zone, int power,
                    const Progress& progress) {
  Grid gains = cosine_gains(
      generate({shape.columns + 1, shape.rows + 1, shape.dx, shape.dy},
               [&](int i, int j) {
                 if (i <= zone.reach_x && j <= zone.reach_y) return 0.0;
                 const double x2 = square(i * shape.dx), y2 = square(j * shape.dy), r2 = x2 + y2;
                 // The second-order term turns the value at the cell's centre into its mean over
                 // the cell.
                 const double curvature = power / (24 * r2) *
                                          (square(shape.dx) * ((power + 2) * x2 / r2 - 1) +
                                           square(shape.dy) * ((power + 2) * y2 / r2 - 1));
                 double value = shape.dx * shape.dy * (1 + curvature) / std::sqrt(r2);
                 for (int n = 1; n < power; n += 2) value /= r2;
                 return value;
               }),
      progress);
  // Ground beyond one period of the mirrored grid counts as the grid's average.
  if (power == 3)
    gains[0] += 4 * std::hypot(shape.width(), shape.height()) / (shape.width() * shape.height());
  return gains;
}

Grid far_zone_integral(const Grid& surface, const Field& density, const Grid& observer,
                       const Field& map_scale, const NearZone& zone, int orders,
                       const Progress& progress) {
  constexpr std::array<double, 3> kBinomial{1.0 / 2, -3.0 / 8, 5.0 / 16};
  const auto raised = [](double base, int power) {
    double value = 1;
    for (int n = 0; n < power; ++n) value *= base;
    return value;
  };
  const double datum = summarise(surface).mean;
  std::vector<Grid> powers;  // spectra of density·(surface − datum)ⁿ
  for (int n = 0; n <= 2 * orders; ++n) {
    powers.push_back(cosine_transform(
        combine([&](double h, double own) { return own * raised(h - datum, n); }, surface, density),
        progress.part(0, 0.3).step(n, 2 * orders + 1)));
  }
  Grid sum(surface.shape());
  for (int order = 1; order <= orders; ++order) {
    const Progress part = progress.part(0.3, 1).step(order - 1, orders);
    const int degree = 2 * order;
    const Grid gains = far_zone_gains(surface.shape(), zone, degree + 1, part.step(0, degree + 2));
    double choose = 1;
    for (int n = 0; n <= degree; ++n) {
      const Grid convolved = inverse_cosine_transform(combine(std::multiplies(), powers[n], gains),
                                                      part.step(n + 1, degree + 2));
      sum = combine(
          [&](double so_far, double value, double z, double scale) {
            return so_far + kBinomial[order - 1] * choose * value * raised(datum - z, degree - n) *
                                raised(scale, degree - 1);
          },
          sum, convolved, observer, map_scale);
      choose *= static_cast<double>(degree - n) / (n + 1);
    }
  }
  return sum;
}

}  // namespace

Grid draped_attraction(const Grid& surface, const Field& density, const Grid& observer,
                       const Field& map_scale, const Progress& progress) {
  const GridShape& shape = surface.shape();
  const Summary ground = summarise(surface), station = summarise(observer);
  const double largest_step =
      summarise(map_scale).maximum *
      std::max({ground.maximum - station.minimum, station.maximum - ground.minimum, 1.0});
  const auto reach = [&](double spacing, int count) {
    const double radius = std::max(1.5 * largest_step, 2 * std::max(shape.dx, shape.dy));
    return static_cast<int>(std::min(std::ceil(radius / spacing), count - 1.0));
  };
  const NearZone zone{reach(shape.dx, shape.columns), reach(shape.dy, shape.rows)};
  const double slope =
      largest_step / std::min((zone.reach_x + 0.5) * shape.dx, (zone.reach_y + 0.5) * shape.dy);
  const int orders = slope < 0.15 ? 1 : slope < 0.4 ? 2 : 3;

  const Grid near = near_zone_integral(surface, density, observer, map_scale, zone, largest_step,
                                       progress.part(0, 0.4));
  const Grid far =
      far_zone_integral(surface, density, observer, map_scale, zone, orders, progress.part(0.4, 1));
  return combine([](double z, double own, double inner,
                    double outer) { return kSlab * own * z - kNewton * (inner + outer); },
                 observer, density, near, far);
}

}  // namespace te
