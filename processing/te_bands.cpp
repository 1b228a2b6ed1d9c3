#include "processing/te_bands.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "libte/core/require.hpp"
#include "libte/inversion/estimate.hpp"
#include "processing/raster_result.hpp"

namespace temap {
namespace {

using te::Flag;
using te::kKm;

/// The window of Kirby & Swain (2009, fig. 1b).
constexpr double kVarianceWindow = 100e3;

}  // namespace

Parameter mask_parameter() {
  return {.name = "mask",
          .type = Type::choice,
          .label = "Mask Te by noise",
          .fallback = "none",
          .choices = {"none", "noise", "admittance-noise", "either"},
          .help =
              "Leave Te and its limits out where that noise band is over its threshold. With none "
              "they stay, and are flagged."};
}

RasterFile estimate_bands(const Prepared& prepared, te::EstimateSettings settings,
                          const te::Progress& progress) {
  settings.fit.min_wavelength = prepared.min_wavelength;
  te::TeMap map = te::estimate(prepared.survey, settings, progress);
  RasterFile file{prepared.frame.cells({map.step_x, map.step_y})};
  const auto add = [&](const char* name, const char* unit, te::FloatGrid& values, double size = 1) {
    if (!values.empty()) file.bands.push_back(make_band(name, unit, std::move(values), size));
  };
  te::FloatGrid variance =
      te::local_variance(prepared.survey.topography, kVarianceWindow, map.step_x, map.step_y);
  add("te", "km", map.te, kKm);
  add("te_lower", "km", map.te_lower, kKm);
  add("te_upper", "km", map.te_upper, kKm);
  add("load_ratio", "", map.load_ratio);
  add("transition_wavelength", "km", map.transition_wavelength, kKm);
  add("misfit", "", map.misfit);
  add("noise", "", map.noise);
  add("flags", "", map.flags);
  add("admittance_noise", "mGal/km", map.admittance_noise, te::kMilligal / kKm);
  add("topography_variance", "m2", variance);
  add("resolution", "km", map.resolution, kKm);
  add("load_ratio_lower", "", map.load_ratio_lower);
  add("load_ratio_upper", "", map.load_ratio_upper);
  add("load_phase", "degree", map.load_phase, te::kDegree);
  add("shortest_wavelength", "km", map.shortest_wavelength, kKm);
  add("te_alternative", "km", map.te_alternative, kKm);
  file.metadata = {
      {"fitted_min_wavelength_km", fmt::format("{:.6g}", prepared.min_wavelength / kKm)},
      {"modelled_height_km", fmt::format("{:g}", prepared.survey.height / kKm)}};
  if (prepared.moho_is_derived) file.metadata[kMohoFromRelief] = "true";
  if (settings.fit.observable == te::Observable::bouguer_coherence &&
      settings.fit.loads == te::LoadModel::uniform && !settings.fit.load_ratio) {
    file.metadata[kCaution] =
        "The coherence alone hardly tells Te from f, so with both fitted Te reads about twice too "
        "high. Give --fixed-load-ratio, or use another method.";
  }
  return file;
}

void apply_mask(RasterFile& file, const Arguments& arguments) {
  const std::string mask = arguments.text("mask");
  if (mask == "none") return;
  const int bits = (mask == "admittance-noise" ? 0 : Flag::kNoise) +
                   (mask == "noise" ? 0 : Flag::kAdmittanceNoise);
  const te::FloatGrid& flags = file.find("flags")->values;
  for (Band& band : file.bands) {
    if (!band.name.starts_with("te")) continue;
    for (std::size_t i = 0; i < flags.size(); ++i) {
      if (!std::isnan(flags[i]) && (static_cast<int>(flags[i]) & bits) != 0)
        band.values[i] = static_cast<float>(te::kNaN);
    }
  }
}

Report describe_shortest_wavelength(const RasterFile& file, const Feedback& feedback) {
  const auto at = [&](double share) {
    return te::approximate_quantile(file.find("shortest_wavelength")->values, share);
  };
  const double least = at(0), median = at(0.5), greatest = at(1);
  feedback.note(
      greatest < 1.1 * least
          ? fmt::format("Wavelengths are fitted down to {:.3g} km throughout.", median)
          : fmt::format(
                "The shortest wavelength that the data hold, and so that is fitted, runs from "
                "{:.3g} to {:.4g} km. It is over {:.4g} km at half of the nodes, and over "
                "{:.4g} km at a tenth. See the band shortest_wavelength.",
                least, std::round(greatest), std::round(median), std::round(at(0.9))));
  return {{"median_shortest_wavelength_km", median}, {"greatest_shortest_wavelength_km", greatest}};
}

Report describe_te(const RasterFile& file, const Feedback& feedback) {
  const te::FloatGrid& thickness = file.find("te")->values;
  std::array<double, 2 * Flag::kTwoMinima> counts{};
  double nodes = 0;
  for (const float flags : file.find("flags")->values) {
    if (std::isnan(flags)) continue;
    ++counts.at(static_cast<std::size_t>(flags));
    ++nodes;
  }
  te::require(nodes > 0, "no cell of the map has data at its centre: choose a smaller --step");
  const auto share = [&](int flag) {
    double sum = 0;
    for (int flags = 0; flags < std::ssize(counts); ++flags)
      sum += (flags & flag) != 0 ? counts[flags] : 0;
    return sum / nodes;
  };
  if (file.metadata.contains(kCaution)) feedback.warn(file.metadata.at(kCaution));
  if (share(Flag::kOnBound) > 0.25)
    feedback.warn(
        fmt::format("At {:.0f}% of the nodes Te lies on a bound of the search, and is no "
                    "measurement. Check the kind, height and units of the inputs.",
                    100 * share(Flag::kOnBound)));
  if (share(Flag::kOutOfBand) > 0.25)
    feedback.warn(
        fmt::format("At {:.0f}% of the nodes the transition lies outside the fitted wavelengths, "
                    "so Te is poorly known. Use finer data or a larger region.",
                    100 * share(Flag::kOutOfBand)));
  if (share(Flag::kNearEdge) > 0.75)
    feedback.warn(
        fmt::format("At {:.0f}% of the nodes the transition wavelet reaches past the data, which "
                    "lowers Te. Use a larger region.",
                    100 * share(Flag::kNearEdge)));
  if (share(Flag::kTwoMinima) >= 0.005)
    feedback.note(fmt::format(
        "At {:.0f}% of the nodes a second Te fits nearly as well. See the band te_alternative.",
        100 * share(Flag::kTwoMinima)));
  return Report{{"median_te_km", te::approximate_quantile(thickness, 0.5)},
                {"te_5th_percentile_km", te::approximate_quantile(thickness, 0.05)},
                {"te_95th_percentile_km", te::approximate_quantile(thickness, 0.95)},
                {"share_on_bound", share(Flag::kOnBound)},
                {"share_near_edge", share(Flag::kNearEdge)},
                {"share_filled", share(Flag::kFilled)},
                {"share_noisy", share(Flag::kNoise)},
                {"share_two_minima", share(Flag::kTwoMinima)}} +
         describe_shortest_wavelength(file, feedback);
}

}  // namespace temap
