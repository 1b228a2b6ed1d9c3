// The methods as plainly as they can be written: double precision, whole transforms, the papers'
// own equations and Brent's method.

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <utility>
#include <vector>

#include "libte/grid/fourier.hpp"
#include "libte/methods/likelihood/wavelet_bands.hpp"
#include "libte/methods/list.hpp"
#include "libte/methods/posterior/unknowns.hpp"
#include "libte/spectral/wavelet/fan_wavelet.hpp"
#include "support.hpp"

namespace te {
namespace {

struct Sums {
  double gravity = 0, topography = 0, cross = 0;
  double coherence() const { return cross * cross / (gravity * topography); }
  double admittance() const { return cross / topography; }
};

struct Measured {
  Sums sums;
  double coherence_error, admittance_error;
};

/// A wavelet's even and odd parts give the real and imaginary parts of its coefficients.
std::array<Grid, 2> coefficients(const PeriodicSpectrum& spectrum, const FanWavelet& wavelet,
                                 double k, double direction) {
  const auto part = [&](Complex factor, double sign) {
    return spectrum
        .times([&](double kx, double ky) {
          return factor * (wavelet.spectrum(kx, ky, k, direction) +
                           sign * wavelet.spectrum(-kx, -ky, k, direction));
        })
        .to_grid();
  };
  return {part(0.5, 1), part({0, -0.5}, -1)};
}

std::vector<Measured> measure(const Survey& survey, double k) {
  const GridShape& shape = survey.bouguer.shape();
  const auto mirrored = [&](const Grid& grid) {
    return PeriodicSpectrum(
        generate({2 * shape.columns, 2 * shape.rows, shape.dx, shape.dy}, [&](int i, int j) {
          return grid(mirrored_index(i, shape.columns), mirrored_index(j, shape.rows));
        }));
  };
  const PeriodicSpectrum gravity = mirrored(survey.bouguer),
                         topography = mirrored(survey.topography);
  const FanWavelet wavelet(5.336);
  std::vector<std::vector<Sums>> samples(shape.size());
  for (const double direction : wavelet.directions()) {
    const auto g = coefficients(gravity, wavelet, k, direction),
               h = coefficients(topography, wavelet, k, direction);
    for (int n = 0; n < std::ssize(samples); ++n) {
      const auto dot = [i = n % shape.columns, j = n / shape.columns](const auto& a,
                                                                      const auto& b) {
        return a[0](i, j) * b[0](i, j) + a[1](i, j) * b[1](i, j);
      };
      samples[n].push_back({dot(g, g), dot(h, h), dot(g, h)});
    }
  }
  std::vector<Measured> nodes;
  for (const std::vector<Sums>& node : samples) {
    Sums all;
    for (const Sums& one : node)
      all = {all.gravity + one.gravity, all.topography + one.topography, all.cross + one.cross};
    const auto error = [&](double (Sums::*ratio)() const) {
      Grid replicates({static_cast<int>(node.size()), 1});
      for (std::size_t n = 0; n < node.size(); ++n)
        replicates[n] = (Sums{all.gravity - node[n].gravity, all.topography - node[n].topography,
                              all.cross - node[n].cross}.*
                         ratio)();
      return summarise(replicates).deviation * std::sqrt(static_cast<double>(node.size() - 1));
    };
    nodes.push_back({all, error(&Sums::coherence), error(&Sums::admittance)});
  }
  return nodes;
}

/// Kirby & Swain (2008), appendix A, for the default crust and loads in kg/m².
struct Unit {
  Unit(double k, double thickness) {
    const double phi = 1e11 * std::pow(thickness, 3) / 11.25 * square(k * k) / 9.79 + 3300,
                 moho = kSlab * std::exp(-35e3 * k);
    mu_t = -moho * 500 / phi;
    mu_b = moho * (1 - 500 / phi);
    kappa_t = 1.0 / 2800 - 1 / phi;
    kappa_b = -1 / phi;
  }
  Sums sums(double surface, double internal) const {
    return {mu_t * mu_t * surface + mu_b * mu_b * internal,
            kappa_t * kappa_t * surface + kappa_b * kappa_b * internal,
            mu_t * kappa_t * surface + mu_b * kappa_b * internal};
  }
  Sums deconvolved(const Sums& s) const {
    const auto power = [&](double kappa, double mu) {
      return kappa * kappa * s.gravity + mu * mu * s.topography - 2 * kappa * mu * s.cross;
    };
    return sums(power(kappa_b, mu_b), power(kappa_t, mu_t));
  }
  double mu_t, mu_b, kappa_t, kappa_b;
};

double cost(const Sums& predicted, const Measured& measured, const FittedCurves& fitted) {
  const double observed = measured.sums.cross < 0 ? measured.sums.coherence() : 0;
  return (fitted.coherence
              ? square(observed - predicted.coherence()) /
                    (square(measured.coherence_error) + 1e-6 + square(0.1 * (1 - observed)))
              : 0) +
         (fitted.admittance ? square(measured.sums.admittance() - predicted.admittance()) /
                                  (square(measured.admittance_error) + square(1e-3 * kMilligal))
                            : 0);
}

/// The position and the value of the lowest minimum.
std::pair<double, double> least(const std::function<double(double)>& function, double from,
                                double to, int steps) {
  const double step = (to - from) / steps;
  std::pair best(kInfinity, 0.0);
  for (int n = 0; n <= steps; ++n)
    best = std::min(best, {function(from + n * step), from + n * step});
  return boost::math::tools::brent_find_minima(function, std::max(best.second - step, from),
                                               std::min(best.second + step, to), 20);
}

double best_thickness(const std::function<double(double)>& misfit) {
  return kKm * std::exp(least([&](double log_km) { return misfit(kKm * std::exp(log_km)); }, 0,
                              std::log(250.0), 60)
                            .first);
}

/// One plate, and its spectra at every node.
class Reference : public testing::Test {
 protected:
  Reference() : scales_(wavenumbers_.size()) {
    for (std::size_t n = 0; n < scales_.size(); ++n) scales_[n] = measure(survey_, wavenumbers_[n]);
  }

  double misfit(const MethodEntry& method, const FitSettings& fit, std::size_t node,
                double thickness) const {
    std::vector<Unit> units;
    units.reserve(scales_.size());
    for (const double k : wavenumbers_) units.emplace_back(k, thickness);
    const auto at = [&](double log_ratio) {
      const double power = std::exp(2 * log_ratio);
      double sum = 0;
      for (std::size_t n = 0; n < scales_.size(); ++n) {
        const Measured& own = scales_[n][node];
        sum += cost(fit.loads == LoadModel::uniform ? units[n].sums(1, power)
                                                    : units[n].deconvolved(own.sums),
                    own, method.fitted);
      }
      return sum;
    };
    if (fit.loads == LoadModel::deconvolved || fit.load_ratio)
      return at(std::log(fit.load_ratio.value_or(1)));
    return least(at, -4.6, 4.6, 16).second;
  }

  /// Of the node that `node` gives for each lane.
  ObservedCurves observed_at(const std::function<int(int)>& node,
                             const FitSettings& settings) const {
    SpectraBlock block{.scales = std::vector<ScaleSpectra>(scales_.size())};
    for (std::size_t n = 0; n < scales_.size(); ++n) {
      for (int lane = 0; lane < kLanes; ++lane) {
        const Sums& own = scales_[n][node(lane)].sums;
        block.scales[n].gravity[lane] = static_cast<float>(own.gravity / square(kMilligal));
        block.scales[n].topography[lane] = static_cast<float>(own.topography);
        block.scales[n].cross_real[lane] = static_cast<float>(own.cross / kMilligal);
      }
    }
    ObservedCurves observed;
    ConditionMap(survey_, {}).set_block(0, 0, 1, observed.conditions);
    observe(block, wavenumbers_, settings, GravityField::bouguer, observed);
    return observed;
  }

  const GridShape shape_{80, 60, 20e3, 24e3};
  const Survey survey_ =
      survey_for({.shape = shape_,
                  .thickness = generate(shape_, [](int i, int) { return 12e3 + 500.0 * i; })});
  const std::vector<double> wavenumbers_ = octave_wavenumbers(shape_, 4);
  std::vector<std::vector<Measured>> scales_;
};

// The Bouguer correction had the crust's density, so free-air and Bouguer admittances fit alike.
TEST_F(Reference, CurveFitsAreWithinHalfAPercentAt99PercentOfNodes) {
  for (const MethodEntry& method : methods()) {
    if (method.observable == Observable::spectral_matrix ||
        method.fitted.field == GravityField::geoid)
      continue;
    FitSettings fit{.observable = method.observable, .loads = method.loads, .take_centre = false};
    // With f free, the coherence alone has no sharp minimum.
    if (method.loads == LoadModel::uniform && !method.fitted.admittance) fit.load_ratio = 1;
    const TeMap fast = estimate(survey_, {.fit = fit});
    const Grid agrees = generate({20, 20}, [&](int i, int j) {
      const std::size_t node = (3 * j + i % 3) * shape_.columns + 4 * i + j % 4;
      const double plain = best_thickness([&](double te) { return misfit(method, fit, node, te); });
      return std::abs(fast.te[node] / plain - 1) < 0.005 ? 1 : 0;
    });
    EXPECT_GE(summarise(agrees).mean, 0.99) << method.id;
  }
}

// The wavelets' weights on the rings are the method's own. Another test holds those to a plain sum.
TEST_F(Reference, LikelihoodIsWithinHalfAPercentAt99PercentOfNodes) {
  const FanLayout layout{FanWavelet(5.336), wavenumbers_, FanWavelet(5.336).directions()};
  const WaveletBands bands(layout, shape_, 35e3, {});
  const FitSettings settings{Observable::spectral_matrix, LoadModel::power_law};
  const auto method = make_method({.fit = settings});
  method->learn({layout, shape_, 35e3});
  const auto deviance = [&](std::size_t node, double thickness) {
    std::vector<std::array<Sums, 2>> models(bands.fitted.size());
    std::vector<Unit> units;
    units.reserve(bands.rings.size());
    for (const double k : bands.rings) units.emplace_back(k, thickness);
    for (std::size_t n = 0; n < models.size(); ++n) {
      for (const auto& term : bands.bands[bands.fitted[n]].inside) {
        for (const int load : {0, 1}) {
          const Sums own =
              units[term.ring].sums(load == 0 ? term.surface : 0, load == 0 ? 0 : term.internal);
          Sums& sum = models[n][load];
          sum = {sum.gravity + own.gravity, sum.topography + own.topography, sum.cross + own.cross};
        }
      }
    }
    const auto at = [&](double log_ratio) {
      const double power = std::exp(2 * log_ratio);
      double sum = 0;
      for (std::size_t n = 0; n < models.size(); ++n) {
        const auto& [t, b] = models[n];
        const Sums& own = scales_[bands.fitted[n]][node].sums;
        const Sums m{1.02 * (t.gravity + power * b.gravity),
                     1.02 * (t.topography + power * b.topography), t.cross + power * b.cross},
            s{1.02 * own.gravity, 1.02 * own.topography, own.cross};
        sum += bands.bands[bands.fitted[n]].samples *
               std::log(square(m.topography * s.gravity + m.gravity * s.topography -
                               2 * m.cross * s.cross) /
                        (m.gravity * m.topography - square(m.cross)));
      }
      return sum;
    };
    return least(at, -4.6, 4.6, 8).second;
  };
  const Grid agrees = generate({1, 20}, [&](int, int row) {
    const auto node = [&](int lane) { return 3 * row * shape_.columns + 5 * lane + row % 5; };
    const ObservedCurves observed = observed_at(node, settings);
    BlockFit fit;
    method->fit(observed, Thresholds::of_chi_squared(0.95), fit);
    double count = 0;
    for (int lane = 0; lane < kLanes; ++lane)
      count += std::abs(kKm * std::exp(fit.log_thickness[lane]) /
                            best_thickness([&](double te) { return deviance(node(lane), te); }) -
                        1) < 0.005
                   ? 1
                   : 0;
    return count / kLanes;
  });
  EXPECT_GE(summarise(agrees).mean, 0.99);
}

/// The buried loads are g times the surface load. A share of them is unexpressed, and the rest has
/// this correlation with it.
Sums with_earths_loads(const Unit& unit, double g, double share, double correlation) {
  const Sums own = unit.sums(1, g * g * (1 - share));
  const double shared = g * std::sqrt(1 - share) * correlation;
  return {own.gravity + 2 * shared * unit.mu_t * unit.mu_b +
              g * g * share * square(unit.mu_b - unit.mu_t * unit.kappa_b / unit.kappa_t),
          own.topography + 2 * shared * unit.kappa_t * unit.kappa_b,
          own.cross + shared * (unit.mu_t * unit.kappa_b + unit.mu_b * unit.kappa_t)};
}

/// Metropolis's sampler in two unknowns. It returns the draws of the first.
std::vector<double> sampled(const std::function<double(double, double)>& cost, double x,
                            int count) {
  std::mt19937 random;  // NOLINT(cert-msc51-cpp): a test must repeat.
  const auto even = [&] { return (static_cast<double>(random()) + 0.5) / 4294967296.0; };
  std::vector<double> draws(count);
  double y = 0, now = cost(x, y);
  for (double& draw : draws) {
    const double reach = even() < 0.8 ? 0.8 : 4, to_x = x + reach * (even() - 0.5),
                 to_y = y + 0.6 * (even() - 0.5), next = cost(to_x, to_y);
    if (std::log(even()) < now - next) std::tie(x, y, now) = std::tuple(to_x, to_y, next);
    draw = x;
  }
  return draws;
}

TEST_F(Reference, PosteriorsQuantilesAreThoseOfAPlainSampler) {
  constexpr float kShare = 0.3F, kCorrelation = 0.2F;
  const WaveletBands bands({FanWavelet(5.336), wavenumbers_, FanWavelet(5.336).directions()},
                           shape_, 35e3, {});
  const FitSettings settings{Observable::spectral_matrix, LoadModel::measured};
  const auto node = [&](int lane) { return 30 * shape_.columns + 10 + 30 * (lane % 3); };
  const auto cost = [&](int lane, double log_km, double log_g) {
    if (log_km < 0 || log_km > std::log(250.0)) return kInfinity;
    std::vector<Sums> rings(bands.rings.size());
    for (std::size_t n = 0; n < rings.size(); ++n)
      rings[n] = with_earths_loads({bands.rings[n], kKm * std::exp(log_km)}, std::exp(log_g),
                                   kShare, kCorrelation);
    double sum = square(log_g / 0.7) / 2;
    for (const int band : bands.fitted) {
      Sums m;
      for (const auto& term : bands.bands[band].inside) {
        const Sums& own = rings[term.ring];
        m = {m.gravity + term.surface * own.gravity, m.topography + term.surface * own.topography,
             m.cross + term.surface * own.cross};
      }
      Sums s = scales_[band][node(lane)].sums;
      const double floor = square(0.02 * kSlab * 2800) + square(0.2 * s.admittance());
      m.gravity += floor * m.topography;
      s.gravity += floor * s.topography;
      sum += bands.bands[band].samples / 2 *
             std::log(square(m.topography * s.gravity + m.gravity * s.topography -
                             2 * m.cross * s.cross) /
                      (m.gravity * m.topography - square(m.cross)));
    }
    return sum;
  };
  for (int lane = 0; lane < 3; ++lane) {
    const std::vector<double> draws =
        sampled([&](double x, double y) { return cost(lane, x, y); }, 3, 60'000);
    for (const float probability : {0.025F, 0.5F, 0.975F}) {
      Unknowns<Lanes> unknowns{};
      unknowns[Unknown::kUnexpressed] = broadcast(kShare);
      unknowns[Unknown::kCorrelation] = broadcast(kCorrelation);
      unknowns[Unknown::kSurfaceSlope] = broadcast(3);
      fit_nodes(observed_at(node, settings), bands, settings, probability, unknowns);
      const auto below = std::count_if(draws.begin(), draws.end(), [&](double draw) {
        return draw < unknowns[Unknown::kThickness][lane];
      });
      // Four standard errors, if one draw in 20 is independent.
      EXPECT_NEAR(static_cast<double>(below) / 60'000, probability,
                  4 * std::sqrt(probability * (1 - probability) / 3000))
          << lane;
    }
  }
}

}  // namespace
}  // namespace te
