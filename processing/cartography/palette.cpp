#include "processing/cartography/palette.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace temap {

std::span<const std::uint32_t> colours(Palette palette) {
  static constexpr std::array<std::uint32_t, 9> kViridis{
      0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
  static constexpr std::array<std::uint32_t, 9> kBlueRed{
      0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b};
  static constexpr std::array<std::uint32_t, 9> kHeat{
      0xffffcc, 0xffeda0, 0xfed976, 0xfeb24c, 0xfd8d3c, 0xfc4e2a, 0xe31a1c, 0xbd0026, 0x800026};
  if (palette == Palette::heat) return kHeat;
  return palette == Palette::sequential ? kViridis : kBlueRed;
}

std::uint32_t colour_at(Palette palette, double share) {
  const auto stops = colours(palette);
  const double position = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(position), stops.size() - 2);
  std::uint32_t colour = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double channel =
        std::lerp((stops[below] >> shift) & 255U, (stops[below + 1] >> shift) & 255U,
                  position - static_cast<double>(below));
    colour |= static_cast<std::uint32_t>(std::lround(channel)) << shift;
  }
  return colour;
}

namespace {

/// With a share of the grey of this level, from 0 to 255.
std::uint32_t mixed_with_grey(std::uint32_t colour, std::uint32_t level, double share) {
  std::uint32_t mixed = 0;
  for (const std::uint32_t shift : {0U, 8U, 16U})
    mixed |=
        static_cast<std::uint32_t>(std::lround(std::lerp((colour >> shift) & 255U, level, share)))
        << shift;
  return mixed;
}

}  // namespace

std::uint32_t greyed(std::uint32_t colour) {
  return mixed_with_grey(colour, kNoiseGrey & 255U, 0.8);
}

std::uint32_t paler(std::uint32_t colour, double share) {
  return mixed_with_grey(colour, 255, share);
}

std::uint32_t lit(std::uint32_t colour, double light) {
  const double brightest = std::max({colour & 255U, (colour >> 8U) & 255U, colour >> 16U, 1U}),
               factor = 1 + light * std::min(0.25, 255 / brightest - 1);
  std::uint32_t shaded = 0;
  for (const std::uint32_t shift : {0U, 8U, 16U})
    shaded |= static_cast<std::uint32_t>(std::lround(factor * ((colour >> shift) & 255U))) << shift;
  return shaded;
}

double round_up(double value) {
  if (!(value > 0) || std::isinf(value)) return 1;
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double step : {1.0, 1.2, 1.4, 1.6, 2.0, 2.4, 3.2, 4.0, 6.0, 8.0}) {
    if (step * power >= value * (1 - 1e-6)) return step * power;
  }
  return 10 * power;
}

}  // namespace temap
