#pragma once

// How much a study's Te depends on what it assumes. The map's metadata records the table.

#include <string>
#include <vector>

#include "projections/raster/raster_source.hpp"

namespace temap {

/// The area's Te under one other assumption. The figures are NaN if it could not be tried.
struct AssumptionRow {
  /// Whether the area's Te, or the Te of most of its ground, lies outside the study's range.
  bool leaves_the_range() const { return is_median_outside || share_outside > 0.5; }

  /// It ends the row's keys in a run's summary.
  std::string id;
  /// It fits after "with".
  std::string words;
  /// The medians over the area. Te is in km.
  double te = te::kNaN;
  double misfit = te::kNaN;
  /// Of the area: where Te lies outside the range of the same place.
  double share_outside = te::kNaN;
  bool is_median_outside = false;
};

void record_assumptions(Metadata& metadata, const std::vector<AssumptionRow>& rows);
/// The study's own row comes first. Empty for any other map.
std::vector<AssumptionRow> recorded_assumptions(const Metadata& metadata);

/// Sentences that name each row that leaves the range; or nothing, if none does.
std::string rows_outside_the_range(const std::vector<AssumptionRow>& rows);

}  // namespace temap
