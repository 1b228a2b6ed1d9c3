#include "libte/methods/deconvolution/deconvolution.hpp"

#include "libte/core/require.hpp"
#include "libte/methods/misfit_method.hpp"

TE_BEGIN_KERNELS
namespace {

class DeconvolutionMethod : public MisfitMethod {
 public:
  DeconvolutionMethod(const FitSettings& settings, FittedCurves fitted)
      : MisfitMethod({fitted}, settings, {}) {}

 private:
  std::unique_ptr<Misfit> misfit(const ObservedCurves& observed) const override {
    if (observed.windows) return window_misfit(observed, residual_cost());
    return std::make_unique<DeconvolutionMisfit>(observed, residual_cost());
  }
};

}  // namespace

Vector DeconvolutionMisfit::at(Vector log_thickness) {
  const auto plate = Thickness<Vector>::from_log(log_thickness);
  Vector sum = 0, coherent = 0;
  for (const ObservedScale& scale : observed_.scales) {
    const auto response = UnitResponse<Vector>::of(scale.terms, plate);
    const Spectra<Vector> predicted = response.spectra(response.load_powers(scale.regression));
    if (cost_.fitted.admittance) {
      sum += cost_(scale, predicted, scale.terms.gain);
      continue;
    }
    const Vector own = coherence(predicted);
    sum += cost_.of(scale.coherence_weight * (scale.coherence - own));
    coherent += scale.in_band * own;
  }
  coherent_scales_ = coherent;
  return sum;
}

void DeconvolutionMisfit::predict(Vector log_thickness, Prediction& prediction) {
  const auto plate = Thickness<Vector>::from_log(log_thickness);
  for (std::size_t n = 0; n < observed_.scales.size(); ++n) {
    const ObservedScale& scale = observed_.scales[n];
    const auto response = UnitResponse<Vector>::of(scale.terms, plate);
    const Loads<Vector> powers = response.load_powers(scale.regression);
    prediction.scales[n] = predicted_scale(response.spectra(powers), scale.terms.gain,
                                           sqrt(powers.internal / (powers.surface + 1e-30F)));
  }
}

std::unique_ptr<Method> deconvolution_method(const EstimateSettings& settings,
                                             FittedCurves fitted) {
  require(!settings.fit.load_ratio,
          "load deconvolution takes the load ratio from the data, so it cannot be fixed: choose "
          "a method with uniform f");
  require(leaves_loads_free(settings.fit),
          "load deconvolution assumes unrelated loads, so it has no load phase: choose a method "
          "with uniform f");
  require(fitted.field != GravityField::geoid || settings.spectra.estimator == Estimator::wavelet,
          "moving windows deconvolve gravity, not the geoid");
  return std::make_unique<DeconvolutionMethod>(settings.fit, fitted);
}

TE_END_KERNELS
