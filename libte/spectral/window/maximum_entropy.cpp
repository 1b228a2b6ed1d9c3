#include "libte/spectral/window/maximum_entropy.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "libte/core/constants.hpp"

namespace te {
namespace {

/// Ordinary data take under ten.
constexpr int kMostNewtonSteps = 25;
/// Of Newton's decrement, which is about the mean square of the spectrum's relative error.
constexpr double kEntropyTolerance = 1e-5;

using Harmonics = AlignedVector<Complex>;
/// Entry (i, j) is at 2i + j, and the gravity is field 0.
using MatrixField = std::array<Harmonics, 4>;

/// Unnormalised transforms of a small plane, on the caller's thread.
class PlaneFft {
 public:
  PlaneFft(const GridShape& shape, LineFft::Kind kind)
      : shape_(shape), along_x_(kind, shape.columns), along_y_(kind, shape.rows) {}

  Harmonics operator()(const Harmonics& values) const {
    return pass(along_y_, pass(along_x_, values, shape_.columns), shape_.rows);
  }

 private:
  /// Transforms each line of `length`, and transposes.
  static Harmonics pass(const LineFft& fft, const Harmonics& from, int length) {
    const int lines = static_cast<int>(from.size()) / length;
    Harmonics to(from.size()), input(length), output(length);
    for (int line = 0; line < lines; ++line) {
      std::copy_n(&from[line * length], length, input.begin());
      fft(reinterpret_cast<double*>(input.data()), reinterpret_cast<double*>(output.data()));
      for (int n = 0; n < length; ++n) to[n * lines + line] = output[n];
    }
    return to;
  }

  GridShape shape_;
  LineFft along_x_, along_y_;
};

/// The correlation of field i with field j at a lag, and the sinusoid that goes with it.
struct Lag {
  int x, y, i, j;
};

/// The dual problem: the amplitudes t of S⁻¹ minimise 2·t·r − mean(ln det S⁻¹), where r are the
/// data's correlations.
class EntropyDual {
 public:
  struct Point {
    Eigen::VectorXd amplitudes;
    MatrixField spectrum;
    double value;
  };

  EntropyDual(const GridShape& shape, const MatrixField& periodogram, double reach)
      : shape_(shape),
        forward_(shape, LineFft::Kind::forward),
        backward_(shape, LineFft::Kind::backward) {
    for (int y = 0; y < shape.rows / 2; ++y) {
      for (int x = y == 0 ? 0 : -shape.columns / 2; x < shape.columns / 2; ++x) {
        if (std::hypot(1.0 * x / shape.columns, 1.0 * y / shape.rows) > reach + 1e-9) continue;
        furthest_ = {std::max(furthest_.x, x), y};
        for (int entry = 0; entry < 4; ++entry) {
          if (x != 0 || y != 0 || entry != 2) lags_.push_back({x, y, entry / 2, entry % 2});
        }
      }
    }
    observed_ = correlations(periodogram);
  }

  /// Unrelated white fields of unit variance.
  Eigen::VectorXd white() const {
    Eigen::VectorXd amplitudes = Eigen::VectorXd::Zero(std::ssize(lags_));
    amplitudes[0] = amplitudes[2] = 0.5;
    return amplitudes;
  }

  /// Empty unless the amplitudes make a spectrum that is positive everywhere.
  std::optional<Point> at(const Eigen::VectorXd& amplitudes) const {
    MatrixField inverse;
    inverse.fill(Harmonics(shape_.size()));
    for (Eigen::Index n = 0; n < amplitudes.size(); ++n) {
      const auto [x, y, i, j] = lags_[n];
      inverse[2 * i + j][index(x, y)] += amplitudes[n];
      inverse[2 * j + i][index(-x, -y)] += amplitudes[n];
    }
    for (const int entry : {0, 1, 3}) inverse[entry] = forward_(inverse[entry]);
    Point point{amplitudes, inverse, 2 * amplitudes.dot(observed_)};
    for (std::size_t k = 0; k < shape_.size(); ++k) {
      const double first = inverse[0][k].real(), second = inverse[3][k].real(),
                   determinant = first * second - std::norm(inverse[1][k]);
      if (!(first > 0 && determinant > 0)) return std::nullopt;
      point.value -= std::log(determinant) / static_cast<double>(shape_.size());
      point.spectrum[0][k] = second / determinant;
      point.spectrum[1][k] = -inverse[1][k] / determinant;
      point.spectrum[2][k] = std::conj(point.spectrum[1][k]);
      point.spectrum[3][k] = first / determinant;
    }
    return point;
  }

  Eigen::VectorXd gradient(const Point& point) const {
    return 2 * (observed_ - correlations(point.spectrum));
  }

  /// Its lower triangle.
  Eigen::MatrixXd hessian(const Point& point) const {
    // By two entries of the spectrum, then by lag. The place of a sum of lags is a sum of places.
    const int stride = 4 * furthest_.x + 1, size = (4 * furthest_.y + 1) * stride,
              origin = size / 2;
    std::vector<double> tables(std::size_t{16} * size);
    Harmonics product(shape_.size());
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b <= a; ++b) {
        for (std::size_t k = 0; k < product.size(); ++k)
          product[k] = point.spectrum[a][k] * point.spectrum[b][k];
        product = backward_(product);
        for (int y = -2 * furthest_.y; y <= 2 * furthest_.y; ++y) {
          for (int x = -2 * furthest_.x; x <= 2 * furthest_.x; ++x)
            tables[(4 * a + b) * size + origin + y * stride + x] =
                tables[(4 * b + a) * size + origin + y * stride + x] =
                    2 * product[index(x, y)].real() / static_cast<double>(shape_.size());
        }
      }
    }
    const Eigen::Index count = std::ssize(lags_);
    Eigen::MatrixXd hessian(count, count);
    for (Eigen::Index column = 0; column < count; ++column) {
      const Lag& b = lags_[column];
      const double *sum = &tables[(8 * b.j + b.i) * size + origin - b.y * stride - b.x],
                   *difference = &tables[(8 * b.i + b.j) * size + origin + b.y * stride + b.x];
      for (Eigen::Index row = column; row < count; ++row) {
        const Lag& a = lags_[row];
        const int place = (4 * a.i + 2 * a.j) * size - a.y * stride - a.x;
        hessian(row, column) = sum[place] + difference[place];
      }
    }
    return hessian;
  }

 private:
  /// For a lag within one period either way.
  int index(int x, int y) const {
    return (y < 0 ? y + shape_.rows : y) * shape_.columns + (x < 0 ? x + shape_.columns : x);
  }

  Eigen::VectorXd correlations(MatrixField spectrum) const {
    for (Harmonics& entry : spectrum) entry = backward_(entry);
    Eigen::VectorXd values(lags_.size());
    for (Eigen::Index n = 0; n < values.size(); ++n) {
      const auto [x, y, i, j] = lags_[n];
      values[n] = spectrum[2 * i + j][index(x, y)].real() / static_cast<double>(shape_.size());
    }
    return values;
  }

  GridShape shape_;
  PlaneFft forward_, backward_;
  std::vector<Lag> lags_;
  Lag furthest_{};
  Eigen::VectorXd observed_;
};

/// Moves the point to the minimum, and says whether it got there.
bool descend(const EntropyDual& dual, EntropyDual::Point& point) {
  Eigen::LLT<Eigen::MatrixXd> curvature;
  double last = kInfinity;
  for (int iteration = 0; iteration < kMostNewtonSteps; ++iteration) {
    const Eigen::VectorXd gradient = dual.gradient(point);
    const double decrement = iteration > 0 ? gradient.dot(curvature.solve(gradient)) : kInfinity;
    if (decrement < kEntropyTolerance) return true;
    // The curvature is the dear part, so it is kept for as long as it serves.
    const bool serves = decrement < 0.1 * std::min(std::exchange(last, decrement), 0.1);
    if (!serves && curvature.compute(dual.hessian(point)).info() != Eigen::Success) return false;
    const Eigen::VectorXd step = -curvature.solve(gradient);
    for (double share = 1;; share /= 2) {
      if (share < 1e-6) return false;
      std::optional<EntropyDual::Point> next = dual.at(point.amplitudes + share * step);
      if (!next || !(next->value <= point.value + 0.1 * share * gradient.dot(step))) continue;
      point = std::move(*next);
      break;
    }
  }
  return false;
}

}  // namespace

EntropySpectrum maximum_entropy(const SpectralPlane& periodogram, double reach) {
  SpectralMatrix variance;
  for (const SpectralMatrix& own : periodogram) {
    variance.gravity += own.gravity / static_cast<double>(periodogram.size());
    variance.topography += own.topography / static_cast<double>(periodogram.size());
  }
  const double both = std::sqrt(variance.gravity * variance.topography);
  if (!(both > 0)) return {periodogram, false};
  MatrixField normalised;
  for (const SpectralMatrix& own : periodogram) {
    normalised[0].emplace_back(own.gravity / variance.gravity);
    normalised[1].push_back(own.cross / both);
    normalised[2].push_back(std::conj(own.cross) / both);
    normalised[3].emplace_back(own.topography / variance.topography);
  }
  const EntropyDual dual(periodogram.shape(), normalised, reach);
  std::optional<EntropyDual::Point> point = dual.at(dual.white());
  if (!point) return {periodogram, false};
  EntropySpectrum found{periodogram, descend(dual, *point)};
  for (std::size_t k = 0; k < periodogram.size(); ++k)
    found.density[k] = {point->spectrum[0][k].real() * variance.gravity,
                        point->spectrum[3][k].real() * variance.topography,
                        point->spectrum[1][k] * both};
  return found;
}

}  // namespace te
