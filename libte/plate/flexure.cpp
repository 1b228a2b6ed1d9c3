#include "libte/plate/flexure.hpp"

#include <Eigen/Core>
#include <Eigen/IterativeLinearSolvers>
#include <array>
#include <cmath>
#include <functional>

#include "libte/core/require.hpp"

namespace te {
class MatrixFree;
}

template <>
struct Eigen::internal::traits<te::MatrixFree> : traits<SparseMatrix<double>> {};

namespace te {

using Vector = Eigen::VectorXd;

/// A function in the place of a matrix, in the form that Eigen's iterative solvers take.
class MatrixFree : public Eigen::EigenBase<MatrixFree> {
 public:
  using Scalar = double;
  using RealScalar = double;
  using StorageIndex = int;
  enum {
    ColsAtCompileTime = Eigen::Dynamic,
    MaxColsAtCompileTime = Eigen::Dynamic,
    IsRowMajor = 0
  };

  Eigen::Index rows() const { return unknowns; }
  Eigen::Index cols() const { return unknowns; }
  template <class Operand>
  Vector operator*(const Eigen::MatrixBase<Operand>& vector) const {
    return apply(vector);
  }

  Eigen::Index unknowns = 0;
  std::function<Vector(const Vector&)> apply;
};

namespace {

struct FunctionPreconditioner : Eigen::IdentityPreconditioner {
  Vector solve(const Vector& residual) const { return apply(residual); }
  std::function<Vector(const Vector&)> apply;
};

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
    const double floor = square(square(std::min(shape_.dx, shape_.dy) / kPi));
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
  MatrixFree matrix;
  matrix.unknowns = force.size();
  matrix.apply = [&](const Vector& vector) { return system.apply(vector); };

  Eigen::ConjugateGradient<MatrixFree, Eigen::Lower | Eigen::Upper, FunctionPreconditioner> solver(
      matrix);
  double done = 0;
  solver.preconditioner().apply = [&](const Vector& residual) {
    done = std::clamp(std::log(residual.norm() / force.norm()) / std::log(limits.tolerance), done,
                      1.0);
    progress.report(done);
    return system.precondition(residual);
  };
  solver.setTolerance(limits.tolerance).setMaxIterations(limits.iterations);
  const Vector solution = solver.solve(force);
  require(solver.info() == Eigen::Success,
          "the flexure did not converge in {} iterations (the residual is {:.1e} of the load): "
          "smooth the sharpest contrasts in Te, or raise its lowest values",
          solver.iterations(), solver.error());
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
