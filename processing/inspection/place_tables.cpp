#include <algorithm>
#include <cmath>
#include <cstdint>

#include "processing/cartography/vector_styles.hpp"
#include "processing/inspection/presentation.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/table_result.hpp"

namespace temap {
namespace {

using te::kKm;
using te::TeMap;

/// The bands of the fit, with the limits of F beside it and the flags after the noise.
std::vector<const TeBand*> estimate_fields() {
  std::vector<const TeBand*> bands;
  for (const char* name :
       {"te", "te_lower", "te_upper", "load_ratio", "load_ratio_lower", "load_ratio_upper",
        "transition_wavelength", "resolution", "misfit", "noise", "admittance_noise", "flags",
        "shortest_wavelength", "te_alternative"})
    bands.push_back(find_te_band(name));
  for (const TeBand& band : te_bands()) {
    if (band.values != nullptr && std::count(bands.begin(), bands.end(), &band) == 0)
      bands.push_back(&band);
  }
  return bands;
}

}  // namespace

std::vector<Table> place_tables(const std::vector<Place>& places, const Crs& lonlat) {
  Table spectra = table_of_places(
      "spectra", {"distance_km", "wavelength_km", "fitted", "coherence", "coherence_error",
                  "predicted_coherence", "imaginary_coherence", "admittance", "admittance_error",
                  "predicted_admittance", "imaginary_admittance", "noise", "gravity_power",
                  "topography_power", "f"});
  const std::vector<const TeBand*> bands = estimate_fields();
  Table estimates = table_of_places("estimates", {"x", "y", "distance_km"});
  for (const TeBand* band : bands) estimates.columns.push_back({band->name});
  Table misfits = table_of_places("misfit", {"te", "load_ratio", "misfit"});
  Table posterior =
      table_of_places("posterior", {"te", "load_ratio", "unexpressed_share", "density"});
  estimates.dimension = 0;
  estimates.crs = lonlat;
  double highest = 1;
  for (std::size_t n = 0; n < places.size(); ++n) {
    const Place& place = places[n];
    const te::Diagnosis& found = place.found;
    const auto row = [&](Table& table, std::initializer_list<double> numbers) {
      append(
          table.features.emplace_back(Feature{{}, {static_cast<std::int64_t>(n + 1), place.name}})
              .values,
          numbers);
    };
    row(estimates, {place.at.x, place.at.y, place.distance / kKm});
    for (const TeBand* band : bands)
      append(estimates.features.back().values, {found[band->values] / band->size});
    estimates.features.back().geometry = Geometry::point(place.at);
    highest = std::max(highest, found[&TeMap::te] / kKm);
    for (const te::Diagnosis::Scale& scale : found.scales) {
      row(spectra,
          {place.distance / kKm, scale.wavelength / kKm, scale.is_fitted ? 1.0 : 0.0,
           scale.coherence, scale.coherence_error, scale.predicted_coherence,
           scale.imaginary_coherence, scale.admittance / kMilligalPerKm,
           scale.admittance_error / kMilligalPerKm, scale.predicted_admittance / kMilligalPerKm,
           scale.imaginary_admittance / kMilligalPerKm, scale.noise,
           scale.gravity_power / kGravityPowerUnit, scale.topography_power / te::square(kKm),
           scale.load_ratio});
    }
    for (int point = 0; point < std::ssize(found.thicknesses); ++point) {
      row(misfits, {found.thicknesses[point] / kKm, te::kNaN, found.misfits[point]});
      for (int f = 0; f < found.surface.rows() && std::isnan(place.distance); ++f)
        row(misfits, {found.thicknesses[point] / kKm, (f + 0.5) / found.surface.rows(),
                      found.surface(point, f)});
    }
    const te::Diagnosis::Posterior& own = found.posterior;
    for (std::size_t point = 0; point < own.thicknesses.size(); ++point)
      row(posterior, {own.thicknesses[point] / kKm, te::kNaN, te::kNaN, own.densities[point]});
    for (int level = 0; level < own.by_share.rows() && std::isnan(place.distance); ++level) {
      const double value = (level + 0.5) / own.by_share.rows();
      for (int point = 0; point < own.by_share.columns(); ++point) {
        const double thickness = found.thicknesses[point] / kKm;
        row(posterior, {thickness, value, te::kNaN, own.by_load_ratio(point, level)});
        row(posterior, {thickness, te::kNaN, value, own.by_share(point, level)});
      }
    }
  }
  estimates.style = graduated_style(0, "te", {Palette::sequential, 0, round_up(highest)}, " km");
  if (posterior.features.empty()) return {spectra, estimates, misfits};
  return {spectra, estimates, misfits, posterior};
}

}  // namespace temap
