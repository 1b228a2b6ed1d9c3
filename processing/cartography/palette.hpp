#pragma once

#include <cstdint>
#include <span>

namespace temap {

enum class Palette {
  /// Viridis (van der Walt & Smith 2015, CC0): perceptually uniform, and legible in grey.
  sequential,
  /// ColorBrewer's RdBu (Brewer 2002, Apache 2.0), from blue through white to red.
  diverging,
  /// ColorBrewer's YlOrRd, for lines that are drawn over the sequential palette.
  heat,
};

/// What noisy areas are mixed with on a map.
inline constexpr std::uint32_t kNoiseGrey = 0xb4b4b4;

/// Evenly spaced colours, as 0xRRGGBB.
std::span<const std::uint32_t> colours(Palette palette);

/// The colour that lies `share` of the way along.
std::uint32_t colour_at(Palette palette, double share);

/// Mostly kNoiseGrey.
std::uint32_t greyed(std::uint32_t colour);

/// Mixed with this share of white.
std::uint32_t paler(std::uint32_t colour, double share);

/// In a light from −1 to 1. The three channels change by one factor, so the hue stays, and light
/// and shadow average out to the colour itself.
std::uint32_t lit(std::uint32_t colour, double light);

/// The smallest of 1, 1.2, 1.4, 1.6, 2, 2.4, 3.2, 4, 6 or 8 times a power of ten that reaches
/// `value`. Each divides into four round steps.
double round_up(double value);

struct Ramp {
  Palette palette;
  double from;
  double to;
};

}  // namespace temap
