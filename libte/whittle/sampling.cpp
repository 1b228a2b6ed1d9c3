#include "libte/whittle/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "libte/statistics/quantile.hpp"

namespace te {
namespace {

/// Each gives four areas, which leave about 4% of chance in a standard error.
constexpr int kDraws = 64;

}  // namespace

std::vector<int> annuli_of(const TaperedArea& area) {
  // The longest waves are too few to divide.
  const double least = 6 * kPi / std::min(area.shape().width(), area.shape().height()),
               top = 1.000001 * area.highest();
  const auto level = [&](double k) {
    return static_cast<int>(std::floor(2 * std::log2(std::max(k, least) / top)));
  };
  std::map<int, int> ranks;
  for (const auto& harmonic : area.harmonics()) ranks[level(harmonic.wavenumber)] = 0;
  int count = 0;
  for (auto& entry : ranks) entry.second = count++;
  std::vector<int> annuli;
  for (const auto& harmonic : area.harmonics()) annuli.push_back(ranks[level(harmonic.wavenumber)]);
  return annuli;
}

WhittleScatter sample_scatter(const TaperedArea& area, const BlurredLikelihood& likelihood,
                              const BlurredLikelihood::Peak& peak, const Progress& progress) {
  const SpectraTable densities = likelihood.densities(peak.point),
                     expected = likelihood.expected(peak.point);
  const auto sensitivity = likelihood.sensitivity(peak.point);
  const Whittle::Square inverse =
      inverse_of_free(sensitivity.transpose().lazyProduct(sensitivity), peak.is_free);
  const std::vector<int> annuli = annuli_of(area);
  const int sums = 3 * (1 + *std::max_element(annuli.begin(), annuli.end())), areas = 4 * kDraws;

  // The last column is the data's.
  Eigen::MatrixXd errors(int{Whittle::kCount}, areas + 1),
      left = Eigen::MatrixXd::Zero(sums, areas + 1);
  const auto refit = [&](const Coefficients& data, int column) {
    Eigen::VectorXd residuals = BlurredLikelihood::residuals(expected, data);
    const Whittle::Point error = inverse * (sensitivity.transpose() * residuals);
    residuals -= sensitivity * error;
    errors.col(column) = error;
    for (Eigen::Index n = 0; n < data.rows(); ++n)
      left.col(column).segment<3>(3 * annuli[n]) += residuals.segment<3>(3 * n);
  };
  refit(likelihood.data(), areas);
  parallel_for(
      kDraws,
      [&](int draw) {
        int column = 4 * draw;
        for (const Coefficients& data : area.draw(densities, RandomKey(0x7e)[draw]))
          refit(data, column++);
      },
      progress);

  const Eigen::ArrayXd variances = left.leftCols(areas).array().square().rowwise().mean() + 1e-12;
  const Eigen::ArrayXd misfits = (left.array().square().colwise() / variances).colwise().sum();
  const double usual = nearest_quantile(std::vector(misfits.begin(), misfits.end() - 1), 0.95);
  const Whittle::Square covariance =
      std::max(misfits[areas] / usual, 1.0) / areas *
      errors.leftCols(areas).lazyProduct(errors.leftCols(areas).transpose());
  constexpr int kOwn = Whittle::kCorrelation;
  return {covariance,
          peak.is_free[kOwn] > 0 ? covariance(kOwn, kOwn) / inverse(kOwn, kOwn)
                                 : static_cast<double>(annuli.size()) / area.independent(),
          static_cast<double>((misfits >= misfits[areas]).count()) / (areas + 1)};
}

}  // namespace te
