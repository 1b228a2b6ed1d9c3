#include "processing/estimate_settings.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using te::LoadModel;
using te::Observable;

struct Method {
  const char* id;
  Observable observable;
  LoadModel loads;
  const char* title;
};

constexpr std::array kMethods{
    Method{"bcd", Observable::bouguer_coherence, LoadModel::deconvolved,
           "Bouguer coherency by load deconvolution"},
    Method{"likelihood", Observable::spectral_matrix, LoadModel::power_law,
           "Temap's own band-averaged likelihood"},
    Method{"fqu", Observable::free_air_admittance, LoadModel::uniform,
           "free-air admittance with uniform f"},
    Method{"joint", Observable::joint, LoadModel::uniform,
           "Bouguer coherency and free-air admittance together"},
    Method{"bcu", Observable::bouguer_coherence, LoadModel::uniform,
           "Bouguer coherency with uniform f"},
    Method{"bqu", Observable::bouguer_admittance, LoadModel::uniform,
           "Bouguer admittance with uniform f"},
    Method{"gqu", Observable::geoid_admittance, LoadModel::uniform,
           "geoid admittance with uniform f"},
    Method{"fqd", Observable::free_air_admittance, LoadModel::deconvolved,
           "free-air admittance by load deconvolution"},
    Method{"bqd", Observable::bouguer_admittance, LoadModel::deconvolved,
           "Bouguer admittance by load deconvolution"},
};

const Method& find_method(const std::string& id) {
  const auto* found = std::find_if(kMethods.begin(), kMethods.end(),
                                   [&](const Method& method) { return method.id == id; });
  te::require(found != kMethods.end(), "there is no method '{}'", id);
  return *found;
}

Parameter method_parameter() {
  Parameter parameter{.name = "method", .type = Type::choice, .label = "Method", .fallback = "bcd"};
  std::vector<std::string> meanings;
  for (const Method& method : kMethods) {
    parameter.choices.emplace_back(method.id);
    meanings.push_back(fmt::format("{}: {}.", method.id, method.title));
  }
  parameter.help = join(meanings, " ");
  return parameter;
}

Parameters spectral_parameters() {
  return {
      {.name = "k0",
       .type = Type::number,
       .label = "Wavelet |k0|",
       .fallback = "5.336",
       .minimum = 2.668,
       .maximum = 20,
       .help = "Lower values show smaller features, but read Te lower. The papers use 2.668, "
               "3.081, 3.773, 5.336 and 7.547."},
      {.name = "scales-per-octave",
       .type = Type::integer,
       .label = "Scales to an octave",
       .fallback = "4",
       .minimum = 1,
       .maximum = 12,
       .help = "How closely the wavelets sample wavelength."},
      {.name = "edges",
       .type = Type::choice,
       .label = "Edges",
       .fallback = "mirror",
       .choices = {"mirror", "periodic"},
       .help = "Mirror the grids at their edges, or let them wrap round. Only synthetic plates are "
               "periodic."},
      {.name = "step",
       .type = Type::number,
       .label = "Distance between estimates",
       .unit = "km",
       .minimum = 0,
       .help = "Rounded to whole nodes. By default every node for wavelets, and an eighth of a "
               "window."},
      {.name = "estimator",
       .type = Type::choice,
       .label = "Spectral estimator",
       .fallback = "wavelet",
       .choices = {"wavelet", "multitaper", "periodogram"},
       .help = "The fan wavelet; or moving windows, with Slepian tapers or mirrored."},
      {.name = "cell-size",
       .type = Type::number,
       .label = "Average over cells of",
       .unit = "km",
       .minimum = 0.01,
       .help =
           "For wavelets: average the spectra over cells of this size, and fit each cell once."},
      {.name = "window",
       .type = Type::number,
       .label = "Window",
       .unit = "km",
       .fallback = "1000",
       .minimum = 0.1,
       .help = "The side of a moving window. A transition at a longer wavelength cannot be seen."},
      {.name = "nw",
       .type = Type::number,
       .label = "Taper bandwidth NW",
       .fallback = "3",
       .minimum = 1,
       .maximum = 12,
       .help = "For the multitaper estimator."},
      {.name = "tapers",
       .type = Type::integer,
       .label = "Tapers K",
       .fallback = "3",
       .minimum = 1,
       .maximum = 12,
       .help = "For the multitaper estimator: how many along each axis."},
  };
}

Parameters fit_parameters() {
  return {
      {.name = "max-wavelength",
       .type = Type::number,
       .label = "Longest wavelength",
       .unit = "km",
       .minimum = 1,
       .help = "The longest to fit. By default, the size of the map."},
      {.name = "short-wavelengths",
       .type = Type::choice,
       .label = "Short wavelengths",
       .fallback = "measure",
       .choices = {"measure", "trust"},
       .help = "measure finds, place by place, the shortest wavelength that the gravity holds, and "
               "fits none shorter. trust fits all down to --min-wavelength.",
       .formerly = "trust"},
      {.name = "minima",
       .type = Type::choice,
       .label = "Minima of the misfit",
       .fallback = "weigh",
       .choices = {"weigh", "lowest"},
       .help = "weigh discounts coherence that returns well short of the rollover, and reports a "
               "second Te that fits nearly as well. lowest takes the least misfit alone.",
       .formerly = "lowest"},
      {.name = "min-te",
       .type = Type::number,
       .label = "Lowest Te",
       .unit = "km",
       .fallback = "1",
       .minimum = 0.01,
       .maximum = 1000,
       .help = "Of the search. A minimum there is flagged."},
      {.name = "max-te",
       .type = Type::number,
       .label = "Highest Te",
       .unit = "km",
       .fallback = "250",
       .minimum = 0.1,
       .maximum = 1000,
       .help = "Of the search. A minimum there is flagged."},
      {.name = "confidence",
       .type = Type::number,
       .label = "Confidence level",
       .unit = "%",
       .fallback = "95",
       .minimum = 50,
       .maximum = 99.99,
       .help = "Of the limits."},
      {.name = "limits",
       .type = Type::choice,
       .label = "Kind of limits",
       .fallback = "calibrated",
       .choices = {"calibrated", "chi-squared"},
       .help = "calibrated limits hold the truth as often as they claim, on uniform plates. "
               "chi-squared are the papers' Δχ², which are too narrow. Moving windows have only "
               "those."},
      {.name = "fixed-load-ratio",
       .type = Type::number,
       .label = "Fixed load ratio f",
       .minimum = 0,
       .maximum = 100,
       .help = "For methods with uniform f: the internal load over the surface load. By default it "
               "is fitted."},
      {.name = "load-phase",
       .type = Type::number,
       .label = "Load phase δ",
       .unit = "°",
       .fallback = "90",
       .minimum = 0,
       .maximum = 180,
       .help =
           "For methods with uniform f: 90 for unrelated loads, and towards 0 for loads in phase."},
      {.name = "fit-load-phase",
       .type = Type::flag,
       .label = "Fit the load phase",
       .help = "For the joint method: fit δ too, and write it as a band."},
      {.name = "fit-unexpressed",
       .type = Type::flag,
       .label = "Fit an unexpressed load",
       .help = "For the likelihood: allow for gravity that has no topography, so that it widens "
               "the limits and does not just raise Te."},
      {.name = "coherence",
       .type = Type::choice,
       .label = "Kind of coherence",
       .fallback = "src",
       .choices = {"src", "classical"},
       .help = "src is the squared real coherency. classical is its squared modulus, as the papers "
               "used up to 2008."},
      {.name = "weights",
       .type = Type::choice,
       .label = "Weights",
       .fallback = "jackknife",
       .choices = {"jackknife", "inverse-wavenumber", "none"},
       .help = "What divides each residual: its error, its wavenumber, or nothing."},
      {.name = "norm",
       .type = Type::choice,
       .label = "Misfit norm",
       .fallback = "l2",
       .choices = {"l2", "l1"},
       .help = "l2 is χ². l1 gives stray scales less weight."},
      {.name = "noise-threshold",
       .type = Type::number,
       .label = "Coherency noise threshold",
       .fallback = "0.5",
       .minimum = 0,
       .maximum = 1,
       .help = "A node is flagged where the noise band is above it."},
      {.name = "admittance-noise-threshold",
       .type = Type::number,
       .label = "Admittance noise threshold",
       .unit = "mGal/km",
       .fallback = "50",
       .minimum = 0,
       .help = "A node is flagged where the admittance_noise band is above it."},
  };
}

te::FitSettings read_fit(const Arguments& arguments) {
  const Method& method = find_method(arguments.text("method"));
  te::FitSettings fit = read_coherence_fit(arguments);
  fit.observable = method.observable;
  fit.loads = method.loads;
  fit.load_phase = arguments.number("load-phase") * te::kDegree;
  if (arguments.flag("fit-load-phase")) {
    te::require(!arguments.is_changed("load-phase"),
                "--load-phase fixes δ and --fit-load-phase fits it: give one");
    te::require(
        method.observable == Observable::joint,
        "--fit-load-phase needs --method joint: one curve cannot tell the phase from Te and f");
    fit.load_phase.reset();
  }

  te::require(!fit.classical_coherence || method.observable == Observable::bouguer_coherence ||
                  method.observable == Observable::joint,
              "--coherence has no meaning for --method {}, which fits no coherence", method.id);
  fit.norm = arguments.text("norm") == "l1" ? te::Norm::l1 : te::Norm::l2;
  fit.confidence = arguments.number("confidence") / 100;
  fit.limits =
      arguments.text("limits") == "calibrated" ? te::Limits::calibrated : te::Limits::chi_squared;
  fit.weigh_minima = arguments.text("minima") == "weigh";
  fit.allow_for_varying_moho = arguments.text("setting") == "local" && !arguments.flag("marine");
  fit.fit_unexpressed = arguments.flag("fit-unexpressed");
  return fit;
}

te::SpectralSettings read_spectra(const Arguments& arguments) {
  const std::string estimator = arguments.text("estimator");
  const auto only_for = [&](bool applies, std::initializer_list<const char*> flags) {
    for (const char* flag : flags)
      te::require(applies || !arguments.is_changed(flag), "--{} has no meaning for --estimator {}",
                  flag, estimator);
  };
  only_for(estimator == "wavelet", {"k0", "scales-per-octave"});
  only_for(estimator != "wavelet", {"window"});
  only_for(estimator == "multitaper", {"nw", "tapers"});
  te::require(estimator != "periodogram" || !arguments.is_changed("mask"),
              "a mirrored periodogram has no imaginary part, so it has no noise for --mask");
  te::SpectralSettings spectra = read_wavelet(arguments);
  if (estimator != "wavelet")
    spectra.estimator =
        estimator == "multitaper" ? te::Estimator::multitaper : te::Estimator::periodogram;
  spectra.step = arguments.optional_length("step");
  spectra.cell_size = arguments.optional_length("cell-size");
  spectra.window = arguments.length("window");
  spectra.bandwidth = arguments.number("nw");
  spectra.tapers = arguments.integer("tapers");
  return spectra;
}

}  // namespace

Parameters estimate_parameters() {
  return concatenate({{method_parameter()}, spectral_parameters(), fit_parameters()});
}

te::EstimateSettings read_estimate_settings(const Arguments& arguments) {
  te::EstimateSettings settings{
      .spectra = read_spectra(arguments),
      .fit = read_fit(arguments),
      .noise_threshold = arguments.number("noise-threshold"),
      .admittance_noise_threshold =
          arguments.number("admittance-noise-threshold") * te::kMilligal / te::kKm};
  te::validate(settings);
  return settings;
}

te::SpectralSettings read_wavelet(const Arguments& arguments) {
  return {.k0 = arguments.number("k0"),
          .scales_per_octave = arguments.integer("scales-per-octave"),
          .mirror = arguments.text("edges") == "mirror"};
}

te::FitSettings read_coherence_fit(const Arguments& arguments) {
  te::FitSettings fit;
  if (arguments.has("fixed-load-ratio")) fit.load_ratio = arguments.number("fixed-load-ratio");
  fit.classical_coherence = arguments.text("coherence") == "classical";
  if (arguments.text("weights") == "none") fit.weighting = te::Weighting::none;
  if (arguments.text("weights") == "inverse-wavenumber")
    fit.weighting = te::Weighting::inverse_wavenumber;
  fit.min_wavelength = arguments.optional_length("min-wavelength").value_or(0);
  fit.max_wavelength = arguments.optional_length("max-wavelength").value_or(te::kInfinity);
  fit.measure_shortest_wavelength = arguments.text("short-wavelengths") == "measure";
  fit.min_thickness = arguments.length("min-te");
  fit.max_thickness = arguments.length("max-te");
  return fit;
}

std::string method_title(const std::string& id) { return find_method(id).title; }

}  // namespace temap
