#include "libte/anisotropy/orthotropic_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"
#include "libte/methods/search_range.hpp"
#include "libte/spectral/wavelet/fan_wavelet.hpp"

namespace te {
namespace {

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

std::array<AnisotropyCell, kLanes> fit_orthotropic(const OrthotropicProblem& problem) {
  OrthotropicSolution best;
  solve_orthotropic(problem, best);
  const SearchRange range = SearchRange::of_thickness(problem.settings.estimate.fit);
  std::array<AnisotropyCell, kLanes> cells;
  for (int lane = 0; lane < kLanes; ++lane) {
    const float log_mean = best.plate[0][lane];
    const std::complex<double> stretch(best.plate[1][lane], best.plate[2][lane]);
    const double swing = std::abs(stretch) / std::sqrt(1 + std::norm(stretch));
    const bool on_bound =
        range.is_on_bound(log_mean) || std::abs(stretch) > 0.999 * kMostAnisotropy;
    const auto grain = [&](Lanes Products::*power) {
      return grain_of(problem.products, power, lane, problem.wavenumbers, best.wavenumber[lane],
                      problem.fans);
    };
    cells[lane] = {.te_max = kKm * std::exp(log_mean) * std::pow(1 + swing, 2.0 / 3),
                   .te_min = kKm * std::exp(log_mean) * std::pow(1 - swing, 2.0 / 3),
                   .weak_direction = half_turn(std::arg(-stretch) / 2),
                   .load_ratio = best.load_ratio[lane],
                   .misfit = best.cost[lane],
                   .flags = (on_bound ? Flag::kOnBound : 0.0) +
                            (best.converged[lane] > 0 ? 0 : Flag::kNotConverged),
                   .edge_share = best.edge_share[lane],
                   .topography = grain(&Products::topography),
                   .gravity = grain(&Products::gravity)};
  }
  return cells;
}

}  // namespace te
