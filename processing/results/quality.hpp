#pragma once

// The one record of what to distrust in a Te map, whatever method made it. The file's metadata,
// the log, JSON, the report, the printed map and QGIS all show this record.

#include <string>
#include <vector>

#include "processing/results/map_weights.hpp"

namespace temap {

/// The key in a map's metadata of the sentences of its doubts, a line each.
inline constexpr const char* kQuality = "quality";

struct Doubt {
  enum class Weight {
    /// Too little of the map has it to be worth a sentence.
    slight,
    mentioned,
    /// The log warns of it.
    grave,
    /// The map's Te should not be quoted.
    fatal,
  };

  /// Plain sentences: where it holds, what it does to Te, and why.
  std::string text;
  Weight weight = Weight::mentioned;
  // The rest are for a doubt that holds in some cells only.
  /// Which of the labels it has. Several doubts may share one.
  int label = -1;
  /// It refers to the map's bands.
  MapWeights::Test holds;
  /// Of the area.
  double share = 0;
};

/// The gravest come first. The map must outlive the result.
std::vector<Doubt> doubts_of(const RasterFile& map, const MapWeights& weights);

/// Doubts that mean the same to a reader, as a map's key and a table name them.
struct DoubtLabel {
  /// The same words have the same number on every map.
  int number;
  std::string words;
  MapWeights::Test holds;
};
/// The gravest come first.
std::vector<DoubtLabel> doubt_labels(const std::vector<Doubt>& doubts);

/// What a map gives as the ends of Te: a study's range, or else the method's limits.
class TeLimits {
 public:
  /// The map must outlive this.
  explicit TeLimits(const RasterFile& map);

  bool exist() const { return lower != nullptr && upper != nullptr; }
  /// Whether the search stopped there, so that the data allow any lower Te, or any higher.
  bool is_open_below(double lower_km) const { return lower_km < 1.002 * least_; }
  bool is_open_above(double upper_km) const { return upper_km > 0.998 * greatest_; }

  bool is_a_range;
  const Band *lower, *upper;

 private:
  double least_, greatest_;
};

/// The flag of noise in the curve that the map was fitted to; or for a convolution, of a poor fit.
int noise_flag(const RasterFile& map);

/// In km, with one decimal under 10.
std::string in_km(double value);

}  // namespace temap
