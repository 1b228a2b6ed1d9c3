#include "libte/sphere/own_axes.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "libte/sphere/global_grid.hpp"

namespace te {
namespace {

Eigen::Vector3d direction_at(double longitude, double latitude) {
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

}  // namespace

OwnAxes::OwnAxes(const Grid& topography) : radius_(topography.shape().height() / kPi) {
  const GridShape& shape = topography.shape();
  Eigen::Vector3d first = Eigen::Vector3d::Zero();
  Eigen::Matrix3d second = Eigen::Matrix3d::Zero();
  for (int row = 0; row < shape.rows; ++row) {
    const double latitude = latitude_of(shape, row);
    for (int column = 0; column < shape.columns; ++column) {
      const double weight = square(topography(column, row)) * std::cos(latitude);
      if (std::isnan(weight)) continue;
      const Eigen::Vector3d own = direction_at(longitude_of(shape, column), latitude);
      first += weight * own;
      second += weight * own * own.transpose();
    }
  }
  Eigen::Map<Eigen::Matrix3d> axes(axes_.data());
  axes = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(second).eigenvectors();
  // An axis could point either way. The poles go where the relief is least.
  axes.col(0).swap(axes.col(2));
  for (const int n : {0, 1}) axes.col(n) *= axes.col(n).dot(first) < 0 ? -1 : 1;
  axes.col(2) = axes.col(0).cross(axes.col(1));
}

OwnAxes::Place OwnAxes::turned(Place place, bool backwards) const {
  const Eigen::Map<const Eigen::Matrix3d> axes(axes_.data());
  const Eigen::Vector3d from = direction_at(place.east / radius_ - kPi,
                                            place.north / radius_ - kPi / 2),
                        to = backwards ? Eigen::Vector3d(axes * from) : axes.transpose() * from;
  return {radius_ * (std::atan2(to.y(), to.x()) + kPi),
          radius_ * (std::asin(std::clamp(to.z(), -1.0, 1.0)) + kPi / 2)};
}

}  // namespace te
