#pragma once

#include <string>
#include <vector>

#include "processing/framework/algorithm.hpp"
#include "processing/results/quality.hpp"

namespace temap {

/// What a Te map shows over its area, in plain sentences and as figures.
struct Findings {
  /// All the sentences, as one paragraph.
  std::string text() const;
  /// The sentences of the doubts that are worth one.
  std::vector<std::string> doubt_sentences() const;

  /// The Te to quote; or why there is none.
  std::string headline;
  std::vector<std::string> details;
  /// The one of the details that says what is not resolved; or empty.
  std::string resolution;
  /// What the range or the limits are, and what they leave out. Empty if the map has neither.
  std::string meaning;
  std::vector<Doubt> doubts;
  /// For a run's summary.
  Report figures;
};

/// Te is the map's first band, and the map must outlive the result. With the topography that the
/// map was made from, an area's land and sea are given apart too.
Findings findings_of(const RasterFile& map, const RasterSource* topography = nullptr);

/// The ends of a range or of limits, in km: such as "28 to 52", or "at most 52" if one is open.
std::string range_words(const TeLimits& limits, double lower, double upper);

}  // namespace temap
