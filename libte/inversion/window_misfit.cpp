// Load deconvolution in moving windows (Kirby & Swain 2011, §4.2 and appendix). The gravity and the
// topography are split into the parts that each load leaves, harmonic by harmonic. Each part then
// goes through the estimator that the data went through.

#include <memory>
#include <vector>

#include "libte/grid/fourier.hpp"
#include "libte/inversion/misfit.hpp"
#include "libte/spectral/window_spectra.hpp"

namespace te {
namespace {

/// Where a plate's strength is under this share of its buoyancy, both loads leave nearly the same
/// signal. Splitting those wavelengths would turn the window's edges into huge loads that cancel,
/// and the tapers would spread them over the spectrum. They go to the surface load whole.
constexpr float kLeastStrength = 0.05F;
TE_VECTORISED void split_loads(const std::vector<PlateTerms>& terms, const CosinePair& whole,
                               const Lanes& log_thickness, CosinePair& surface,
                               CosinePair& internal) {
  const Lanes cube = thickness_cubed(log_thickness);
  for (std::size_t n = 1; n < terms.size(); ++n) {
    TE_EACH_LANE (i) {
      const LaneResponse response(terms[n], i, compliance(terms[n], i, cube[i]));
      const float gain = greater(terms[n].gain[i], 1e-12F);
      const float determinant = greater(response.mu_internal * response.kappa_surface -
                                            response.mu_surface * response.kappa_internal,
                                        1e-6F);
      const float strength =
          lesser(cube[i] * terms[n].stiffness[i] / (terms[n].buoyancy[i] * kLeastStrength), 1e3F);
      const float kept = square(square(strength)) / (1 + square(square(strength)));
      const float load = kept *
                         (response.kappa_surface * whole.gravity[n][i] / gain -
                          response.mu_surface * whole.topography[n][i]) /
                         determinant;
      internal.gravity[n][i] = gain * response.mu_internal * load;
      internal.topography[n][i] = response.kappa_internal * load;
      surface.topography[n][i] = whole.topography[n][i] - internal.topography[n][i];
      surface.gravity[n][i] =
          gain * response.mu_surface / response.kappa_surface * surface.topography[n][i];
    }
  }
}

class WindowMisfit : public Misfit {
 public:
  WindowMisfit(const Observed& observed, const FitSettings& settings)
      : observed_(observed),
        data_(*observed.windows),
        whole_(data_.observed),
        surface_(whole_),
        internal_(whole_),
        of_coherence_(settings.observable == Observable::bouguer_coherence),
        penalty_(settings.norm),
        loads_(deconvolution_misfit(observed, settings)) {
    const GridShape& shape = data_.spectra.window();
    const Sites& sites = observed.sites;
    const bool free_air = settings.observable == Observable::free_air_admittance;
    for (std::size_t n = 0; n < shape.size(); ++n) {
      const PlateTerms& terms = terms_.emplace_back(sites.terms_on_map(cosine_wavenumber(
          shape, static_cast<int>(n % shape.columns), static_cast<int>(n / shape.columns))));
      TE_EACH_LANE (i) {
        const float shift = free_air ? (sites.reduction[i] - 1) * terms.surface[i] : 0;
        whole_.gravity[n][i] =
            whole_.gravity[n][i] / sites.slab[i] + shift * whole_.topography[n][i];
      }
    }
  }

  Lanes at(const Lanes& log_thickness) override {
    const Prediction prediction = predict(log_thickness);
    Lanes sum{};
    for (std::size_t n = 0; n < prediction.scales.size(); ++n) {
      const ObservedScale& scale = observed_.scales[n];
      const Prediction::Scale& predicted = prediction.scales[n];
      TE_EACH_LANE (i) {
        sum[i] += penalty_(
            of_coherence_
                ? scale.coherence_weight[i] * (scale.coherence[i] - predicted.coherence[i])
                : scale.admittance_weight[i] * (scale.admittance[i] - predicted.admittance[i]));
      }
    }
    return sum;
  }

  Prediction predict(const Lanes& log_thickness) override {
    data_.progress.report(0);
    split_loads(terms_, whole_, log_thickness, surface_, internal_);
    const std::vector<Products> surface = data_.spectra(surface_),
                                internal = data_.spectra(internal_);
    Prediction prediction = loads_->predict(log_thickness);
    for (std::size_t n = 0; n < surface.size(); ++n) {
      TE_EACH_LANE (i) {
        const float topography = surface[n].topography[i] + internal[n].topography[i] + 1e-30F;
        const Moments moments{(surface[n].gravity[i] + internal[n].gravity[i]) / topography, 1,
                              (surface[n].cross_real[i] + internal[n].cross_real[i]) / topography};
        prediction.scales[n].coherence[i] = moments.squared_coherency();
        prediction.scales[n].admittance[i] = moments.admittance();
      }
    }
    return prediction;
  }

 private:
  const Observed& observed_;
  const WindowData& data_;
  std::vector<PlateTerms> terms_;
  CosinePair whole_, surface_, internal_;
  bool of_coherence_;
  Penalty penalty_;
  std::unique_ptr<Misfit> loads_;  ///< gives f, from the averaged spectra
};

}  // namespace

std::unique_ptr<Misfit> window_misfit(const Observed& observed, const FitSettings& settings) {
  return std::make_unique<WindowMisfit>(observed, settings);
}

}  // namespace te
