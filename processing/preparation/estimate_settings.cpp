#include "processing/preparation/estimate_settings.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/framework/common_options.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using te::kKm;

// Each function below takes its defaults from the settings that it is given, which are libte's own.

const te::MethodEntry& read_method(OptionReader& in) {
  std::vector<std::string> ids, labels, meanings;
  for (const te::MethodEntry& method : te::methods()) {
    if (*method.id == 0) continue;
    ids.emplace_back(method.id);
    labels.push_back(fmt::format("{} ({})", capitalised(method.title), method.id));
    meanings.push_back(fmt::format("{}: {}.", method.id, method.title));
  }
  return find_method(
      in.one_of(
            {.name = "method", .label = "Method", .use = Use::basic, .help = join(meanings, " ")},
            ids, labels)
          .first.text);
}

/// Returns the options that only wavelets have.
std::vector<Given> read_wavelet(OptionReader& in, te::SpectralSettings& spectra) {
  const Option<double> k0 =
      in.number({.name = "k0",
                 .label = "Wavelet |k0|",
                 .fallback = as_text(spectra.k0),
                 .minimum = 2.668,
                 .maximum = 20,
                 .help = "Lower values show smaller features, but read Te lower. The papers use "
                         "2.668, 3.081, 3.773, 5.336 and 7.547."});
  const Option<int> scales = in.integer({.name = "scales-per-octave",
                                         .label = "Scales to an octave",
                                         .fallback = as_text(spectra.scales_per_octave),
                                         .minimum = 1,
                                         .maximum = 12,
                                         .help = "How closely the wavelets sample wavelength."});
  spectra.k0 = k0;
  spectra.scales_per_octave = scales;
  spectra.mirror = in.choice<bool>({.name = "edges",
                                    .label = "Edges",
                                    .help = "Mirror the grids at their edges, or let them wrap "
                                            "round. Only synthetic plates are periodic."},
                                   {{"mirror", true}, {"periodic", false}});
  return {k0, scales};
}

void read_spectra(OptionReader& in, te::SpectralSettings& spectra) {
  using enum te::Estimator;
  const std::vector<Given> of_wavelets = read_wavelet(in, spectra);
  spectra.step = in.optional_length(kStep.with("Rounded to whole nodes. By default every node for "
                                               "wavelets, and an eighth of a window."))
                     .value;
  const auto estimator =
      in.choice<te::Estimator>({.name = "estimator",
                                .label = "Spectral estimator",
                                .help = "The fan wavelet; or moving windows, with Slepian tapers, "
                                        "mirrored, or of maximum entropy."},
                               {{"wavelet", wavelet},
                                {"multitaper", multitaper},
                                {"periodogram", periodogram},
                                {"maximum-entropy", maximum_entropy}});
  spectra.cell_size =
      in
          .optional_length(kCellSize.with(
              "For wavelets: average the spectra over cells of this size, and fit each cell once."))
          .value;
  const Option<double> window = in.length(
      {.name = "window",
       .label = "Window",
       .fallback = as_text(spectra.window / kKm),
       .minimum = 0.1,
       .help = "The side of a moving window. A transition at a longer wavelength cannot be seen."});
  const Option<double> bandwidth = in.number({.name = "nw",
                                              .label = "Taper bandwidth NW",
                                              .fallback = as_text(spectra.bandwidth),
                                              .minimum = 1,
                                              .maximum = 12,
                                              .help = "For the multitaper estimator."});
  const Option<int> tapers =
      in.integer({.name = "tapers",
                  .label = "Tapers K",
                  .fallback = as_text(spectra.tapers),
                  .minimum = 1,
                  .maximum = 12,
                  .help = "For the multitaper estimator: how many along each axis."});
  spectra.estimator = estimator;
  spectra.window = window;
  spectra.bandwidth = bandwidth;
  spectra.tapers = tapers;

  const auto only_if = [&](bool applies, const std::vector<Given>& options) {
    for (const Given& option : options)
      te::require(applies || !option.is_changed, "--{} has no meaning for --estimator {}",
                  option.name, estimator.text);
  };
  only_if(spectra.estimator == wavelet, of_wavelets);
  only_if(spectra.estimator != wavelet, {window});
  only_if(spectra.estimator == multitaper, {bandwidth, tapers});
}

void read_band(OptionReader& in, te::FitSettings& fit) {
  fit.max_wavelength =
      in.optional_length(
            kMaxWavelength.with("The longest to fit. By default, the size of the map."))
          .value.value_or(fit.max_wavelength);
  fit.measure_shortest_wavelength = in.choice<bool>(
      {.name = "short-wavelengths",
       .label = "Short wavelengths",
       .help = "measure finds, place by place, the shortest wavelength that the gravity holds, and "
               "fits none shorter. trust fits all down to --min-wavelength.",
       .formerly = "trust"},
      {{"measure", true}, {"trust", false}});
}

void read_bounds(OptionReader& in, te::FitSettings& fit) {
  fit.min_thickness = in.length({.name = "min-te",
                                 .label = "Lowest Te",
                                 .fallback = as_text(fit.min_thickness / kKm),
                                 .minimum = 0.01,
                                 .maximum = 1000,
                                 .help = "Of the search. A minimum there is flagged."});
  fit.max_thickness = in.length({.name = "max-te",
                                 .label = "Highest Te",
                                 .fallback = as_text(fit.max_thickness / kKm),
                                 .minimum = 0.1,
                                 .maximum = 1000,
                                 .help = "Of the search. A minimum there is flagged."});
}

void read_confidence(OptionReader& in, te::FitSettings& fit) {
  fit.confidence = in.number(kConfidence.with("Of the limits.")) / 100;
}

void read_limits(OptionReader& in, te::FitSettings& fit) {
  read_confidence(in, fit);
  fit.limits = in.choice<te::Limits>(
      {.name = "limits",
       .label = "Kind of limits",
       .help = "calibrated limits hold the truth as often as they claim, on uniform plates. "
               "chi-squared are the papers' Δχ², which are too narrow."},
      {{"calibrated", te::Limits::calibrated}, {"chi-squared", te::Limits::chi_squared}});
}

void read_fixed_load_ratio(OptionReader& in, te::FitSettings& fit) {
  fit.load_ratio = in.optional_number({.name = "fixed-load-ratio",
                                       .label = "Fixed load ratio f",
                                       .minimum = 0,
                                       .maximum = 100,
                                       .help = "For methods with uniform f: the internal load over "
                                               "the surface load. By default it is fitted."})
                       .value;
}

void read_load_phase(OptionReader& in, const te::FittedCurves& fitted, te::FitSettings& fit) {
  const Option<double> phase = in.number(kLoadPhase.with(
      "For methods with uniform f: 90 for unrelated loads, and towards 0 for loads in phase."));
  const bool is_fitted =
      in.flag({.name = "fit-load-phase",
               .label = "Fit the load phase",
               .help = "For the joint method: fit δ too, and write it as a band."});
  te::require(!is_fitted || !phase.is_changed,
              "--load-phase fixes δ and --fit-load-phase fits it: give one");
  te::require(
      !is_fitted || (fitted.coherence && fitted.admittance),
      "--fit-load-phase needs --method joint: one curve cannot tell the phase from Te and f");
  fit.load_phase = is_fitted ? std::nullopt : std::optional(phase * te::kDegree);
}

void read_coherence_kind(OptionReader& in, te::FitSettings& fit) {
  fit.classical_coherence =
      in.choice<bool>({.name = "coherence",
                       .label = "Kind of coherence",
                       .help = "src is the squared real coherency. classical is its squared "
                               "modulus, as the papers used up to 2008."},
                      {{"src", false}, {"classical", true}});
}

void read_residuals(OptionReader& in, te::FitSettings& fit) {
  using enum te::Weighting;
  fit.weighting = in.choice<te::Weighting>(
      {.name = "weights",
       .label = "Weights",
       .help = "What divides each residual: its error, its wavenumber, or nothing."},
      {{"jackknife", jackknife}, {"inverse-wavenumber", inverse_wavenumber}, {"none", none}});
  fit.norm = in.choice<te::Norm>({.name = "norm",
                                  .label = "Misfit norm",
                                  .help = "l2 is χ². l1 gives stray scales less weight."},
                                 {{"l2", te::Norm::l2}, {"l1", te::Norm::l1}});
}

void read_noise_thresholds(OptionReader& in, te::EstimateSettings& settings) {
  constexpr double kUnit = te::kMilligal / kKm;
  settings.noise_threshold =
      in.number({.name = "noise-threshold",
                 .label = "Coherency noise threshold",
                 .fallback = as_text(settings.noise_threshold),
                 .minimum = 0,
                 .maximum = 1,
                 .help = "A node is flagged where the noise band is above it."});
  settings.admittance_noise_threshold =
      kUnit * in.number({.name = "admittance-noise-threshold",
                         .label = "Admittance noise threshold",
                         .unit = "mGal/km",
                         .fallback = as_text(settings.admittance_noise_threshold / kUnit),
                         .minimum = 0,
                         .help = "A node is flagged where the admittance_noise band is above it."});
}

}  // namespace

te::EstimateSettings read_estimate_settings(OptionReader& in, std::optional<double> min_wavelength,
                                            bool allow_for_varying_moho) {
  const te::MethodEntry& method = read_method(in);
  te::EstimateSettings settings{.fit = {.observable = method.observable,
                                        .loads = method.loads,
                                        .min_wavelength = min_wavelength.value_or(0),
                                        .allow_for_varying_moho = allow_for_varying_moho}};
  te::FitSettings& fit = settings.fit;
  read_spectra(in, settings.spectra);
  read_band(in, fit);
  fit.weigh_minima = in.choice<bool>(
      {.name = "minima",
       .label = "Minima of the misfit",
       .help = "weigh discounts coherence that returns well short of the rollover, and reports a "
               "second Te that fits nearly as well. lowest takes the least misfit alone.",
       .formerly = "lowest"},
      {{"weigh", true}, {"lowest", false}});
  fit.take_centre = in.choice<bool>(
      {.name = "best-fit",
       .label = "Best fit",
       .help =
           "For bcd with wavelets. centre gives the middle of the plates that fit well. minimum "
           "gives the single best plate, as the papers do, which can draw false steps on the "
           "map. --minima lowest, other weights and the norm l1 always give the minimum.",
       .formerly = "minimum"},
      {{"centre", true}, {"minimum", false}});
  fit.checks_as_formerly = in.choice<bool>(
      {.name = "checks",
       .label = "Limits and flags",
       .use = Use::hidden,
       .help = "former gives the limits and the flags of release 0.2.0, to repeat a map that it "
               "made. They miss some faults.",
       .formerly = "former"},
      {{"current", false}, {"former", true}});
  read_bounds(in, fit);
  read_limits(in, fit);
  read_fixed_load_ratio(in, fit);
  read_load_phase(in, method.fitted, fit);
  fit.fit_unexpressed =
      in.flag({.name = "fit-unexpressed",
               .label = "Fit an unexpressed load",
               .help = "For the likelihood: allow for gravity that has no topography, so that it "
                       "widens the limits and does not just raise Te."});
  fit.moho_error = in.optional_length({.name = "moho-error",
                                       .label = "Error of the Moho",
                                       .minimum = 0,
                                       .maximum = 30,
                                       .help = "For the posterior: the standard deviation of the "
                                               "Moho's depth, which widens the limits."})
                       .value.value_or(0);
  read_coherence_kind(in, fit);
  te::require(!fit.classical_coherence || method.fitted.coherence,
              "--coherence has no meaning for --method {}, which fits no coherence", method.id);
  read_residuals(in, fit);
  read_noise_thresholds(in, settings);
  if (!in.is_declaring()) te::validate(settings);
  return settings;
}

void read_coherence_settings(OptionReader& in, te::EstimateSettings& settings) {
  read_wavelet(in, settings.spectra);
  read_band(in, settings.fit);
  read_bounds(in, settings.fit);
  read_fixed_load_ratio(in, settings.fit);
  read_coherence_kind(in, settings.fit);
}

te::FitSettings read_thickness_bounds(OptionReader& in) {
  te::FitSettings fit;
  read_bounds(in, fit);
  return fit;
}

te::FitSettings read_search(OptionReader& in) {
  te::FitSettings fit;
  read_band(in, fit);
  read_bounds(in, fit);
  read_confidence(in, fit);
  return fit;
}

const te::MethodEntry& find_method(const std::string& id) {
  const auto found = std::find_if(te::methods().begin(), te::methods().end(),
                                  [&](const te::MethodEntry& method) { return method.id == id; });
  te::require(found != te::methods().end(), "there is no method '{}'", id);
  return *found;
}

}  // namespace temap
