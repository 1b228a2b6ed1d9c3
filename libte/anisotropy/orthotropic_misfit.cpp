#include "libte/anisotropy/orthotropic_misfit.hpp"

#include <cmath>
#include <utility>

#include "libte/inversion/misfit.hpp"

namespace te {
namespace {

using Look = OrthotropicMisfit::Look;
using Scale = OrthotropicMisfit::Scale;

Products fan_sum(const Products* directions, const std::vector<float>& shares) {
  Products sum{};
  for (std::size_t n = 0; n < shares.size(); ++n) {
    TE_EACH_LANE (i) {
      sum.gravity[i] += shares[n] * directions[n].gravity[i];
      sum.topography[i] += shares[n] * directions[n].topography[i];
      sum.cross_real[i] += shares[n] * directions[n].cross_real[i];
      sum.cross_imaginary[i] += shares[n] * directions[n].cross_imaginary[i];
    }
  }
  return sum;
}

/// Gauss–Hermite quadrature over a wavelet's power, on a spectrum that falls as k⁻³.
std::vector<OrthotropicMisfit::Sample> band_of(const Sites& sites, double wavenumber, double k0,
                                               bool averaged) {
  std::vector<OrthotropicMisfit::Sample> band{{sites.terms_on_map(wavenumber), 1}};
  for (const double side : {-1, 1}) {
    const double u = 1 + side * std::sqrt(1.5) / k0;
    if (averaged)
      band.push_back({sites.terms_on_map(u * wavenumber), static_cast<float>(std::pow(u, -3) / 4)});
  }
  return band;
}

/// The coherency is first lowered a little, or scales where it is nearly 1 would outweigh the rest.

float fisher_z(float coherence) {
  const float coherency = 0.993F * std::sqrt(lesser(coherence, 1));
  return lane_log((1 + coherency) / (1 - coherency)) / 2;
}

/// The powers of the internal and the surface load (Kirby & Swain 2011, appendix).
std::pair<float, float> load_powers(const PlateTerms& terms, const Look& look, int lane,
                                    float cube) {
  const LaneResponse response(terms, lane, compliance(terms, lane, cube));
  const auto power = [&](float kappa, float mu) {
    const float gravity = terms.gain[lane] * mu,
                terms_of_size =
                    square(kappa) * look.gravity[lane] + square(gravity) * look.topography[lane];
    return greater(terms_of_size - 2 * kappa * gravity * look.cross[lane],
                   1e-6F * terms_of_size + 1e-30F);
  };
  return {power(response.kappa_surface, response.mu_surface),
          power(response.kappa_internal, response.mu_internal)};
}

/// The spectra that the plate predicts in one direction, for the observed power of topography.
Look predict(const Scale& scale, const Look& look, const Lanes& cube, const Lanes& ratio,
             bool deconvolves) {
  Lanes internal = ratio;
  if (deconvolves) {
    TE_EACH_LANE (i) {
      const std::pair<float, float> powers = load_powers(scale.band[0].terms, look, i, cube[i]);
      internal[i] = lesser(powers.first / powers.second, 1e8F);
    }
  }
  Look sum{};
  for (const OrthotropicMisfit::Sample& sample : scale.band) {
    TE_EACH_LANE (i) {
      const Moments moments = LaneResponse(sample.terms, i, compliance(sample.terms, i, cube[i]))
                                  .moments(internal[i], 1);
      const float gain = sample.terms.gain[i] / scale.band[0].terms.gain[i];
      sum.gravity[i] += sample.weight * gain * gain * moments.gravity;
      sum.topography[i] += sample.weight * moments.topography;
      sum.cross[i] += sample.weight * gain * moments.cross;
    }
  }
  TE_EACH_LANE (i) {
    const float factor = look.topography[i] / (sum.topography[i] + 1e-20F);
    sum.gravity[i] *= factor;
    sum.topography[i] *= factor;
    sum.cross[i] *= factor;
  }
  return sum;
}

TE_VECTORISED void set_residuals(const OrthotropicMisfit::Model& model,
                                 const std::vector<Scale>& scales, const OrthotropicPlate& plate,
                                 std::vector<Lanes>& result) {
  std::vector<Lanes> cubes(model.harmonics.size());
  Lanes ratio;
  TE_EACH_LANE (i) ratio[i] = lane_exp(2 * plate[3][i]);
  for (std::size_t n = 0; n < cubes.size(); ++n) {
    const std::array<float, 2> harmonic = model.harmonics[n];
    TE_EACH_LANE (i)
      cubes[n][i] = lane_exp(3 * plate[0][i]) *
                    square(1 + (plate[1][i] * harmonic[0] + plate[2][i] * harmonic[1]) /
                                   std::sqrt(1 + square(plate[1][i]) + square(plate[2][i])));
  }
  result.resize(scales.size() * model.shares.size());
  std::vector<Look> predicted(cubes.size());
  Lanes* residual = result.data();
  for (const Scale& scale : scales) {
    for (std::size_t n = 0; n < cubes.size(); ++n)
      predicted[n] = predict(scale, scale.looks[n], cubes[n], ratio, model.deconvolves);
    for (std::size_t fan = 0; fan < model.shares.size(); ++fan, ++residual) {
      Look sum{};
      for (std::size_t n = 0; n < cubes.size(); ++n) {
        const float share = model.shares[fan][n];
        if (share == 0) continue;
        TE_EACH_LANE (i) {
          sum.gravity[i] += share * predicted[n].gravity[i];
          sum.topography[i] += share * predicted[n].topography[i];
          sum.cross[i] += share * predicted[n].cross[i];
        }
      }
      const float stabilised = model.stabilises ? 1 : 0;
      TE_EACH_LANE (i) {
        const float coherence =
            Moments{sum.gravity[i], sum.topography[i], sum.cross[i]}.squared_coherency();
        (*residual)[i] =
            scale.weight[i] * (scale.coherences[fan][i] - stabilised * fisher_z(coherence) -
                               (1 - stabilised) * coherence);
      }
    }
  }
}

}  // namespace

OrthotropicMisfit::OrthotropicMisfit(const std::vector<const Products*>& products,
                                     const std::vector<double>& wavenumbers, const Sites& sites,
                                     const Fans& fans, const AnisotropySettings& settings) {
  const FitSettings& fit = settings.estimate.fit;
  const bool averaged = settings.average_model;
  model_.deconvolves = fit.loads == LoadModel::deconvolved;
  model_.stabilises = fit.weighting == Weighting::jackknife;
  for (const double direction : averaged ? fans.directions : fans.centres)
    model_.harmonics.push_back(
        {static_cast<float>(std::cos(2 * direction)), static_cast<float>(std::sin(2 * direction))});
  model_.shares = averaged
                      ? fans.shares
                      : std::vector(fans.centres.size(), std::vector<float>(fans.centres.size()));
  for (std::size_t fan = 0; fan < fans.centres.size() && !averaged; ++fan)
    model_.shares[fan][fan] = 1;

  const float classical = fit.classical_coherence ? 1 : 0;
  for (std::size_t n = 0; n < wavenumbers.size(); ++n) {
    Scale& scale = scales_.emplace_back(
        Scale{band_of(sites, wavenumbers[n], settings.estimate.spectra.k0, averaged)});
    scale.weight = band_share(scale.band[0].terms.wavenumber, sites, wavenumbers, fit);
    const auto weight = static_cast<float>(
        fit.weighting == Weighting::inverse_wavenumber ? wavenumbers.back() / wavenumbers[n] : 1);
    TE_EACH_LANE (i) scale.weight[i] = weight * std::sqrt(scale.weight[i]);

    const Products all = fan_sum(products[n], std::vector<float>(fans.directions.size(), 1));
    const auto add_look = [&](const Products& own) {
      Look& look = scale.looks.emplace_back();
      TE_EACH_LANE (i) {
        const float unit = 1 / (all.topography[i] + 1e-17F);
        look.gravity[i] = unit * own.gravity[i] / square(sites.slab[i]);
        look.topography[i] = unit * own.topography[i];
        look.cross[i] = unit * own.cross_real[i] / sites.slab[i];
      }
    };
    for (const std::vector<float>& shares : fans.shares) {
      const Products fan = fan_sum(products[n], shares);
      Lanes& coherence = scale.coherences.emplace_back();
      TE_EACH_LANE (i) {
        const float real = fan.cross_real[i];
        coherence[i] = (square(lesser(real, 0)) +
                        classical * (square(greater(real, 0)) + square(fan.cross_imaginary[i]))) /
                       (fan.gravity[i] * fan.topography[i] + 1e-34F);
      }
      for (int i = 0; i < kLanes && model_.stabilises; ++i) coherence[i] = fisher_z(coherence[i]);
      if (!averaged) add_look(fan);
    }
    for (std::size_t direction = 0; direction < fans.directions.size() && averaged; ++direction)
      add_look(products[n][direction]);
  }
}

void OrthotropicMisfit::residuals(const OrthotropicPlate& plate, std::vector<Lanes>& result) const {
  set_residuals(model_, scales_, plate, result);
}

float OrthotropicMisfit::deconvolved_ratio(int scale, int lane, float log_thickness) const {
  float internal = 0, surface = 0;
  for (const Look& look : scales_[scale].looks) {
    const std::pair<float, float> powers =
        load_powers(scales_[scale].band[0].terms, look, lane, std::exp(3 * log_thickness));
    internal += powers.first;
    surface += powers.second;
  }
  return std::sqrt(internal / surface);
}

}  // namespace te
