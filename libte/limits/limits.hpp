#pragma once

#include "libte/methods/misfit.hpp"

TE_BEGIN_KERNELS

/// A misfit, its scan over a range, and its minimum.
struct SearchedMisfit {
  Misfit& misfit;
  const SearchRange& range;
  const Scan& values;
  Minimum best;
  /// The rise that stands for one of the thresholds' own.
  Vector unit;
};

struct WantedLimits {
  /// The limits on Te then take that minimum in.
  bool second_minimum;
  bool load_ratio;
};

/// Sets the limits of a fit whose other members are known: the outermost plates whose misfit lies
/// within its threshold of the lowest.
void set_limits(const SearchedMisfit& searched, const Thresholds& thresholds,
                const Conditions& conditions, WantedLimits wanted, BlockFit& fit);

/// Opens the lower limit where the observed coherence is still high at the shortest wavelengths.
/// The plate may then roll over beyond the data. A method that also fits the powers can miss that:
/// round a volcano on a weak plate, it takes the swell for the bending of a strong one.
void open_if_no_rollover_is_seen(const ObservedCurves& observed, const SearchRange& range,
                                 BlockFit& fit);

/// At sea, opens a lower limit whose plate rolls over within 1¼ octaves of the shortest fitted
/// wavelength. Most of the sea floor is not surveyed, and its errors end the coherence there too.
void open_near_the_sea_floors_limit(const ObservedCurves& observed, const SearchRange& range,
                                    BlockFit& fit);

TE_END_KERNELS
