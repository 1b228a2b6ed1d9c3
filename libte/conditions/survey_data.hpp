#pragma once

#include "libte/grid/holes.hpp"
#include "libte/inversion/settings.hpp"
#include "libte/inversion/survey.hpp"
#include "libte/spectral/wavelet/fan_layout.hpp"

namespace te {

/// The fewest nodes along either side that an estimate accepts.
inline constexpr int kFewestNodes = 16;

/// Above this share of missing data under an estimate, it is flagged.
inline constexpr double kMostFilled = 0.05;

/// The least ratio of the longest wavelength that a node fits to its shortest.
inline constexpr double kLeastBand = 3;

/// Returns the survey. Throws InputError if its grids differ in shape, or are too small, empty,
/// flat or copies of each other.
const Survey& validated(const Survey& survey);

/// The fan and scales for a survey: those that some node can fit. Throws InputError if a node has
/// too few.
FanLayout fan_layout(const GridShape& shape, const Field& map_scale,
                     const EstimateSettings& settings);

/// The nodes of a moving window of this side. Throws InputError if it is too large.
GridShape window_on(const GridShape& shape, double side);

/// A survey's two grids with the same nodes missing from both, and those filled.
class FilledData {
 public:
  FilledData(const Survey& survey, const Coverage& coverage, const Progress& progress);

  /// Takes out of both grids the wavelengths that either lacks, if the settings ask for that, and
  /// returns the shortest true wavelength left at each node, or 0. kLeastBand is always left
  /// under the `longest` on the map that can be fitted. Throws InputError if most nodes lack even
  /// that.
  Field keep_what_is_held(const Coverage& coverage, const FitSettings& settings, double longest,
                          const Progress& progress);

  const Grid& bouguer() const { return bouguer_.empty() ? survey_.bouguer : bouguer_; }
  const Grid& topography() const { return topography_.empty() ? survey_.topography : topography_; }

  /// The geoid that the free-air field implies, in the unit that kGeoidWavenumber gives it.
  Grid geoid(const Progress& progress) const;

 private:
  const Survey& survey_;
  Grid bouguer_;
  Grid topography_;
};

/// The crust with each of its grids replaced by their mean.
Crust mean_crust(const BasicCrust<Field>& crust);

}  // namespace te
