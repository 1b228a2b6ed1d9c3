#include "libte/anisotropy/orthotropic_fit.hpp"

#include <Eigen/Dense>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <vector>

#include "libte/anisotropy/orthotropic_misfit.hpp"
#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"
#include "libte/inversion/search.hpp"
#include "libte/spectral/fan_wavelet.hpp"

namespace te {
namespace {

constexpr int kMostIterations = 30;
/// The largest component of anisotropy: at this, the weak Te is a sixteenth of the strong.
constexpr float kMostAnisotropy = 4;

TE_VECTORISED Lanes dot(const std::vector<Lanes>& a, const std::vector<Lanes>& b) {
  Lanes sum{};
  for (std::size_t n = 0; n < a.size(); ++n) {
    TE_EACH_LANE (i) sum[i] += a[n][i] * b[n][i];
  }
  return sum;
}

struct Solution {
  OrthotropicPlate plate;
  Lanes cost;
  std::array<bool, kLanes> converged{};
};

/// Levenberg and Marquardt's method, with every lane taking its own steps.
class Descent {
 public:
  Descent(const OrthotropicMisfit& misfit, int unknowns, const SearchRange& range)
      : misfit_(misfit),
        unknowns_(unknowns),
        low_{range.low, -kMostAnisotropy, -kMostAnisotropy, -4.6F},
        high_{range.high, kMostAnisotropy, kMostAnisotropy, 4.6F} {}

  Lanes cost(const OrthotropicPlate& plate) {
    misfit_.residuals(plate, residuals_);
    return dot(residuals_, residuals_);
  }

  Solution from(const OrthotropicPlate& start) {
    Solution best{start, cost(start)};
    Lanes damping = broadcast(1e-2);
    for (int iteration = 0; iteration < kMostIterations &&
                            std::count(best.converged.begin(), best.converged.end(), false) > 0;
         ++iteration) {
      const OrthotropicPlate trial = step(best.plate, damping);
      const std::vector<Lanes> before = residuals_;
      const Lanes found = cost(trial);
      for (int i = 0; i < kLanes; ++i) {
        float moved = 0;
        for (int p = 0; p < unknowns_; ++p)
          moved = std::max(moved, std::abs(trial[p][i] - best.plate[p][i]));
        const bool better = found[i] < best.cost[i] && !best.converged[i];
        best.converged[i] = best.converged[i] || moved < 2e-3F ||
                            (better && best.cost[i] - found[i] < 1e-4F * found[i]);
        damping[i] *= better ? 0.3F : 8;
        if (better) best.cost[i] = found[i];
        for (int p = 0; p < unknowns_ && better; ++p) best.plate[p][i] = trial[p][i];
        for (std::size_t n = 0; n < before.size() && !better; ++n) residuals_[n][i] = before[n][i];
      }
    }
    return best;
  }

 private:
  /// `residuals_` are those of `plate`.
  OrthotropicPlate step(const OrthotropicPlate& plate, const Lanes& damping) {
    constexpr float kDelta = 3e-3F;
    std::array<std::array<Lanes, 4>, 4> normal{};
    std::array<Lanes, 4> gradient{};
    for (int p = 0; p < unknowns_; ++p) {
      OrthotropicPlate beside = plate;
      TE_EACH_LANE (i) beside[p][i] += kDelta;
      misfit_.residuals(beside, slopes_[p]);
      for (std::size_t n = 0; n < residuals_.size(); ++n) {
        TE_EACH_LANE (i) slopes_[p][n][i] = (slopes_[p][n][i] - residuals_[n][i]) / kDelta;
      }
      gradient[p] = dot(slopes_[p], residuals_);
      for (int q = 0; q <= p; ++q) normal[p][q] = normal[q][p] = dot(slopes_[p], slopes_[q]);
    }
    OrthotropicPlate next = plate;
    for (int i = 0; i < kLanes; ++i) {
      Eigen::Matrix4d matrix = Eigen::Matrix4d::NullaryExpr(
          [&](Eigen::Index p, Eigen::Index q) { return double{normal[p][q][i]}; });
      matrix.diagonal().array() += damping[i] * matrix.trace() / unknowns_ + 1e-20;
      const Eigen::Vector4d change = matrix.ldlt().solve(
          Eigen::Vector4d(gradient[0][i], gradient[1][i], gradient[2][i], gradient[3][i]));
      for (int p = 0; p < unknowns_; ++p)
        next[p][i] =
            clamped(plate[p][i] - static_cast<float>(change[p] / std::max(change.norm(), 1.0)),
                    low_[p], high_[p]);
    }
    return next;
  }

  const OrthotropicMisfit& misfit_;
  int unknowns_;
  std::array<float, 4> low_, high_;
  std::vector<Lanes> residuals_;
  std::array<std::vector<Lanes>, 4> slopes_;
};

/// Starts from the best isotropic plate, and then with a strong axis along x and along y.
Solution solve(const OrthotropicMisfit& misfit, const FitSettings& settings,
               const SearchRange& range) {
  Descent descent(misfit, settings.loads == LoadModel::uniform && !settings.load_ratio ? 4 : 3,
                  range);
  OrthotropicPlate start{Lanes{}, Lanes{}, Lanes{},
                         broadcast(std::log(settings.load_ratio.value_or(1)))};
  start[0] = minimise(
                 [&](const Lanes& thickness) {
                   return descent.cost({thickness, start[1], start[2], start[3]});
                 },
                 range)
                 .position;
  Solution best = descent.from(start);
  for (const double stretch : {0.7, -0.7}) {
    start[1] = broadcast(stretch);
    const Solution other = descent.from(start);
    for (int i = 0; i < kLanes; ++i) {
      if (!(other.cost[i] < (best.converged[i] ? 0.99F : 1.001F) * best.cost[i])) continue;
      best.cost[i] = other.cost[i];
      best.converged[i] = other.converged[i];
      for (std::size_t p = 0; p < start.size(); ++p) best.plate[p][i] = other.plate[p][i];
    }
  }
  return best;
}

double half_turn(double direction) { return direction - kPi * std::floor(direction / kPi); }

/// Over an octave on each side of `wavenumber`, with each scale counting alike.
Grain grain_of(const std::vector<const Products*>& products, Lanes Products::*power, int lane,
               const std::vector<double>& wavenumbers, double wavenumber, const Fans& fans) {
  std::complex<double> harmonic;
  double total = 0;
  for (std::size_t n = 0; n < wavenumbers.size(); ++n) {
    const double weight = std::max(1 - std::abs(std::log2(wavenumbers[n] / wavenumber)), 1e-6);
    std::complex<double> own;
    double sum = 1e-30;
    for (std::size_t d = 0; d < fans.directions.size(); ++d) {
      own += std::polar<double>((products[n][d].*power)[lane], 2 * fans.directions[d]);
      sum += (products[n][d].*power)[lane];
    }
    harmonic += weight * own / sum;
    total += weight;
  }
  const double swing = std::min(2 * std::abs(harmonic) / total, 1.0);
  return {1 - std::sqrt((1 - swing) / (1 + swing)), half_turn(std::arg(harmonic) / 2)};
}

}  // namespace

Fans::Fans(const AnisotropySettings& settings) {
  require(settings.fans >= 3 && settings.fan_width > 0 && settings.fan_width < kPi,
          "an axis needs at least 3 fans, each narrower than 180°");
  const auto needed =
      static_cast<int>(FanWavelet(settings.estimate.spectra.k0).directions().size());
  const int count = (needed + settings.fans - 1) / settings.fans * settings.fans;
  const double sector = kPi / count;
  for (int n = 0; n < count; ++n) directions.push_back((n + 0.5) * sector);
  for (int fan = 0; fan < settings.fans; ++fan) {
    centres.push_back(kPi * fan / settings.fans);
    shares.emplace_back();
    for (const double direction : directions) {
      const double offset = std::abs(std::remainder(direction - centres.back(), kPi)),
                   half = settings.fan_width / 2;
      const double overlap =
          (std::min(half, offset + sector / 2) - std::max(-half, offset - sector / 2)) / sector;
      shares.back().push_back(overlap > 1e-6 ? static_cast<float>(overlap) : 0);
    }
  }
}

std::array<AnisotropyCell, kLanes> fit_orthotropic(const std::vector<const Products*>& products,
                                                   const std::vector<double>& wavenumbers,
                                                   const Sites& sites, double cell_size,
                                                   const Fans& fans,
                                                   const AnisotropySettings& settings) {
  const FitSettings& fit = settings.estimate.fit;
  const OrthotropicMisfit misfit(products, wavenumbers, sites, fans, settings);
  const SearchRange range{static_cast<float>(std::log(fit.min_thickness / kKm)),
                          static_cast<float>(std::log(fit.max_thickness / kKm)), 16, 1};
  const Solution best = solve(misfit, fit, range);
  const Lanes transition = sites.transition_wavelength(best.plate[0], broadcast(1));

  std::array<AnisotropyCell, kLanes> cells;
  for (int i = 0; i < kLanes; ++i) {
    const float log_mean = best.plate[0][i];
    const std::complex<double> stretch(best.plate[1][i], best.plate[2][i]);
    const double swing = std::abs(stretch) / std::sqrt(1 + std::norm(stretch)),
                 wavenumber = 2 * kPi / (transition[i] * sites.map_scale[i]);
    const auto nearest =
        std::min_element(wavenumbers.begin(), wavenumbers.end(), [&](double a, double b) {
          return std::abs(std::log(a / wavenumber)) < std::abs(std::log(b / wavenumber));
        });
    const bool on_bound = log_mean < range.low + 1e-3F || log_mean > range.high - 1e-3F ||
                          std::abs(stretch) > 0.999 * kMostAnisotropy;
    const auto scale =
        static_cast<float>(std::hypot(settings.estimate.spectra.k0 / wavenumber, cell_size / 3));
    cells[i] = {
        .te_max = kKm * std::exp(log_mean) * std::pow(1 + swing, 2.0 / 3),
        .te_min = kKm * std::exp(log_mean) * std::pow(1 - swing, 2.0 / 3),
        .weak_direction = half_turn(std::arg(-stretch) / 2),
        .load_ratio = fit.loads == LoadModel::uniform
                          ? std::exp(best.plate[3][i])
                          : misfit.deconvolved_ratio(
                                static_cast<int>(nearest - wavenumbers.begin()), i, log_mean),
        .misfit = best.cost[i],
        .flags = (on_bound ? Flag::kOnBound : 0.0) + (best.converged[i] ? 0 : kNotConverged),
        .edge_share = sites.at_edges(i, 0, scale) + sites.at_edges(i, 1, scale),
        .topography = grain_of(products, &Products::topography, i, wavenumbers, wavenumber, fans),
        .gravity = grain_of(products, &Products::gravity, i, wavenumbers, wavenumber, fans)};
  }
  return cells;
}

}  // namespace te
