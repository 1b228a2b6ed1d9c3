#include "libte/convolution/convolution.hpp"

#include <algorithm>
#include <cmath>

#include "libte/conditions/conditions.hpp"
#include "libte/conditions/survey_data.hpp"
#include "libte/conditions/trenches.hpp"
#include "libte/convolution/window_fit.hpp"
#include "libte/core/require.hpp"

namespace te {
namespace {

constexpr int kFewestWindowNodes = 6;
/// On synthetic plates, an unknown load of ratio f lowers ln Te by about f times this.
constexpr double kLossToUnknownLoad = 1.25;

/// Puts the Moho's height in the place of the gravity.
void observe_moho(const Grid& depth, Survey& survey) {
  require(depth.shape() == survey.topography.shape(), "the Moho must be on the topography's grid");
  survey.bouguer = scaled(depth, -1);
  const Summary both =
      summarise(combine([](double z, double h) { return z + 0 * h; }, depth, survey.topography));
  require<NoDataError>(both.count > 0,
                       "the Moho and the topography have no data at the same place");
  require(both.deviation > 1e-3,
          "the observed Moho is flat: check the file, its band and the region");
  require(summarise(survey.topography).deviation > 1e-3,
          "the topography is flat, so nothing loads the plate: check the file, its band and the "
          "region");
}

class ConvolutionMap {
 public:
  ConvolutionMap(const Survey& survey, const Coverage& coverage, const Field& shortest,
                 const Trenches& trenches, const ConvolutionSettings& settings)
      : survey_(survey),
        coverage_(coverage),
        shortest_(shortest),
        trenches_(trenches),
        settings_(settings.fit),
        shape_(survey.topography.shape()),
        window_(window_on(shape_, settings.window)),
        lattice_(Lattice::of_size(settings.step.value_or(settings.window / 8), shape_)),
        map_{lattice_.step_x, lattice_.step_y} {
    require(std::min(window_.columns, window_.rows) >= kFewestWindowNodes,
            "a window of {:g} km has {} × {} nodes, and needs {} a side: widen it, or choose a "
            "finer spacing",
            settings.window / kKm, window_.columns, window_.rows, kFewestWindowNodes);
    // It refuses a crust that cannot float.
    const ConditionMap checked(survey, lattice_);
    for (FloatGrid* band : {&map_.te, &map_.te_lower, &map_.te_upper, &map_.transition_wavelength,
                            &map_.misfit, &map_.flags, &map_.resolution, &map_.shortest_wavelength,
                            &map_.limits_width, &map_.load_ratio})
      *band = FloatGrid(lattice_.cells(shape_), static_cast<float>(kNaN));
  }

  TeMap fit(const TrialPlates& plates, const Progress& progress) {
    const int columns = map_.te.columns();
    parallel_for(
        static_cast<int>(map_.te.size()),
        [&](int n) { fit_cell(plates, n % columns, n / columns); }, progress);
    return std::move(map_);
  }

 private:
  void fit_cell(const TrialPlates& plates, int column, int row) {
    const auto set = [&](FloatGrid& band, double value) {
      band(column, row) = static_cast<float>(value);
    };
    const int x = column * lattice_.step_x + lattice_.step_x / 2,
              y = row * lattice_.step_y + lattice_.step_y / 2;
    if (coverage_.state(x, y) == Coverage::State::hole) set(map_.flags, Flag::kFilled);
    if (coverage_.state(x, y) != Coverage::State::data) return;
    const double least = log_flexural_length(survey_, settings_.min_thickness, x, y),
                 most = log_flexural_length(survey_, settings_.max_thickness, x, y);
    WindowFit found =
        fit_window(plates, coverage_, moved_within(lattice_.window(column, row, window_), shape_),
                   least, most, settings_.confidence);
    if (std::isnan(found.best)) return;
    found.upper += 0.75 * kLossToUnknownLoad * found.load_ratio;

    const auto thickness = [&](double length) {
      return settings_.min_thickness * std::exp((std::clamp(length, least, most) - least) / 0.75);
    };
    const double scale = survey_.map_scale(x, y),
                 width = std::max(window_.width(), window_.height()),
                 transition = 2 * kPi * std::exp(found.best) / scale,
                 shortest = std::max({settings_.min_wavelength, shortest_(x, y),
                                      2 * std::max(shape_.dx, shape_.dy) / scale}),
                 longest = std::min(settings_.max_wavelength,
                                    std::max(shape_.width(), shape_.height()) / scale),
                 // A load bends the plate for about half a transition wavelength.
        reach = std::max(width, transition * scale) / 2;
    set(map_.te, thickness(found.best));
    set(map_.te_lower, thickness(found.lower));
    set(map_.te_upper, thickness(found.upper));
    set(map_.limits_width, thickness(found.upper) - thickness(found.lower));
    set(map_.transition_wavelength, transition);
    set(map_.misfit, found.rms_residual);
    set(map_.load_ratio, found.load_ratio / (1 + found.load_ratio));
    set(map_.resolution, width / scale);
    set(map_.shortest_wavelength, shortest);
    set(map_.flags, (found.best <= least || found.best >= most ? Flag::kOnBound : 0) +
                        (coverage_.edge_distance(x, y) < reach ? Flag::kNearEdge : 0) +
                        (coverage_.missing_share(x, y, reach) > kMostFilled ? Flag::kFilled : 0) +
                        (found.lower <= least || found.upper >= most ? Flag::kOpenLimit : 0) +
                        (transition < shortest || transition > longest ? Flag::kOutOfBand : 0) +
                        (trenches_.is_near(x, y) ? Flag::kNearTrench : 0) +
                        (found.load_ratio > kMostUnknownLoad ? Flag::kPoorFit : 0));
  }

  const Survey& survey_;
  const Coverage& coverage_;
  const Field& shortest_;
  const Trenches& trenches_;
  FitSettings settings_;
  GridShape shape_, window_;
  Lattice lattice_;
  TeMap map_;
};

}  // namespace

TeMap fit_by_convolution(Survey survey, const KnownStructure& known,
                         const ConvolutionSettings& settings, const Progress& progress) {
  validate(EstimateSettings{.fit = settings.fit});
  FitSettings fit = settings.fit;
  if (known.moho_depth.empty()) {
    validated(survey);
  } else {
    observe_moho(known.moho_depth, survey);
    fit.measure_shortest_wavelength = false;
  }
  const Coverage coverage(survey.bouguer, survey.topography);
  FilledData data(survey, coverage, progress.part(0, 0.1));
  const Field shortest =
      data.keep_what_is_held(coverage, fit, settings.window, progress.part(0.1, 0.2));
  const Trenches trenches = known.moho_depth.empty() ? Trenches(survey) : Trenches();
  return ConvolutionMap(survey, coverage, shortest, trenches, settings)
      .fit(bend_trial_plates(survey, data.bouguer(), known, shortest, fit, progress.part(0.2, 0.5)),
           progress.part(0.5, 1));
}

}  // namespace te
