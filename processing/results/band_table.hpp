#pragma once

// What each band and flag of a Te map is. The map, the mask, the mosaic, the inspector and the
// manual all read it here.

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "libte/inversion/estimate.hpp"
#include "processing/cartography/palette.hpp"

namespace temap {

struct TeBand {
  enum class Blending {
    mean,
    /// The weightiest tile's value, since a mean of several would mean nothing.
    chosen,
  };

  const char* name;
  /// For a legend; or null, if the name will do.
  const char* title = nullptr;
  /// Null for a band that is not one fit's.
  te::FloatGrid te::TeMap::*values;
  const char* unit = "";
  /// Of that unit, in SI.
  double size = 1;
  /// Whether it holds a Te. Those bands are masked, and take the unit of --te.
  bool is_thickness = false;
  Blending blending = Blending::mean;
  /// By default, one that suits the values.
  std::optional<Ramp> ramp;
  /// In Markdown.
  const char* meaning;
};

/// In the order of the file. New bands go last.
std::span<const TeBand> te_bands();

/// Null for a band of any other name.
const TeBand* find_te_band(std::string_view name);

/// What a legend calls a band of any result.
std::string band_title(const std::string& name);

struct TeFlag {
  int bit;
  /// As the inspector and the legends list it.
  const char* words;
  /// In Markdown.
  const char* meaning;
  /// The name in a run's summary of the share of the area that has it; or null.
  const char* summary = nullptr;
};

std::span<const TeFlag> te_flags();
const TeFlag& te_flag(int bit);

/// Whether a value of the band flags, which may be NaN, has any of these bits.
inline bool has_flag(double flags, int bits) {
  return flags > 0 && (static_cast<int>(flags) & bits) != 0;
}

}  // namespace temap
