#include "libte/conditions/survey_data.hpp"

#include <algorithm>
#include <cmath>

#include "libte/conditions/gravity_content.hpp"
#include "libte/core/require.hpp"
#include "libte/gravity/level_attraction.hpp"
#include "libte/grid/lattice.hpp"
#include "libte/plate/crust_values.hpp"
#include "libte/spectral/local_low_pass.hpp"
#include "libte/spectral/local_spectra.hpp"

namespace te {

const Survey& validated(const Survey& survey) {
  const GridShape& shape = survey.bouguer.shape();
  require(shape == survey.topography.shape(), "gravity and topography must be on one grid");
  require(std::min(shape.columns, shape.rows) >= kFewestNodes,
          "the grid has {} × {} nodes, and an estimate needs {} along each side: choose a larger "
          "region or a finer spacing",
          shape.columns, shape.rows, kFewestNodes);
  validate(survey.elasticity);
  std::size_t shared = 0;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    require(!std::isinf(survey.bouguer[i]) && !std::isinf(survey.topography[i]),
            "the data hold an infinite value");
    shared += std::isnan(survey.bouguer[i] + survey.topography[i]) ? 0 : 1;
  }
  require<NoDataError>(
      shared >= std::size_t{kFewestNodes} * kFewestNodes / 2,
      "gravity and topography both have data at only {} nodes of the region: check their "
      "no-data values and extents",
      shared);
  require(
      survey.radius == 0 ||
          (std::abs(shape.height() / (kPi * survey.radius) - 1) < 1e-6 && shared == shape.size() &&
           survey.map_scale.is_uniform() && survey.map_scale[0] == 1),
      "a shell's grids must reach from pole to pole of its radius, with no gaps and no map scale");
  const Summary scale = summarise(survey.map_scale);
  require(scale.minimum > 0 && std::isfinite(scale.maximum) &&
              (survey.map_scale.is_uniform() || scale.count == survey.map_scale.grid().size()),
          "the map scale must be positive and finite at every node");
  require(std::isfinite(survey.height + survey.reduction_density),
          "the height of the gravity and the reduction density must be finite");
  require(summarise(survey.topography).deviation > 1e-3,
          "the topography is flat, so nothing loads the plate: check the file, its band and the "
          "region");
  require(summarise(survey.bouguer).deviation > 1e-6 * kMilligal,
          "the Bouguer gravity is the same everywhere: check the file, its band and the region");
  require(!are_copies(survey.bouguer, survey.topography),
          "the Bouguer gravity is just a multiple of the topography, which no plate gives: check "
          "that the two inputs are different files or bands");
  return survey;
}

FanLayout fan_layout(const GridShape& shape, const Field& map_scale,
                     const EstimateSettings& settings) {
  const FanWavelet wavelet(settings.spectra.k0);
  FanLayout layout{wavelet, octave_wavenumbers(shape, settings.spectra.scales_per_octave),
                   wavelet.directions(),
                   settings.spectra.mirror ? Edges::mirrored : Edges::periodic};
  const Summary scale = summarise(map_scale);
  const FitSettings& fit = settings.fit;
  const auto too_short = [&](double k, double at) {
    return 2 * kPi / (k * at) <= fit.min_wavelength;
  };
  const auto too_long = [&](double k, double at) {
    return 2 * kPi / (k * at) >= fit.max_wavelength;
  };
  for (const double at : {scale.minimum, scale.maximum}) {
    const auto usable =
        std::count_if(layout.wavenumbers.begin(), layout.wavenumbers.end(),
                      [&](double k) { return !too_short(k, at) && !too_long(k, at); });
    require(usable >= 4,
            "only {} scales lie between the shortest wavelength to fit, {:.0f} km, and the "
            "longest, {:.0f} km: a fit needs 4. Choose a larger region, finer data or a wider band",
            usable, std::max(fit.min_wavelength, 2 * kPi / layout.wavenumbers.front() / at) / kKm,
            std::min(fit.max_wavelength, 2 * kPi / layout.wavenumbers.back() / at) / kKm);
  }
  std::erase_if(layout.wavenumbers, [&](double k) {
    return too_short(k, scale.minimum) || too_long(k, scale.maximum);
  });
  // Where gravity lacks a wavelength that the topography has, the Bouguer field is just minus the
  // topography's attraction. That perfect coherence must not leak into the wavelets beside it.
  if (fit.min_wavelength > 0) layout.cutoff = 2 * kPi / (fit.min_wavelength * scale.minimum);
  return layout;
}

GridShape window_on(const GridShape& shape, double side) {
  require(side <= std::min(shape.width() + shape.dx / 2, shape.height() + shape.dy / 2),
          "a window of {:g} km does not fit in a map of {:g} × {:g} km", side / kKm,
          shape.width() / kKm, shape.height() / kKm);
  const Lattice nodes = Lattice::of_size(side, shape);
  require(std::max(nodes.step_x, nodes.step_y) <= 512,
          "a window of {} × {} nodes is over the limit of 512 a side: choose a larger spacing",
          nodes.step_x, nodes.step_y);
  return {nodes.step_x, nodes.step_y, shape.dx, shape.dy};
}

FilledData::FilledData(const Survey& survey, const Coverage& coverage, const Progress& progress)
    : survey_(survey) {
  if (coverage.is_complete()) return;
  const auto where_both = [](double value, double other) {
    return std::isnan(other) ? kNaN : value;
  };
  bouguer_ =
      fill_holes(combine(where_both, survey.bouguer, survey.topography), progress.part(0, 0.5));
  topography_ =
      fill_holes(combine(where_both, survey.topography, survey.bouguer), progress.part(0.5, 1));
}

Field FilledData::keep_what_is_held(const Coverage& coverage, const FitSettings& settings,
                                    double longest, const Progress& progress) {
  if (!settings.measure_shortest_wavelength) return 0.0;
  Field held = shortest_held_wavelength(survey_, bouguer(), topography(), coverage,
                                        settings.min_wavelength, progress.part(0, 0.5));
  if (held.is_uniform()) return held;
  const auto ceiling = [&](double scale) {
    return std::min(longest / scale, settings.max_wavelength) / kLeastBand;
  };
  const Grid beyond = combine(
      [&](double value, double own, double scale) {
        return std::isnan(value) ? value : (own > ceiling(scale) ? 1 : 0);
      },
      survey_.bouguer, held, survey_.map_scale);
  require(summarise(beyond).mean < 0.9,
          "the gravity holds no wavelength under about {:.0f} km that the topography has, and the "
          "longest that can be fitted is {:.0f} km: check the kind of gravity, or choose a larger "
          "region or window",
          summarise(held).mean / kKm,
          kLeastBand * ceiling(summarise(survey_.map_scale).mean) / kKm);
  Field shortest = combine([&](double own, double scale) { return std::min(own, ceiling(scale)); },
                           held.grid(), survey_.map_scale);
  bouguer_ =
      without_shorter_waves(bouguer(), shortest, survey_.map_scale, progress.part(0.5, 0.75));
  topography_ =
      without_shorter_waves(topography(), shortest, survey_.map_scale, progress.part(0.75, 1));
  return shortest;
}

Grid FilledData::geoid(const Progress& progress) const {
  const Grid rise = generate(topography().shape(), [&](int column, int row) {
    return survey_.height + survey_.crust.water_depth(column, row);
  });
  const double fluid = survey_.crust.fluid_density;
  const Grid free_air = combine(
      [&](double bouguer, double relief, double rock, double flooding) {
        return bouguer + kSlab * relief * (survey_.reduction_density - fluid - flooding) *
                             (rock - fluid) / (rock - fluid - flooding);
      },
      bouguer(), continue_upward(topography(), rise, survey_.map_scale, progress.part(0, 0.5)),
      survey_.crust.layers.front().density, survey_.flooding_density);
  return filter_mirrored(
      free_air, [](double k) { return k > 0 ? kGeoidWavenumber / k : 0; }, progress.part(0.5, 1));
}

Crust mean_crust(const BasicCrust<Field>& crust) {
  return transformed<double>(crust, [](const Field& field) { return summarise(field).mean; });
}

}  // namespace te
