#include "processing/results/findings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <vector>

#include "processing/results/band_table.hpp"
#include "processing/results/provenance.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

struct Doubt {
  int flags;
  const char* words;
};

constexpr Doubt kDoubts[]{
    {te::Flag::kOnBound + te::Flag::kOutOfBand,
     "{}% are no measurement, since Te is on a bound or its transition is outside the data's "
     "wavelengths"},
    {te::Flag::kNotConverged, "{}% did not converge"},
    {te::Flag::kNearEdge, "{}% are near the edge, where Te reads low"},
    {te::Flag::kFilled, "{}% are near filled-in data"},
    {te::Flag::kNoise, "{}% have noisy coherency, where a Te from it may be too high"},
    {te::Flag::kAdmittanceNoise, "{}% have noisy admittance"},
    {te::Flag::kPoorFit, "{}% show loads that were not given"},
    {te::Flag::kTwoMinima, "{}% fit a second Te nearly as well"}};

/// Of the nodes that have a value.
long percent_where(const Band& band, const std::function<bool(float)>& holds) {
  double all = 0, count = 0;
  for (const float value : band.values) {
    all += std::isnan(value) ? 0 : 1;
    count += holds(value) ? 1 : 0;
  }
  return all > 0 ? std::lround(100 * count / all) : 0;
}

std::string in_km(const Band& band, double share) {
  const double value = te::approximate_quantile(band.values, share);
  return fmt::format("{:.{}f}", value, value < 10 ? 1 : 0);
}

}  // namespace

std::string findings(const RasterFile& map) {
  const Band& thickness = map.bands.front();
  std::string text =
      fmt::format("The median Te is {} km, and nine in ten nodes lie from {} to {} km.",
                  in_km(thickness, 0.5), in_km(thickness, 0.05), in_km(thickness, 0.95));
  if (const Band* lower = map.find("te_lower"), *upper = map.find("te_upper");
      lower != nullptr && upper != nullptr)
    text +=
        fmt::format(" The median limits are {} to {} km.", in_km(*lower, 0.5), in_km(*upper, 0.5));
  if (const Band* resolution = map.find("resolution"))
    text += fmt::format(
        " Features narrower than about {} km are not resolved.",
        parse_number(fmt::format("{:.2g}", te::approximate_quantile(resolution->values, 0.5)))
            .value_or(0));
  const Band *flags = map.find("flags"), *chance = map.find("fit_p_value");
  if (flags == nullptr) return text;

  std::vector<std::string> doubts;
  for (const Doubt& doubt : kDoubts) {
    if (const long percent =
            percent_where(*flags, [&](float own) { return has_flag(own, doubt.flags); });
        percent >= 3)
      doubts.push_back(fmt::format(fmt::runtime(doubt.words), percent));
  }
  if (!doubts.empty()) text += " Of the nodes, " + join(doubts, "; ") + ".";
  if (is_convolution(map.metadata))
    return replaced(text, ", where Te reads low", "") +
           " The limits allow for noise only. They do not allow for a wrong crust, or for unknown "
           "internal loads, which make Te read low.";
  if (const auto mask = map.metadata.find("parameter_mask");
      mask != map.metadata.end() && mask->second != "none")
    text += " Noisy nodes are masked, so the figures for Te leave them out.";
  if (chance == nullptr)
    return text +
           " The limits allow for chance only. They do not allow for correlated loads, for loads "
           "that leave no topography, or for a wrong crust.";
  const long poor = percent_where(*chance, [](float own) { return own < 0.05; });
  return text +
         fmt::format(" The model fits poorly at {}% of the nodes, where chance would give 5%.{}",
                     poor, poor > 15 ? " Quote the limits, not the median." : "");
}

}  // namespace temap
