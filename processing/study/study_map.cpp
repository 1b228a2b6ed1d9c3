#include "processing/study/study_map.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "libte/inversion/estimate.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/results/map_weights.hpp"
#include "processing/study/assumption_table.hpp"

namespace temap {
namespace {

using te::kKm;

constexpr double kShallowLoad = 15e3;
/// In kg/m³.
constexpr double kCrustDensityChange = 100;

te::EstimateSettings by_method(te::EstimateSettings settings, const std::string& id) {
  settings.fit.observable = find_method(id).observable;
  settings.fit.loads = find_method(id).loads;
  return settings;
}

const te::FloatGrid& band_of(const RasterFile& map, const char* name) {
  return map.find(name)->values;
}

void add_range(RasterFile& map, const RasterFile& likelihood) {
  // Where the likelihood has no estimate, fmin and fmax keep the default method's limit.
  const auto spanned = [&](const char* limit, double (*outer)(double, double)) {
    return te::FloatGrid(te::combine(
        [&](double own, double other) { return std::isnan(own) ? own : outer(own, other); },
        band_of(map, limit), band_of(likelihood, limit)));
  };
  te::FloatGrid lower = spanned("te_lower", std::fmin), upper = spanned("te_upper", std::fmax);
  map.bands.push_back({"range_lower", "km", std::move(lower)});
  map.bands.push_back({"range_upper", "km", std::move(upper)});
}

void flag_disagreement(RasterFile& map, const RasterFile& admittance) {
  Band& flags = *std::find_if(map.bands.begin(), map.bands.end(),
                              [](const Band& band) { return band.name == "flags"; });
  flags.values = te::FloatGrid(te::combine(
      [](double own, double lower, double upper, double other_lower, double other_upper) {
        return own +
               (other_upper < lower || other_lower > upper ? te::Flag::kAdmittanceDisagrees : 0);
      },
      flags.values, band_of(map, "range_lower"), band_of(map, "range_upper"),
      band_of(admittance, "te_lower"), band_of(admittance, "te_upper")));
}

AssumptionRow compared(AssumptionRow row, const RasterFile& other, const RasterFile& study) {
  const te::FloatGrid &thickness = band_of(other, "te"), &lower = band_of(study, "range_lower"),
                      &upper = band_of(study, "range_upper");
  const MapWeights weights = MapWeights(study).where_known(thickness);
  row.te = weights.median(thickness);
  row.misfit = weights.median(band_of(other, "misfit"));
  row.share_outside = weights.share(
      [&](std::size_t n) { return thickness[n] < lower[n] || thickness[n] > upper[n]; });
  row.is_median_outside = row.te < weights.median(lower) || row.te > weights.median(upper);
  return row;
}

struct Trial {
  AssumptionRow row;
  std::function<RasterFile(const te::Progress&)> estimate;
};

/// The rows whose limits are not used. Each changes one thing.
std::vector<Trial> further_trials(const AreaMap& area, const Prepared& prepared) {
  te::EstimateSettings usual = area.options().settings;
  // These limits take no time to find, and no Te depends on them.
  usual.fit.limits = te::Limits::chi_squared;
  const auto with_settings = [&](const te::EstimateSettings& settings) {
    return [&, settings](const te::Progress& progress) {
      return area.estimate(prepared, settings, progress);
    };
  };
  const bool load_is_at_moho = !prepared.survey.crust.load_depth;
  const auto with_other_load = [&, usual, load_is_at_moho](const te::Progress& progress) {
    Prepared changed = prepared;
    changed.survey.crust.load_depth =
        load_is_at_moho ? std::optional<te::Field>(kShallowLoad) : std::nullopt;
    return area.estimate(changed, usual, progress);
  };
  const auto with_crust = [&](double change) {
    return [&, usual, change](const te::Progress& progress) {
      SurveyOptions survey = area.options().survey;
      survey.crust.density_change = change;
      return area.estimate(area.prepare(survey, {progress.part(0, 0.5)}), usual,
                           progress.part(0.5, 1));
    };
  };
  te::EstimateSettings other_wavelet = usual;
  other_wavelet.spectra.k0 = usual.spectra.k0 > 3.5 ? 2.668 : 5.336;
  const double density = topography_density(prepared.survey.crust);
  return {
      {{"posterior", "Temap's Bayesian method (posterior)"},
       with_settings(by_method(area.options().settings, "posterior"))},
      {{"other_load", load_is_at_moho
                          ? fmt::format("the internal load at {:g} km depth", kShallowLoad / kKm)
                          : "the internal load at the Moho"},
       with_other_load},
      {{"other_k0", fmt::format("a {} wavelet (|k0| = {:g})",
                                other_wavelet.spectra.k0 < usual.spectra.k0 ? "narrower" : "wider",
                                other_wavelet.spectra.k0)},
       with_settings(other_wavelet)},
      {{"lighter_crust",
        fmt::format("a lighter crust ({:.0f} kg/m³)", density - kCrustDensityChange)},
       with_crust(-kCrustDensityChange)},
      {{"heavier_crust",
        fmt::format("a heavier crust ({:.0f} kg/m³)", density + kCrustDensityChange)},
       with_crust(kCrustDensityChange)}};
}

}  // namespace

RasterFile study_map(const AreaMap& area, const Feedback& feedback) {
  const te::EstimateSettings& settings = area.options().settings;
  const te::Progress& progress = feedback.progress;
  const Prepared prepared = area.prepare(area.options().survey, feedback.part(0, 0.1));
  RasterFile map = area.estimate(prepared, settings, progress.part(0.1, 0.2));
  // These are no parameters of a study, but every Te map records them.
  map.metadata.insert({{"parameter_method", "bcd"},
                       {"parameter_estimator", "wavelet"},
                       {"parameter_limits", "calibrated"}});
  std::vector<AssumptionRow> rows;
  {
    const RasterFile likelihood =
        area.estimate(prepared, by_method(settings, "likelihood"), progress.part(0.2, 0.35));
    add_range(map, likelihood);
    rows = {compared({"bcd", "Bouguer coherency (bcd), the study's method"}, map, map),
            compared({"likelihood", "Temap's likelihood"}, likelihood, map)};
  }
  {
    const RasterFile admittance =
        area.estimate(prepared, by_method(settings, "fqu"), progress.part(0.35, 0.5));
    flag_disagreement(map, admittance);
    rows.push_back(compared({"fqu", "the free-air admittance (fqu)"}, admittance, map));
  }
  const std::vector<Trial> trials = further_trials(area, prepared);
  for (int n = 0; n < std::ssize(trials); ++n) {
    const Trial& trial = trials[n];
    try {
      rows.push_back(compared(
          trial.row, trial.estimate(progress.part(0.5, 1).step(n, static_cast<int>(trials.size()))),
          map));
    } catch (const te::InputError& error) {
      feedback.note(
          fmt::format("Te cannot be estimated with {}: {}.", trial.row.words, error.what()));
      rows.push_back(trial.row);
    }
  }
  record_assumptions(map.metadata, rows);
  return map;
}

Report describe_assumptions(const RasterFile& map) {
  Report report;
  for (const AssumptionRow& row : recorded_assumptions(map.metadata)) {
    report.emplace_back("te_" + row.id + "_km", row.te);
    report.emplace_back("misfit_" + row.id, row.misfit);
  }
  return report;
}

}  // namespace temap
