#include "libte/conditions/trenches.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/constants.hpp"
#include "libte/grid/smoothing.hpp"

namespace te {
namespace {

/// The standard deviations of the Gaussians that give a trench's gravity, and its surroundings'.
constexpr double kTrenchWidth = 25e3, kSurroundings = 280e3;
/// docs/validation.md says how many trenches pass these tests.
constexpr double kTrenchGravity = -95 * kMilligal;
/// Of equivalent topography: about 2.5 km of water.
constexpr double kTrenchFloor = -1.6e3;
/// A trench is long. Under a Gaussian of this standard deviation, more than this share is as low.
constexpr double kTrenchLength = 150e3, kLeastLowShare = 0.06;
constexpr double kTrenchReach = 300e3;

}  // namespace

Trenches::Trenches(const Survey& survey) {
  const double fluid = survey.crust.fluid_density;
  if (survey.radius > 0 || (fluid == 0 && summarise(survey.flooding_density).maximum == 0)) return;
  const double scale = summarise(survey.map_scale).mean;
  lattice_ = Lattice::of_size(kTrenchWidth * scale, survey.bouguer.shape());
  const Grid relief = lattice_.average(survey.topography),
             free_air = combine(
                 [&](double bouguer, double height) {
                   return bouguer + kSlab * (survey.reduction_density - fluid) * height;
                 },
                 lattice_.average(survey.bouguer), relief),
             own = blurred(free_air, kTrenchWidth * scale),
             is_low = combine(
                 [](double height, double here, double round) {
                   return height < kTrenchFloor && here - round < kTrenchGravity ? 1.0 : 0.0;
                 },
                 relief, own, blurred(free_air, kSurroundings * scale)),
             share_low = blurred(is_low, kTrenchLength * scale);
  const GridShape& shape = relief.shape();
  is_near_ = BasicGrid<char>(shape, 0);
  const auto mark_round = [&](int column, int row) {
    const double reach =
        kTrenchReach * survey.map_scale(column * lattice_.step_x, row * lattice_.step_y);
    const int rows = static_cast<int>(reach / shape.dy);
    for (int y = std::max(row - rows, 0); y <= std::min(row + rows, shape.rows - 1); ++y) {
      const int columns = static_cast<int>(
          std::sqrt(std::max(square(reach) - square((y - row) * shape.dy), 0.0)) / shape.dx);
      std::fill(&is_near_(std::max(column - columns, 0), y),
                &is_near_(std::min(column + columns, shape.columns - 1), y) + 1, 1);
    }
  };
  for (int row = 0; row < shape.rows; ++row) {
    for (int column = 0; column < shape.columns; ++column) {
      if (is_low(column, row) > 0 && share_low(column, row) > kLeastLowShare)
        mark_round(column, row);
    }
  }
}

bool Trenches::is_near(int column, int row) const {
  return !is_near_.empty() && is_near_(std::min(column / lattice_.step_x, is_near_.columns() - 1),
                                       std::min(row / lattice_.step_y, is_near_.rows() - 1)) != 0;
}

}  // namespace te
