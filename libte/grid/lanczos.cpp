#include "libte/grid/lanczos.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "libte/grid/operations.hpp"

namespace te {
namespace {

constexpr int kSamplesPerLobe = 1024;

std::vector<double> tabulate() {
  std::vector<double> table(kLanczosLobes * kSamplesPerLobe + 1, 1.0);
  for (std::size_t i = 1; i < table.size(); ++i) {
    const double x = kPi * static_cast<double>(i) / kSamplesPerLobe;
    table[i] = std::sin(x) * std::sin(x / kLanczosLobes) * kLanczosLobes / (x * x);
  }
  return table;
}

}  // namespace

double lanczos(double x) {
  static const std::vector<double> table = tabulate();
  const double position = std::abs(x) * kSamplesPerLobe;
  if (position >= kLanczosLobes * kSamplesPerLobe) return 0;
  const auto index = static_cast<int>(position);
  return table[index] + (position - index) * (table[index + 1] - table[index]);
}

Grid decimate(const Grid& grid, int factor, const Progress& progress) {
  if (factor == 1) return grid;
  const double unit = kAntiAliasStretch * factor;
  const int reach = static_cast<int>(std::ceil(unit * kLanczosLobes));
  std::vector<double> weights;
  for (int tap = -reach; tap < factor + reach; ++tap) {
    weights.push_back(lanczos((tap - (factor - 1) / 2.0) / unit));
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);

  // Each pass filters the rows and transposes, so two passes do both axes.
  const auto pass = [&](const Grid& fine, const Progress& part) {
    const GridShape& shape = fine.shape();
    Grid coarse({shape.rows, shape.columns / factor, shape.dy, shape.dx * factor});
    parallel_for(
        shape.rows,
        [&](int row) {
          std::vector<double> line(shape.columns + 2 * reach);
          for (int i = 0; i < std::ssize(line); ++i)
            line[i] = fine(mirrored_index(i - reach, shape.columns), row);
          for (int cell = 0; cell < coarse.rows(); ++cell) {
            coarse(row, cell) =
                std::inner_product(weights.begin(), weights.end(),
                                   line.begin() + std::ptrdiff_t{cell} * factor, 0.0) /
                total;
          }
        },
        part);
    return coarse;
  };
  return pass(pass(grid, progress.part(0, 0.7)), progress.part(0.7, 1));
}

}  // namespace te
