#include "processing/results/te_bands.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "libte/methods/list.hpp"
#include "libte/sphere/global_grid.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/findings.hpp"
#include "processing/results/flag_layer.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/raster_result.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using te::Flag;
using te::kKm;

/// The window of Kirby & Swain (2009, fig. 1b).
constexpr double kVarianceWindow = 100e3;

te::FloatGrid variance_of(const te::Survey& survey, const te::Lattice& lattice) {
  return survey.radius > 0
             ? te::local_variance_on_sphere(survey.topography, kVarianceWindow, lattice)
             : te::local_variance(survey.topography, kVarianceWindow, lattice.step_x,
                                  lattice.step_y);
}

void apply_mask(RasterFile& file, int flags) {
  if (flags == 0) return;
  const te::FloatGrid& own = file.find("flags")->values;
  for (Band& band : file.bands) {
    if (!find_te_band(band.name)->is_thickness) continue;
    for (std::size_t n = 0; n < own.size(); ++n) {
      if (has_flag(own[n], flags)) band.values[n] = static_cast<float>(te::kNaN);
    }
  }
}

}  // namespace

int read_mask(OptionReader& in, const te::SpectralSettings& spectra) {
  const int flags =
      in.choice<int>({.name = "mask",
                      .label = "Mask Te by noise",
                      .help = "Leave Te and its limits out where that noise band is over its "
                              "threshold. With none they stay, and are flagged."},
                     {{"none", 0},
                      {"noise", Flag::kNoise},
                      {"admittance-noise", Flag::kAdmittanceNoise},
                      {"either", Flag::kNoise + Flag::kAdmittanceNoise}});
  te::require(flags == 0 || spectra.estimator != te::Estimator::periodogram,
              "a mirrored periodogram has no imaginary part, so it has no noise for --mask");
  return flags;
}

RasterFile bands_of(te::TeMap&& map, const Prepared& prepared) {
  RasterFile file{prepared.frame.cells({map.step_x, map.step_y})};
  for (const TeBand& band : te_bands()) {
    te::FloatGrid values = band.values != nullptr ? std::move(map.*band.values) : te::FloatGrid();
    if (band.name == std::string_view("topography_variance"))
      values = variance_of(prepared.survey, {map.step_x, map.step_y});
    if (!values.empty())
      file.bands.push_back(make_band(band.name, band.unit, std::move(values), band.size));
  }
  file.metadata = {
      {"fitted_min_wavelength_km", fmt::format("{:.6g}", prepared.min_wavelength / kKm)},
      {"modelled_height_km", fmt::format("{:g}", prepared.survey.height / kKm)}};
  if (prepared.moho_is_derived) file.metadata[kMohoFromRelief] = "true";
  file.metadata.insert(prepared.reduction.begin(), prepared.reduction.end());
  return file;
}

RasterFile estimate_bands(const Prepared& prepared, te::EstimateSettings settings,
                          const te::Progress& progress, const te::Wanted& wanted) {
  settings.fit.min_wavelength = prepared.min_wavelength;
  RasterFile file = bands_of(
      te::map_thickness(te::prepare_inversion(prepared.survey, settings, progress.part(0, 0.15)),
                        progress.part(0.15, 1), wanted),
      prepared);
  if (const std::string caution = te::make_method(settings)->traits().caution; !caution.empty())
    file.metadata[kCaution] = caution;
  return file;
}

void check_size(const Frame& frame, const te::FitSettings& fit, const Feedback& feedback) {
  const double width = frame.shape().width() / kKm, height = frame.shape().height() / kKm;
  if (fit.loads == te::LoadModel::measured && width * height < 2500 * 2500)
    feedback.warn(
        fmt::format("The posterior measures the loads over the map, and {:.0f} by {:.0f} km is too "
                    "small for that. It then leans on its priors, and its p-values say little. Use "
                    "2500 km a side or more.",
                    width, height));
}

void write_te_map(const Output& output, RasterFile file, int mask, const Crs& crs,
                  const te::Progress& progress) {
  apply_mask(file, mask);
  write_result(output, reprojected(std::move(file), crs, progress.part(0, 0.4)),
               progress.part(0.4, 1));
  update_flag_layer(output.text);
}

Report describe_shortest_wavelength(const RasterFile& file, const Feedback& feedback) {
  const MapWeights weights(file);
  const auto at = [&](double share) {
    return weights.quantile(file.find("shortest_wavelength")->values, share);
  };
  const double least = at(0), median = at(0.5), greatest = at(1);
  feedback.note(
      greatest < 1.1 * least
          ? fmt::format("Wavelengths are fitted down to {:.3g} km throughout.", median)
          : fmt::format(
                "The shortest wavelength that the data hold, and so that is fitted, runs from "
                "{:.3g} to {:.4g} km. It is over {:.4g} km in half of the area, and over "
                "{:.4g} km in 10% of it. See the band shortest_wavelength.",
                least, std::round(greatest), std::round(median), std::round(at(0.9))));
  return {{"median_shortest_wavelength_km", median}, {"greatest_shortest_wavelength_km", greatest}};
}

Report describe_te(RasterFile& file, const Output& output, const Feedback& feedback,
                   const RasterSource* topography) {
  te::require(!std::isnan(te::approximate_quantile(file.find("flags")->values, 0)),
              "no cell of the map has data at its centre: choose a smaller --step");
  file.metadata[kLeastFitted] =
      fmt::format("{:.0f}", te::approximate_quantile(file.find("shortest_wavelength")->values, 0));
  file.metadata.merge(recorded_parameters(*output.run));
  const Findings found = findings_of(file, topography);
  file.metadata[kQuality] = join(found.doubt_sentences(), "\n");
  for (const Doubt& doubt : found.doubts) {
    if (doubt.weight >= Doubt::Weight::grave) feedback.warn(doubt.text);
  }
  return found.figures + describe_shortest_wavelength(file, feedback) +
         Report{{"summary", found.text()}};
}

}  // namespace temap
