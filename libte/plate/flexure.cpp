#include "libte/plate/flexure.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"

namespace te {
namespace {

using Vector = Eigen::VectorXd;

/// The unknowns are the Fourier coefficients, scaled so that their dot product is that of the
/// grids.
class FlexureSystem {
 public:
  FlexureSystem(const FlexingPlate& plate, const PeriodicSpectrum& like)
      : shape_(like.shape()),
        poissons_ratio_(plate.elasticity.poissons_ratio),
        foundation_(plate.foundation),
        count_(Eigen::Index{like.columns()} * like.rows()) {
    const double restoring = plate.buoyancy * plate.elasticity.surface_gravity;
    const auto stiffness = [&](const Field& thickness) {
      return generate(shape_, [&](int column, int row) {
        return plate.elasticity.rigidity(thickness(column, row)) / restoring;
      });
    };
    along_x_ = stiffness(plate.thickness_x);
    along_y_ = stiffness(plate.thickness_y);
    twist_ = combine([](double x, double y) { return std::sqrt(x * y); }, along_x_, along_y_);

    // At short wavelengths the inverse is close to ∇⁻²·D⁻¹·∇⁻², and at long ones to the buoyancy
    // alone. The preconditioner blends the two where a plate of middling stiffness changes over.
    // It takes no part to be much softer than the stiffest, since a step in a soft part bends the
    // stiff ones round it. On rough maps, any contrast from 100 to 1000 saves most of the steps.
    const double floor = std::max(square(square(std::min(shape_.dx, shape_.dy) / kPi)),
                                  summarise(twist_).maximum / 300);
    softness_ = combine([&](double stiff) { return 1 / std::max(stiff, floor); }, twist_);
    const Summary range = summarise(softness_);
    const double changeover = std::sqrt(range.minimum * range.maximum);
    for (Eigen::ArrayXd* array :
         {&weight_, &curvatures_[0], &curvatures_[1], &curvatures_[2], &bending_, &floating_})
      array->resize(count_);
    for (Eigen::Index n = 0; n < count_; ++n) {
      const int column = static_cast<int>(n % like.columns()),
                row = static_cast<int>(n / like.columns());
      const bool nyquist = 2 * column == shape_.columns || 2 * row == shape_.rows;
      const double xx = square(like.kx(column)), yy = square(like.ky(row)),
                   xy = nyquist ? 0 : like.kx(column) * like.ky(row);
      const double c = std::cos(plate.angle), s = std::sin(plate.angle);
      curvatures_[0][n] = c * c * xx + s * s * yy + 2 * c * s * xy;
      curvatures_[1][n] = s * s * xx + c * c * yy - 2 * c * s * xy;
      curvatures_[2][n] = c * s * (yy - xx) + (c * c - s * s) * xy;
      weight_[n] = column == 0 || 2 * column == shape_.columns ? 1 : std::numbers::sqrt2;
      bending_[n] = (xx + yy) / (square(xx + yy) + changeover);
      floating_[n] = square(changeover / (square(xx + yy) + changeover));
    }
  }

  Vector to_vector(const PeriodicSpectrum& spectrum) const {
    Vector vector(2 * count_);
    coefficients(vector) = Eigen::Map<const Eigen::ArrayXcd>(&spectrum(0, 0), count_) * weight_;
    return vector;
  }

  PeriodicSpectrum to_spectrum(const Vector& vector) const {
    PeriodicSpectrum spectrum(shape_);
    Eigen::Map<Eigen::ArrayXcd>(&spectrum(0, 0), count_) = coefficients(vector) / weight_;
    return spectrum;
  }

  Vector apply(const Vector& deflection) const {
    std::array<Grid, 3> fields;
    parallel_for(3, [&](int n) { fields[n] = to_grid(deflection, curvatures_[n]); });
    for (std::size_t i = 0; i < shape_.size(); ++i) {
      const double xx = fields[0][i], yy = fields[1][i];
      fields[0][i] = along_x_[i] * xx + poissons_ratio_ * twist_[i] * yy;
      fields[1][i] = along_y_[i] * yy + poissons_ratio_ * twist_[i] * xx;
      fields[2][i] *= 2 * (1 - poissons_ratio_) * twist_[i];
    }
    std::array<Vector, 3> forces;
    parallel_for(3, [&](int n) { forces[n] = from_grid(fields[n], curvatures_[n]); });
    return buoyant(deflection) + forces[0] + forces[1] + forces[2];
  }

  Vector precondition(const Vector& residual) const {
    Grid moment = to_grid(residual, bending_);
    for (std::size_t i = 0; i < moment.size(); ++i) moment[i] *= softness_[i];
    Vector result = from_grid(moment, bending_);
    coefficients(result) += coefficients(residual) * floating_;
    return result;
  }

 private:
  Vector buoyant(const Vector& deflection) const {
    if (foundation_.is_uniform()) return foundation_[0] * deflection;
    return to_vector(PeriodicSpectrum(
        combine(std::multiplies(), to_spectrum(deflection).to_grid(), foundation_)));
  }

  Eigen::Map<Eigen::ArrayXcd> coefficients(Vector& vector) const {
    return {reinterpret_cast<Complex*>(vector.data()), count_};
  }
  Eigen::Map<const Eigen::ArrayXcd> coefficients(const Vector& vector) const {
    return {reinterpret_cast<const Complex*>(vector.data()), count_};
  }

  Grid to_grid(const Vector& vector, const Eigen::ArrayXd& gain) const {
    PeriodicSpectrum spectrum(shape_);
    Eigen::Map<Eigen::ArrayXcd>(&spectrum(0, 0), count_) = coefficients(vector) * (gain / weight_);
    return spectrum.to_grid();
  }

  Vector from_grid(const Grid& grid, const Eigen::ArrayXd& gain) const {
    Vector vector = to_vector(PeriodicSpectrum(grid));
    coefficients(vector) *= gain;
    return vector;
  }

  GridShape shape_;
  double poissons_ratio_;
  Field foundation_;
  Eigen::Index count_;
  Grid along_x_, along_y_, twist_, softness_;
  std::array<Eigen::ArrayXd, 3> curvatures_;
  Eigen::ArrayXd weight_, bending_, floating_;
};

}  // namespace

PeriodicSpectrum solve_flexure(const FlexingPlate& plate, const PeriodicSpectrum& load,
                               const SolverLimits& limits, const Progress& progress) {
  const FlexureSystem system(plate, load);
  const Vector force = system.to_vector(load) / -plate.buoyancy;
  // Preconditioned conjugate gradients. They are written out, since a library's would not show the
  // energy that each step gains.
  Vector solution = Vector::Zero(force.size()), residual = force, direction = solution;
  std::vector<double> energies{0};
  double product = 1, done = 0;
  for (int iteration = 0; residual.norm() > limits.tolerance * force.norm(); ++iteration) {
    // What the last fifth of the steps gained is about the square of the error that is left
    // (Hestenes & Stiefel 1952).
    const double gained = energies.back() - energies[iteration * 4 / 5];
    if (iteration >= 20 && gained < square(limits.energy_tolerance) * energies.back()) break;
    const double left = residual.norm() / force.norm();
    require(iteration < limits.iterations,
            "the flexure did not converge in {} iterations (the residual is {:.1e} of the load): "
            "smooth the sharpest contrasts in Te, or raise its lowest values",
            iteration, left);
    done = std::clamp(std::log(left) / std::log(limits.tolerance), done, 1.0);
    progress.report(done);
    const Vector eased = system.precondition(residual);
    const double last = std::exchange(product, residual.dot(eased));
    direction = eased + product / last * direction;
    const Vector response = system.apply(direction);
    const double step = product / direction.dot(response);
    solution += step * direction;
    residual -= step * response;
    energies.push_back(energies.back() + step * product);
  }
  return system.to_spectrum(solution);
}

PeriodicSpectrum deflection(const FlexingPlate& plate, const PeriodicSpectrum& load,
                            const Progress& progress, const SolverLimits& limits) {
  if (!plate.thickness_x.is_uniform() || !plate.thickness_y.is_uniform() ||
      !plate.foundation.is_uniform())
    return solve_flexure(plate, load, limits, progress);
  const double root_x = std::sqrt(plate.elasticity.rigidity(plate.thickness_x[0]));
  const double root_y = std::sqrt(plate.elasticity.rigidity(plate.thickness_y[0]));
  const double c = std::cos(plate.angle), s = std::sin(plate.angle);
  return load.times([&](double kx, double ky) {
    const double bending =
        square(root_x * square(c * kx + s * ky) + root_y * square(c * ky - s * kx));
    return -1 / (bending / plate.elasticity.surface_gravity + plate.buoyancy * plate.foundation[0]);
  });
}

}  // namespace te
