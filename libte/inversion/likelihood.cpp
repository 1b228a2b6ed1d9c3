#include "libte/inversion/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "libte/spectral/local_low_pass.hpp"

namespace te {
namespace {

using Matrix = LikelihoodMisfit::Matrix;
using Model = LikelihoodMisfit::Model;
using Deviance = LikelihoodMisfit::Deviance;

/// Both powers, observed and modelled, are raised by this factor. Without it the longest scales,
/// whose coherence is nearly 1, would outweigh the rest on the strength of a uniform plate.
constexpr float kInflation = 1.02F;

/// The powers of an unexpressed load that are tried, over the surface load's.
constexpr std::array kUnexpressed{0.0F, 0.003F, 0.01F, 0.03F, 0.1F, 0.3F, 1.0F, 3.0F, 10.0F};

void set_matrix(Matrix& matrix, int lane, float mu, float kappa) {
  matrix.gravity[lane] = kInflation * mu * mu;
  matrix.topography[lane] = kInflation * kappa * kappa;
  matrix.cross[lane] = mu * kappa;
}

TE_VECTORISED void respond(const std::vector<PlateTerms>& terms, const Lanes& shortest,
                           const Lanes& log_thickness, std::vector<Model>& rings) {
  const Lanes cube = thickness_cubed(log_thickness);
  for (std::size_t n = 0; n < terms.size(); ++n) {
    TE_EACH_LANE (i) {
      const LaneResponse response(terms[n], i, compliance(terms[n], i, cube[i]));
      const float kept = greater(amplitude_kept(terms[n].wavenumber[i], shortest[i]), 1e-2F),
                  gain = kept * greater(terms[n].gain[i], 1e-8F);
      set_matrix(rings[n].surface, i, gain * response.mu_surface, kept * response.kappa_surface);
      set_matrix(rings[n].internal, i, gain * response.mu_internal, kept * response.kappa_internal);
      rings[n].unexpressed[i] =
          square(gain * (response.mu_internal -
                         response.mu_surface * response.kappa_internal / response.kappa_surface));
    }
  }
}

/// As vectors of the compiler's own, the sums stay in registers.
using Vector = float __attribute__((vector_size(sizeof(Lanes)), may_alias));

void sum_terms(const std::vector<WaveletBands::Term>& terms, const std::vector<Model>& rings,
               Model& model) {
  Vector gravity_t{}, topography_t{}, cross_t{}, gravity_b{}, topography_b{}, cross_b{},
      unexpressed{};
  const auto in = [](const Lanes& lanes) { return reinterpret_cast<const Vector*>(lanes.data()); };
  for (const WaveletBands::Term& term : terms) {
    const Model& ring = rings[term.ring];
    gravity_t += term.surface * *in(ring.surface.gravity);
    topography_t += term.surface * *in(ring.surface.topography);
    cross_t += term.surface * *in(ring.surface.cross);
    gravity_b += term.internal * *in(ring.internal.gravity);
    topography_b += term.internal * *in(ring.internal.topography);
    cross_b += term.internal * *in(ring.internal.cross);
    unexpressed += term.internal * *in(ring.unexpressed);
  }
  TE_EACH_LANE (i) {
    model.surface.gravity[i] = gravity_t[i];
    model.surface.topography[i] = topography_t[i];
    model.surface.cross[i] = cross_t[i];
    model.internal.gravity[i] = gravity_b[i];
    model.internal.topography[i] = topography_b[i];
    model.internal.cross[i] = cross_b[i];
    model.unexpressed[i] = unexpressed[i];
  }
}

TE_VECTORISED Model average(const WaveletBands::Band& band, const std::vector<Model>& rings,
                            const Lanes& at_edges) {
  Model sum, leaked;
  sum_terms(band.inside, rings, sum);
  int near_an_edge = 0;
  TE_EACH_LANE (i) near_an_edge += at_edges[i] > 0 ? 1 : 0;
  if (near_an_edge == 0) return sum;
  sum_terms(band.leaked, rings, leaked);
  const auto add = [&](const Lanes& from, Lanes& to) {
    TE_EACH_LANE (i) to[i] += at_edges[i] * from[i];
  };
  for (const auto load : {&Model::surface, &Model::internal}) {
    for (const auto entry : {&Matrix::gravity, &Matrix::topography, &Matrix::cross})
      add(leaked.*load.*entry, sum.*load.*entry);
  }
  add(leaked.unexpressed, sum.unexpressed);
  return sum;
}

/// One lane of a matrix, in units that make both observed powers 1.
struct Scaled {
  Scaled(float gravity, float topography, float cross)
      : gravity(gravity), topography(topography), cross(cross) {}
  Scaled(const Matrix& matrix, int lane, float per_amplitude, float added = 0)
      : Scaled((matrix.gravity[lane] + added) * square(per_amplitude), matrix.topography[lane],
               matrix.cross[lane] * per_amplitude) {}

  /// tr(adj(this)·other)
  float against(const Scaled& other) const {
    return gravity * other.topography + topography * other.gravity - 2 * cross * other.cross;
  }
  float determinant() const { return gravity * topography - cross * cross; }

  float gravity, topography, cross;
};

float per_amplitude(const ObservedScale& scale, int lane) {
  return clamped(1 / scale.amplitude[lane], 1e-3F, 1e7F);
}

Scaled data_of(const ObservedScale& scale, int lane) {
  return {kInflation, kInflation, scale.coherency[lane]};
}

TE_VECTORISED void set_deviance(const Model& model, const ObservedScale& scale, float unexpressed,
                                Deviance& deviance) {
  TE_EACH_LANE (i) {
    const float unit = per_amplitude(scale, i);
    const Scaled surface(model.surface, i, unit, unexpressed * model.unexpressed[i]),
        internal(model.internal, i, unit), data = data_of(scale, i);
    // The deviance does not depend on the model's size, which this keeps near 1.
    const float size = 1 / (surface.against(data) + internal.against(data) + 1e-15F),
                factor = 4 * data.determinant() * size * size;
    deviance.p[i] = size * surface.against(data);
    deviance.q[i] = size * internal.against(data);
    deviance.a[i] = factor * surface.determinant() + 1e-20F;
    deviance.b[i] = factor * surface.against(internal);
    deviance.c[i] = factor * internal.determinant();
  }
}

/// Bisects ln f² on the sign of the gradient, and closes with Fisher's scoring.
TE_VECTORISED Minimum best_ratio(const std::vector<Deviance>& deviances) {
  Lanes position{}, ratio;
  for (const float reach : {4.6F, 2.3F, 1.15F, 1.15F, 0.6F, 0.6F}) {
    Lanes slope{}, curvature{};
    TE_EACH_LANE (i) ratio[i] = lane_exp(position[i]);
    for (const Deviance& scale : deviances) {
      TE_EACH_LANE (i) {
        const float r = ratio[i], rq = r * scale.q[i], rb = r * scale.b[i],
                    rrc = r * r * scale.c[i];
        const float trace = scale.p[i] + rq + 1e-12F, determinant = scale.a[i] + rb + rrc,
                    inverse = 1 / (trace * determinant);
        slope[i] += scale.weight[i] * (2 * rq * determinant - (rb + 2 * rrc) * trace) * inverse;
        curvature[i] += scale.weight[i] *
                        (square(rb * trace * inverse) -
                         4 * (scale.a[i] * trace * inverse) * (rrc * trace * inverse)) /
                        2;
      }
    }
    // Far from the minimum scoring understeps, so the first two steps are lengthened.
    const float boost = reach > 2 ? 2 : 1;
    TE_EACH_LANE (i)
      position[i] -= clamped(boost * slope[i] / greater(curvature[i], 1e-6F), -reach, reach);
  }
  Minimum best{};
  TE_EACH_LANE (i) best.position[i] = lane_exp(position[i]);
  for (const Deviance& scale : deviances) {
    TE_EACH_LANE (i) {
      const float r = best.position[i];
      best.value[i] += scale.weight[i] * lane_log(square(scale.p[i] + r * scale.q[i] + 1e-12F) /
                                                  (scale.a[i] + r * (scale.b[i] + r * scale.c[i])));
    }
  }
  return best;
}

TE_VECTORISED Lanes envelope_at_edges(const Sites& sites, float width) {
  Lanes sum;
  TE_EACH_LANE (i)
    sum[i] = greater(sites.at_edges(i, 0, width) + sites.at_edges(i, 1, width) - 1e-3F, 0);
  return sum;
}

}  // namespace

LikelihoodMisfit::LikelihoodMisfit(const Observed& observed, const WaveletBands& bands,
                                   bool fit_unexpressed)
    : observed_(observed),
      bands_(bands),
      fit_unexpressed_(fit_unexpressed),
      rings_(bands.rings.size()),
      models_(bands.fitted.size()),
      deviances_(bands.fitted.size()) {
  terms_.reserve(bands.rings.size());
  for (const double ring : bands.rings) terms_.push_back(observed.sites.terms_on_map(ring));
  for (const WaveletBands::Band& band : bands.bands)
    at_edges_.push_back(envelope_at_edges(observed.sites, band.width));
  for (std::size_t n = 0; n < deviances_.size(); ++n) {
    const int band = bands.fitted[n];
    // Mirrored data repeat the samples beside them.
    TE_EACH_LANE (i)
      deviances_[n].weight[i] =
          bands.bands[band].samples * observed.scales[band].in_band[i] / (1 + at_edges_[band][i]);
  }
}

Model LikelihoodMisfit::model_at(int band) const {
  return average(bands_.bands[band], rings_, at_edges_[band]);
}

LikelihoodMisfit::Best LikelihoodMisfit::fit_loads(const Lanes& log_thickness) {
  respond(terms_, observed_.sites.shortest, log_thickness, rings_);
  for (std::size_t n = 0; n < models_.size(); ++n) models_[n] = model_at(bands_.fitted[n]);
  Best best{broadcast(1e30), broadcast(1), {}};
  for (const float unexpressed : kUnexpressed) {
    for (std::size_t n = 0; n < models_.size(); ++n)
      set_deviance(models_[n], observed_.scales[bands_.fitted[n]], unexpressed, deviances_[n]);
    const Minimum found = best_ratio(deviances_);
    if (!fit_unexpressed_) return {found.value, found.position, {}};
    for (int i = 0; i < kLanes; ++i) {
      if (!(found.value[i] < best.value[i])) continue;
      best.value[i] = found.value[i];
      best.ratio[i] = found.position[i];
      best.unexpressed[i] = unexpressed;
    }
  }
  return best;
}

Lanes LikelihoodMisfit::at(const Lanes& log_thickness) { return fit_loads(log_thickness).value; }

Prediction LikelihoodMisfit::predict(const Lanes& log_thickness) {
  const Best best = fit_loads(log_thickness);
  Prediction prediction{std::vector<Prediction::Scale>(bands_.bands.size())};
  for (const WaveletBands::Band& band : bands_.bands) {
    const Model model = model_at(band.scale);
    Prediction::Scale& predicted = prediction.scales[band.scale];
    TE_EACH_LANE (i) {
      const float r = best.ratio[i];
      const Moments moments{
          (model.surface.gravity[i] + r * model.internal.gravity[i] +
           best.unexpressed[i] * model.unexpressed[i]) /
              kInflation,
          (model.surface.topography[i] + r * model.internal.topography[i]) / kInflation,
          model.surface.cross[i] + r * model.internal.cross[i]};
      predicted.coherence[i] = moments.squared_coherency();
      predicted.admittance[i] = moments.admittance();
      predicted.load_ratio[i] = std::sqrt(r * band.ratio);
    }
  }
  return prediction;
}

std::array<SlopeEvidence, kLanes> LikelihoodMisfit::slope_evidence(const Lanes& log_thickness) {
  const Best best = fit_loads(log_thickness);
  std::array<SlopeEvidence, kLanes> evidence;
  for (int i = 0; i < kLanes; ++i) {
    double total = 1e-30, mean_x = 0, mean_surface = 0, mean_internal = 0;
    for (std::size_t n = 0; n < models_.size(); ++n) {
      const ObservedScale& scale = observed_.scales[bands_.fitted[n]];
      const float unit = per_amplitude(scale, i), r = best.ratio[i];
      const Scaled surface(models_[n].surface, i, unit,
                           best.unexpressed[i] * models_[n].unexpressed[i]),
          internal(models_[n].internal, i, unit), data = data_of(scale, i);
      const Scaled model(surface.gravity + r * internal.gravity,
                         surface.topography + r * internal.topography,
                         surface.cross + r * internal.cross);
      // A load's power is tr(M⁻¹·L·M⁻¹·S) / tr(M⁻¹·L), which for 2 × 2 matrices is this.
      const auto log_power = [&](const Scaled& load) {
        const double power = static_cast<double>(model.against(data)) / model.determinant() -
                             static_cast<double>(load.against(data)) / model.against(load);
        return std::log(std::max(power * scale.topography[i], 1e-30));
      };
      // The map holds more independent wavelets at short scales, so those count for more.
      const double k = bands_.wavenumbers[bands_.fitted[n]],
                   x = std::log(k / bands_.wavenumbers.front()),
                   weight = deviances_[n].weight[i] * std::exp(x);
      const double y_surface = log_power(surface),
                   y_internal =
                       log_power(internal) + std::log(bands_.bands[bands_.fitted[n]].ratio);
      total += weight;
      mean_x += weight * x;
      mean_surface += weight * y_surface;
      mean_internal += weight * y_internal;
      evidence[i] = {evidence[i].spread + weight * x * x,
                     evidence[i].surface + weight * x * y_surface,
                     evidence[i].internal + weight * x * y_internal};
    }
    evidence[i] = {evidence[i].spread - mean_x * mean_x / total,
                   evidence[i].surface - mean_x * mean_surface / total,
                   evidence[i].internal - mean_x * mean_internal / total};
  }
  return evidence;
}

}  // namespace te
