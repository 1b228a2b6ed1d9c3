#include "libte/whittle/blurred_likelihood.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "libte/plate/equations.hpp"

namespace te {
namespace {

/// Takes a harmonic's gravity and topography to two unrelated numbers of unit power.
struct Whitener {
  explicit Whitener(const Eigen::RowVector3d& expected)
      : admittance(expected[2] / expected[1]),
        topography(expected[1]),
        unexplained(expected[0] - admittance * expected[2]) {}

  /// Of any products: the two powers, and √2 times the cross-product.
  Eigen::Vector3d operator()(const Eigen::RowVector3d& products) const {
    const double cross = products[2] - admittance * products[1];
    return {products[1] / topography,
            (products[0] - admittance * (products[2] + cross)) / unexplained,
            cross * std::sqrt(2 / (topography * unexplained))};
  }

  double admittance, topography, unexplained;
};

Eigen::RowVector3d products_of(const Coefficients& data, Eigen::Index n) {
  return {std::norm(data(n, 0)), std::norm(data(n, 1)),
          (data(n, 0) * std::conj(data(n, 1))).real()};
}

}  // namespace

BlurredLikelihood::BlurredLikelihood(const TaperedArea& area, const AreaPlate& plate,
                                     Coefficients data, const FitSettings& settings,
                                     const Progress& progress)
    : area_(area), plate_(plate), data_(std::move(data)), blur_(area.blur(progress)) {
  for (const double knot : area.knots())
    terms_.push_back(terms_at(plate.column, knot * plate.map_scale));
  const double lowest = terms_.front().wavenumber, highest = terms_.back().wavenumber;
  middle_wavenumber_ = highest / 2;
  // A range far beyond the area's size, or far under the band, changes nothing that can be seen.
  least_ << std::log(settings.min_thickness / kKm), std::log(1e-3), -3, -kInfinity, std::log(0.02),
      std::log(0.1 / highest);
  most_ << std::log(settings.max_thickness / kKm), std::log(100), 3, kInfinity, std::log(8),
      std::log(3 / lowest);
}

Matern BlurredLikelihood::matern_of(const Point& point) {
  return {std::exp(point[Whittle::kLogSmoothness]), std::exp(point[Whittle::kLogRange])};
}

double BlurredLikelihood::variance_of(const Point& point) const {
  return std::exp(point[Whittle::kLogPower]) / matern_of(point).density(middle_wavenumber_);
}

SpectraTable BlurredLikelihood::densities(const Point& point) const {
  const auto thickness = Thickness<double>::from_log(point[Whittle::kLogThickness]);
  const Matern matern = matern_of(point);
  const double ratio = std::exp(point[Whittle::kLogRatio]),
               correlation = std::tanh(point[Whittle::kCorrelation]),
               variance = variance_of(point) * square(plate_.map_scale);
  SpectraTable table(terms_.size(), 3);
  for (Eigen::Index n = 0; n < table.rows(); ++n) {
    const PlateTerms<double>& terms = terms_[n];
    const auto response = UnitResponse<double>::of(terms, thickness)
                              .scaled(terms.gain, 1)
                              .with_relief(plate_.unreduced * terms.surface)
                              .scaled(plate_.slab, 1);
    const Spectra<double> own =
        variance * matern.density(terms.wavenumber) *
        (response.spectra({1, square(ratio)}) + ratio * correlation * response.of_correlation());
    table.row(n) << own.gravity, own.topography, own.cross;
  }
  return table;
}

double BlurredLikelihood::cost(const Point& point) const {
  const SpectraTable spectra = expected(point);
  double sum = 0;
  for (Eigen::Index n = 0; n < spectra.rows(); ++n) {
    const Whitener whiten(spectra.row(n));
    if (!(whiten.topography > 0 && whiten.unexplained > 0)) return kInfinity;
    sum += std::log(whiten.topography * whiten.unexplained) +
           whiten(products_of(data_, n)).head<2>().sum();
  }
  return sum;
}

Eigen::VectorXd BlurredLikelihood::residuals(const SpectraTable& expected,
                                             const Coefficients& data) {
  Eigen::VectorXd values(3 * expected.rows());
  for (Eigen::Index n = 0; n < expected.rows(); ++n)
    values.segment<3>(3 * n) =
        Whitener(expected.row(n))(products_of(data, n)) - Eigen::Vector3d(1, 1, 0);
  return values;
}

Eigen::Matrix<double, Eigen::Dynamic, Whittle::kCount> BlurredLikelihood::sensitivity(
    const Point& point) const {
  constexpr double kNudge = 1e-4;
  const SpectraTable spectra = expected(point);
  Eigen::Matrix<double, Eigen::Dynamic, Whittle::kCount> matrix(3 * spectra.rows(),
                                                                int{Whittle::kCount});
  parallel_for(Whittle::kCount, [&](int unknown) {
    const Point nudge = kNudge * Point::Unit(unknown);
    const SpectraTable change =
                           (densities(point + nudge) - densities(point - nudge)) / (2 * kNudge),
                       slope = blur_ * change;
    for (Eigen::Index n = 0; n < spectra.rows(); ++n)
      matrix.col(unknown).segment<3>(3 * n) = Whitener(spectra.row(n))(slope.row(n));
  });
  return matrix;
}

std::vector<Whittle::Point> BlurredLikelihood::starts() const {
  // The best of each third of the range of Te, so that no minimum far from the first is missed.
  constexpr int kEach = 4;
  std::vector<Point> points(3);
  parallel_for(3, [&](int third) {
    double lowest = kInfinity;
    for (int n = 0; n < kEach; ++n) {
      for (const double log_ratio : {-1.5, 0.0, 1.5}) {
        Point point;
        point << std::lerp(least_[Whittle::kLogThickness], most_[Whittle::kLogThickness],
                           (third * kEach + n + 0.5) / (3 * kEach)),
            log_ratio, 0, 0, std::log(0.5), most_[Whittle::kLogRange] - 3;
        const Eigen::VectorXd excess = residuals(expected(point), data_);
        const auto by_harmonic = excess.reshaped(3, data_.rows());
        point[Whittle::kLogPower] = std::log(1 + by_harmonic.topRows<2>().mean());
        const double own = cost(point);
        if (own < lowest || std::isinf(lowest)) points[third] = point;
        lowest = std::min(lowest, own);
      }
    }
  });
  return points;
}

BlurredLikelihood::Peak BlurredLikelihood::climb(const Point& start, bool fits_correlation,
                                                 const Progress& progress) const {
  Peak peak{start, cost(start), Point::Ones(), false};
  double damping = 1e-3;
  for (int iteration = 0; iteration < 200 && std::isfinite(peak.cost); ++iteration) {
    progress.report(0);
    const auto matrix = sensitivity(peak.point);
    const Point score = matrix.transpose() * residuals(expected(peak.point), data_);
    const Whittle::Square information = matrix.transpose().lazyProduct(matrix);
    for (int n = 0; n < Whittle::kCount; ++n)
      peak.is_free[n] = (score[n] > 0 ? peak.point[n] < most_[n] : peak.point[n] > least_[n]) &&
                                (fits_correlation || n != Whittle::kCorrelation)
                            ? 1
                            : 0;
    // The gain that is left, in units of χ².
    const auto damped = [&](double by) {
      return inverse_of_free(information + by * Whittle::Square::Identity(), peak.is_free);
    };
    peak.has_converged = score.dot(damped(1e-2) * score) < 1e-3;
    if (peak.has_converged) break;
    for (;; damping *= 5) {
      if (damping > 1e12) return peak;
      const Point step = damped(damping) * score,
                  next = (peak.point + step / std::max(step.cwiseAbs().maxCoeff(), 1.0))
                             .cwiseMax(least_)
                             .cwiseMin(most_);
      const double own = cost(next), moved = (next - peak.point).dot(score),
                   foreseen =
                       moved - (next - peak.point).dot(information * (next - peak.point)) / 2;
      // Where the model fits poorly, the information understates the curvature.
      if (!(peak.cost - own > 0.25 * std::max(foreseen, 0.0))) continue;
      peak.point = next;
      peak.cost = own;
      damping = std::max(damping / 3, 1e-3);
      break;
    }
  }
  return peak;
}

Whittle::Square inverse_of_free(const Whittle::Square& information, const Whittle::Point& is_free) {
  const Whittle::Square both = is_free * is_free.transpose(),
                        identity = Whittle::Square::Identity();
  const Whittle::Square held =
      both.cwiseProduct(information) + identity - (1 - 1e-9) * both.cwiseProduct(identity);
  return both.cwiseProduct(held.ldlt().solve(identity));
}

}  // namespace te
