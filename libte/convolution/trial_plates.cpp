#include "libte/convolution/trial_plates.hpp"

#include <cmath>
#include <functional>

#include "libte/gravity/level_attraction.hpp"
#include "libte/grid/fourier.hpp"
#include "libte/grid/holes.hpp"
#include "libte/spectral/local_low_pass.hpp"

namespace te {
namespace {

/// ρm − ρ₁
double root_contrast(const Survey& survey, int column, int row) {
  return survey.crust.mantle_density(column, row) -
         survey.crust.layers.front().density(column, row);
}

/// Of a sheet, in kg/m², at a depth below sea level.
Grid attraction_of(const Grid& mass, const Field& depth, const Survey& survey) {
  const Grid rise = combine([&](double, double own) { return own + survey.height; }, mass, depth);
  return continue_upward(scaled(mass, kSlab), rise, survey.map_scale);
}

Grid attraction_of_bend(const Grid& bend, const Survey& survey) {
  const auto& layers = survey.crust.layers;
  Grid sum(bend.shape());
  for (std::size_t n = 0; n < layers.size(); ++n) {
    const Grid mass =
        combine([](double w, double above, double below) { return w * (below - above); }, bend,
                layers[n].density,
                n + 1 < layers.size() ? layers[n + 1].density : survey.crust.mantle_density);
    sum = combine(std::plus(), sum, attraction_of(mass, layers[n].base_depth, survey));
  }
  return sum;
}

/// What a Bouguer correction at another density than the crust's has left of the relief.
Grid attraction_left(const Grid& relief_mass, const Survey& survey) {
  const Grid mass = combine(
      [&](double own, double rock, double flooding) {
        const double fluid = survey.crust.fluid_density + (own < 0 ? flooding : 0);
        return own * (rock - survey.reduction_density) / (rock - fluid);
      },
      relief_mass, survey.crust.layers.front().density, survey.flooding_density);
  return attraction_of(mass, survey.crust.water_depth, survey);
}

}  // namespace

double log_flexural_length(const Survey& survey, double thickness, int column, int row) {
  return std::log(survey.elasticity.rigidity(thickness) /
                  (survey.elasticity.surface_gravity * root_contrast(survey, column, row))) /
             4 +
         std::log(survey.map_scale(column, row));
}

TrialPlates bend_trial_plates(const Survey& survey, const Grid& observed,
                              const KnownStructure& known, const Field& shortest,
                              const FitSettings& settings, const Progress& progress) {
  const GridShape& shape = observed.shape();
  const BasicCrust<Field>& crust = survey.crust;
  // The relief is a load even where nothing else is observed.
  const Grid topography =
                 without_shorter_waves(fill_holes(survey.topography), shortest, survey.map_scale),
             relief =
                 combine([&](double h, double rock) { return h * (rock - crust.fluid_density); },
                         topography, crust.layers.front().density),
             load = without_shorter_waves(
                 generate(shape,
                          [&](int column, int row) { return known.internal_load(column, row); }),
                 shortest, survey.map_scale);
  Grid airy = generate(shape, [&](int column, int row) {
    return -(relief(column, row) + load(column, row)) / root_contrast(survey, column, row);
  });
  Grid target = observed;
  if (known.moho_depth.empty()) {
    const Field& depth = crust.load_depth ? *crust.load_depth : crust.layers.back().base_depth;
    target = combine([](double own, double a, double b) { return own - a - b; }, observed,
                     attraction_left(relief, survey), attraction_of(load, depth, survey));
    airy = attraction_of_bend(airy, survey);
  } else if (!crust.load_depth) {
    target = combine([](double own, double mass, double above,
                        double below) { return mass == 0 ? own : own - mass / (below - above); },
                     observed, load, crust.layers.back().density, crust.mantle_density);
  }

  const Summary scale = summarise(survey.map_scale);
  const double highest = 2 * kPi / (settings.min_wavelength * scale.mean),
               lowest = 2 * kPi / (settings.max_wavelength * scale.mean);
  const auto in_band = [&](double k) { return fade_out(k, highest) * (1 - fade_out(k, lowest)); };
  const Grid spectrum = with_gain(cosine_transform(std::move(airy)), in_band);
  const Summary weakest = summarise(generate(shape, [&](int column, int row) {
    return log_flexural_length(survey, settings.min_thickness, column, row);
  }));
  const double span = weakest.maximum - weakest.minimum +
                      0.75 * std::log(settings.max_thickness / settings.min_thickness);
  TrialPlates plates{filter_mirrored(target, in_band), inverse_cosine_transform(spectrum),
                     std::min(highest, kPi / std::max(shape.dx, shape.dy)),
                     weakest.minimum - TrialPlates::kStep};
  const int count = 3 + static_cast<int>(std::ceil(span / TrialPlates::kStep));
  for (int n = 0; n < count; ++n) {
    const double length = std::exp(plates.first + n * TrialPlates::kStep);
    plates.predictions.emplace_back(inverse_cosine_transform(
        with_gain(spectrum, [&](double k) { return 1 / (1 + square(square(k * length))); }),
        progress.step(n, count)));
  }
  return plates;
}

}  // namespace te
