#pragma once

// A Te map of an area. A wavelet draws on data far beyond the place that it estimates, so the
// analysis grid is the area with a margin. The map that is kept is the area with a narrow border.

#include <optional>

#include "processing/framework/algorithm.hpp"
#include "processing/preparation/survey.hpp"
#include "processing/results/recorded_area.hpp"

namespace temap {

/// --margin, in m.
std::optional<double> read_margin(OptionReader& in);

class AreaMap {
 public:
  /// Chooses the grid. Unless the user has given them, it takes the margin and the longest
  /// wavelength to fit from the Te of a quick first estimate.
  AreaMap(NamedArea area, std::optional<double> margin, MapOptions options, Inputs inputs,
          const Feedback& feedback);

  /// The options as they were given, with the longest wavelength.
  const MapOptions& options() const { return options_; }
  const Inputs& inputs() const { return inputs_; }

  /// The inputs on the analysis grid.
  Prepared prepare(const SurveyOptions& survey, const Feedback& feedback) const;
  /// The bands of the area and its border. Their metadata records the area and the grid.
  RasterFile estimate(const Prepared& prepared, const te::EstimateSettings& settings,
                      const te::Progress& progress) const;

  /// The analysis grid, the region that it covers, and the two lengths that were chosen.
  Report describe() const;

 private:
  /// The wavelength at which a strong part of the area's plate begins to bend, in m.
  double find_transition(const te::Progress& progress) const;

  NamedArea area_;
  MapOptions options_;
  Inputs inputs_;
  double margin_ = 0;
  Frame frame_;
};

}  // namespace temap
