#include <cmath>
#include <functional>

#include "libte/synthetic/recovery.hpp"

#include "processing/algorithms/list.hpp"
#include "processing/framework/common_options.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/preparation/inputs.hpp"
#include "processing/preparation/setting.hpp"
#include "processing/preparation/synthetic_plate.hpp"
#include "processing/results/raster_result.hpp"

namespace temap::recovery_algorithm {
namespace {

using te::kKm;

struct Options {
  OptionReader& in;
  PlateOptions plate = read_plate(in);
  int plates = in.integer({.name = "plates",
                           .label = "Plates",
                           .fallback = "100",
                           .minimum = 2,
                           .maximum = 100000,
                           .use = Use::basic,
                           .help = "They take the seed and those that follow it."});
  std::optional<double> min_wavelength =
      in.optional_length(kMinWavelength.with("The shortest to fit. Give that of your own data."))
          .value;
  bool reports_load_coherence = in.flag(
      {.name = "load-coherence",
       .label = "Report the loads' coherence",
       .help = "Also give the mean wavelet coherence that the initial loads have by chance."});
  bool is_local = read_setting(in);
  te::EstimateSettings settings = read_estimate_settings(in, min_wavelength, is_local);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Recovered Te");
};

Report run(const Options& options, const Feedback& feedback) {
  const te::EstimateSettings& settings = options.settings;
  const PlateModel model = make_plate_model(options.plate, feedback);
  const int plates = options.plates;
  const bool chance = options.reports_load_coherence;
  const te::Recovery found = te::recover(model.recipe, settings, plates, options.is_local,
                                         feedback.progress.part(0, chance ? 0.5 : 0.98));

  const te::Grid bias = te::combine(std::minus(), found.mean, found.truth);
  const double mean_truth = te::summarise(found.truth).mean;
  const te::Summary error = te::summarise(found.rms_error);
  Report report{{"plates", 1.0 * plates},
                {"mean_model_km", mean_truth / kKm},
                {"mean_bias_km", te::summarise(bias).mean / kKm},
                {"mean_bias_percent", 100 * te::summarise(bias).mean / mean_truth},
                {"bias_deviation_km", te::summarise(bias).deviation / kKm},
                {"mean_spread_km", te::summarise(found.spread).mean / kKm},
                {"rms_error_km", std::hypot(error.mean, error.deviation) / kKm},
                {"coverage", te::summarise(found.coverage).mean},
                {"mean_f", te::summarise(found.load_ratio).mean},
                {"mean_noise", te::summarise(found.noise).mean},
                {"share_open_or_out_of_band", te::summarise(found.unseen).mean}};

  if (chance)
    report.emplace_back("load_coherence",
                        te::chance_load_coherence(model.recipe, settings, plates,
                                                  feedback.progress.part(0.5, 0.98)));

  write_result(
      options.output,
      {model.frame.cells({found.step_x, found.step_y}),
       {make_band("te_mean", "km", found.mean, kKm), make_band("te_bias", "km", bias, kKm),
        make_band("te_spread", "km", found.spread, kKm), make_band("coverage", "", found.coverage),
        make_band("te_model", "km", found.truth, kKm),
        make_band("rms_error", "km", found.rms_error, kKm),
        make_band("te_lower", "km", found.lower, kKm),
        make_band("te_upper", "km", found.upper, kKm), make_band("f", "", found.load_ratio),
        make_band("noise", "", found.noise)}},
      feedback.progress.part(0.98, 1));
  return report;
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "recovery",
       .title = "Recovery test",
       .group = kDiagnoseGroup,
       .help =
           "Shows whether your area and settings can resolve a Te model. It loads the model many "
           "times at random, and estimates Te on each plate.\n\n"
           "The bands are the mean estimate, its bias (mean minus model), its spread from plate to "
           "plate, and the coverage: the share of plates whose limits held the model.",
       .tags = "resolution, bias, test, checkerboard"},
      run);
}

}  // namespace temap::recovery_algorithm
