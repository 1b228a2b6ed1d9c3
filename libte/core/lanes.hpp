#pragma once

// Vector arithmetic across nodes. A kernel is a plain loop over the lanes of a block, compiled once
// for each instruction set and chosen when the program loads.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#if defined(__x86_64__) && !defined(__clang__)
#define TE_VECTORISED \
  [[gnu::target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), gnu::flatten]]
// Unrolling first would hide the loop from the vectoriser.
#define TE_INDEPENDENT _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#else
#define TE_VECTORISED
#define TE_INDEPENDENT
#endif

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name being declared.
#define TE_EACH_LANE(lane) TE_INDEPENDENT for (int lane = 0; lane < te::kLanes; ++lane)

namespace te {

inline constexpr int kLanes = 16;

/// One number for each node of a block.
struct alignas(64) Lanes : std::array<float, kLanes> {};

inline Lanes broadcast(double value) {
  Lanes lanes;
  TE_EACH_LANE (i) lanes[i] = static_cast<float>(value);
  return lanes;
}

/// How many blocks hold `count` nodes.
constexpr int blocks_for(int count) { return (count + kLanes - 1) / kLanes; }

// std::min and std::max return references, which GCC 12 does not always vectorise.
inline float lesser(float a, float b) { return a < b ? a : b; }
inline float greater(float a, float b) { return a > b ? a : b; }
inline float clamped(float value, float low, float high) {
  return lesser(greater(value, low), high);
}

/// exp(x) to 3e-7, without a library call. Saturates beyond ±80.
inline float lane_exp(float x) {
  const float bounded = clamped(x, -80.0F, 80.0F);
  const int power = static_cast<int>(bounded * 1.44269504F + 127.5F) - 127;
  const auto whole = static_cast<float>(power);
  const float r = bounded - whole * 0.693359375F + whole * 2.12194440e-4F;
  const float series =
      1 + r * (1 + r * (1.0F / 2 +
                        r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120 + r * (1.0F / 720))))));
  return series * std::bit_cast<float>((power + 127) << 23);
}

/// ln(x) to 2e-7 for a positive, normal x, without a library call.
inline float lane_log(float x) {
  const std::int32_t shifted = std::bit_cast<std::int32_t>(x) - 0x3f3504f3;  // the bits of √½
  const auto mantissa = std::bit_cast<float>((shifted & 0x007fffff) + 0x3f3504f3);
  const float z = (mantissa - 1) / (mantissa + 1);
  const float z2 = z * z;
  return static_cast<float>(shifted >> 23) * 0.693147181F +
         2 * z * (1 + z2 * (1.0F / 3 + z2 * (1.0F / 5 + z2 * (1.0F / 7))));
}

}  // namespace te
