#include "libte/inversion/simulated_spectra.hpp"

#include <algorithm>
#include <cmath>

namespace te {
namespace {

using ComplexLanes = SpectraSimulator::ComplexLanes;
using LoadPair = SpectraSimulator::LoadPair;

void add_scaled(const ComplexLanes& value, float factor, ComplexLanes& sum) {
  TE_EACH_LANE (i) {
    sum.real[i] += factor * value.real[i];
    sum.imaginary[i] += factor * value.imaginary[i];
  }
}

/// Cells are by ring, then by angle over a whole turn. A real field's opposite cells are conjugate.
std::vector<LoadPair> random_cells(int rings, int angles, float correlation, const RandomKey& key) {
  std::vector<LoadPair> cells(static_cast<std::size_t>(rings) * angles);
  const float unrelated = std::sqrt(1 - square(correlation));
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    const bool opposite = cell % angles >= angles / 2;
    for (int i = 0; i < kLanes && !opposite; ++i) {
      const ComplexFloat surface(key[cell][i].gaussian());
      const std::array values{
          surface,
          correlation * surface + unrelated * ComplexFloat(key[cell][kLanes + i].gaussian())};
      for (const int load : {0, 1}) {
        cells[cell][load].real[i] = cells[cell + angles / 2][load].real[i] = values[load].real();
        cells[cell][load].imaginary[i] = values[load].imag();
        cells[cell + angles / 2][load].imaginary[i] = -values[load].imag();
      }
    }
  }
  return cells;
}

TE_VECTORISED void set_products(const LoadPair& gravity, const LoadPair& topography, float ratio,
                                const Moments& mean, float scatter, Products& products) {
  TE_EACH_LANE (i) {
    const float g_re = gravity[0].real[i] + ratio * gravity[1].real[i],
                g_im = gravity[0].imaginary[i] + ratio * gravity[1].imaginary[i];
    const float h_re = topography[0].real[i] + ratio * topography[1].real[i],
                h_im = topography[0].imaginary[i] + ratio * topography[1].imaginary[i];
    products.gravity[i] = (1 - scatter) * mean.gravity + scatter * (g_re * g_re + g_im * g_im);
    products.topography[i] =
        (1 - scatter) * mean.topography + scatter * (h_re * h_re + h_im * h_im);
    products.cross_real[i] = (1 - scatter) * mean.cross + scatter * (g_re * h_re + g_im * h_im);
    products.cross_imaginary[i] = scatter * (g_im * h_re - g_re * h_im);
  }
}

void add_scaled(const Moments& value, float factor, Moments& sum) {
  sum = {sum.gravity + factor * value.gravity, sum.topography + factor * value.topography,
         sum.cross + factor * value.cross};
}

}  // namespace

SpectraSimulator::SpectraSimulator(const FanLayout& layout, const GridShape& shape,
                                   const Sites& site, LoadSlopes slopes,
                                   const FitSettings& settings, double area)
    : correlation_(static_cast<float>(std::cos(settings.load_phase.value_or(kPi / 2)))),
      geoid_(settings.observable == Observable::geoid_admittance),
      kind_(settings.classical_coherence ? CoherenceKind::modulus : CoherenceKind::squared_real) {
  const double highest = layout.wavenumbers.front(), lowest = layout.wavenumbers.back(),
               step = std::min(0.3, 1.3 / layout.wavelet_at(highest).k0());
  angles_ = 2 * static_cast<int>(std::ceil(kPi / step));
  for (int n = 0; 1.3 * highest * std::exp(-n * step) > lowest / 3; ++n) {
    const double k = wavenumbers_.emplace_back(1.3 * highest * std::exp(-n * step)),
                 relative = k / std::sqrt(highest * lowest);
    const auto amplitude = [&](double slope) {
      return static_cast<float>(100 * std::sqrt(layout.share_kept(k, shape)) *
                                std::pow(relative, -slope / 2));
    };
    rings_.push_back({site.terms_on_map(k),
                      {amplitude(slopes.surface), amplitude(slopes.internal)},
                      static_cast<float>(site.slab[0] * (geoid_ ? kGeoidWavenumber / k : 1))});
  }
  scales_.resize(layout.wavenumbers.size());
  parallel_for(static_cast<int>(scales_.size()), [&](int n) {
    const double k = layout.wavenumbers[n];
    const FanWavelet wavelet = layout.wavelet_at(k);
    scales_[n].scatter =
        static_cast<float>(1 / std::sqrt(1 + area / (2 * kPi * square(wavelet.scale(k)))));
    for (const double direction : layout.directions_at(k))
      scales_[n].wavelets.push_back(arcs_under(wavelet, k, direction));
  });
}

std::vector<SpectraSimulator::Arc> SpectraSimulator::arcs_under(const FanWavelet& wavelet,
                                                                double wavenumber,
                                                                double direction) const {
  std::vector<Arc> arcs;
  const double k0 = wavelet.k0();
  for (int ring = 0; ring < std::ssize(rings_); ++ring) {
    // Spectra are red, so the wavelet is followed further towards long wavelengths.
    const double u = wavenumbers_[ring] / wavenumber,
                 least = 5e-3 * std::pow(std::min(u, 1.0), 2.5);
    if (u < 0.04 || u * std::exp(-square((u - 1) * k0) / 2) < least) continue;
    Arc arc{ring, {}, 0};
    const double offset = std::exp(-k0 * k0 * (u * u + 1) / 2);
    for (int angle = 0; angle < angles_; ++angle) {
      const double weight =
          u * offset * std::expm1(k0 * k0 * u * std::cos(2 * kPi * angle / angles_ - direction));
      if (std::abs(weight) < least) continue;
      arc.taps.push_back({ring * angles_ + angle, static_cast<float>(weight)});
      arc.power += static_cast<float>(weight * weight);
    }
    if (!arc.taps.empty()) arcs.push_back(arc);
  }
  return arcs;
}

SpectraSimulator::Draw::Draw(const SpectraSimulator& simulator, const RandomKey& key)
    : simulator_(simulator) {
  const std::vector<LoadPair> cells = random_cells(static_cast<int>(simulator.rings_.size()),
                                                   simulator.angles_, simulator.correlation_, key);
  for (const Scale& scale : simulator.scales_) {
    for (const auto& wavelet : scale.wavelets) {
      for (const Arc& arc : wavelet) {
        LoadPair sum{};
        for (const Tap& tap : arc.taps) {
          for (const int load : {0, 1}) add_scaled(cells[tap.cell][load], tap.weight, sum[load]);
        }
        loads_.push_back(sum);
      }
    }
  }
}

void SpectraSimulator::Draw::bend(float log_thickness) {
  std::vector<std::array<float, 2>> mu, kappa;
  for (const Ring& ring : simulator_.rings_) {
    const LaneResponse response(ring.terms, 0,
                                compliance(ring.terms, 0, std::exp(3 * log_thickness)));
    const auto gravity = [&](float own, float height) {
      return ring.gravity_unit *
             (ring.terms.gain[0] * own + (simulator_.geoid_ ? ring.terms.surface[0] * height : 0));
    };
    mu.push_back({ring.amplitudes[0] * gravity(response.mu_surface, response.kappa_surface),
                  ring.amplitudes[1] * gravity(response.mu_internal, response.kappa_internal)});
    kappa.push_back({ring.amplitudes[0] * response.kappa_surface,
                     ring.amplitudes[1] * response.kappa_internal});
  }
  gravity_.clear();
  topography_.clear();
  expected_.clear();
  const LoadPair* loads = loads_.data();
  for (const Scale& scale : simulator_.scales_) {
    std::array<Moments, 3> expected{};
    for (const auto& wavelet : scale.wavelets) {
      LoadPair gravity{}, topography{};
      for (const Arc& arc : wavelet) {
        const auto &g = mu[arc.ring], &h = kappa[arc.ring];
        const float share = arc.power / static_cast<float>(scale.wavelets.size());
        for (const int load : {0, 1}) {
          add_scaled((*loads)[load], g[load], gravity[load]);
          add_scaled((*loads)[load], h[load], topography[load]);
          add_scaled({g[load] * g[load], h[load] * h[load], g[load] * h[load]}, share,
                     expected[load]);
        }
        add_scaled({2 * g[0] * g[1], 2 * h[0] * h[1], g[0] * h[1] + g[1] * h[0]},
                   share * simulator_.correlation_, expected[2]);
        ++loads;
      }
      gravity_.push_back(gravity);
      topography_.push_back(topography);
    }
    expected_.push_back(expected);
  }
}

SpectraBlock SpectraSimulator::Draw::spectra(float load_ratio) const {
  SpectraBlock block{.count = kLanes};
  block.scales.reserve(expected_.size());
  std::vector<Products> products(simulator_.scales_.front().wavelets.size());
  std::size_t wavelet = 0;
  for (std::size_t n = 0; n < expected_.size(); ++n) {
    const Scale& scale = simulator_.scales_[n];
    Moments mean = expected_[n][0];
    add_scaled(expected_[n][1], square(load_ratio), mean);
    add_scaled(expected_[n][2], load_ratio, mean);
    for (std::size_t d = 0; d < scale.wavelets.size(); ++d, ++wavelet)
      set_products(gravity_[wavelet], topography_[wavelet], load_ratio, mean, scale.scatter,
                   products[d]);
    block.scales.push_back(
        jackknife(products.data(), static_cast<int>(scale.wavelets.size()), 1, simulator_.kind_));
  }
  return block;
}

}  // namespace te
