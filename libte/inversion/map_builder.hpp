#pragma once

#include "libte/inversion/inversion.hpp"

namespace te {

/// A posterior's fit is flagged as poor if its p-value is under this.
inline constexpr double kPoorFitChance = 1e-3;

/// Writes the fits of blocks into the bands of a map. Threads can add different blocks at once.
class MapBuilder {
 public:
  /// For some of the analysis's cells. Lanes of a block that lie outside them are left out.
  MapBuilder(const Inversion& inversion, const NodeBox& cells);

  /// Takes Bouguer spectra. It comes before add_fit, which flags the noise.
  void add_noise(const SpectraBlock& block, const ObservedCurves& observed);
  void add_fit(const SpectraBlock& block, const ObservedCurves& observed, const BlockFit& fit);

  /// Treats every cell as one with data. An area's estimate stands at its centre, which may have
  /// none.
  void ignore_holes() { ignores_holes_ = true; }

  TeMap finish() { return std::move(map_); }

 private:
  Coverage::State state(int column, int row) const;

  const MethodTraits& traits_;
  const Analysis& analysis_;
  NodeBox cells_;
  bool ignores_holes_ = false;
  TeMap map_;
};

}  // namespace te
