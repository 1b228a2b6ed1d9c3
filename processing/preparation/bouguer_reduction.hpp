#pragma once

#include <optional>
#include <string>

#include "processing/preparation/inputs.hpp"

namespace temap {

struct ReductionOptions {
  /// Of the rock that water and ice are compressed into.
  double crust_density = 2800;
  /// Give the sea floor itself, for the marine equations, in place of equivalent topography.
  bool keep_sea_floor = false;
  /// Also give the free-air field and the terrain correction.
  bool with_parts = false;
  /// Refuse gravity that is a copy of the topography.
  bool for_a_fit = false;
};

/// Gravity and topography on the analysis grid, in SI units, with NaN where an input has no data.
struct Reduced {
  te::Grid topography;
  /// The topography before its sediments were compressed; empty if it has none.
  te::Grid with_sediments;
  /// These are empty if there is no gravity input, and the last two unless they were asked for.
  te::Grid bouguer;
  te::Grid free_air;
  te::Grid terrain_correction;
  /// Of the gravity, in m; empty on the surface. It can be above the input's.
  std::optional<double> height;
  /// The shortest wavelength that every input holds.
  double min_wavelength = 0;
  /// In m: the spacing of the relief whose full attraction was removed; or 0.
  double terrain_cell = 0;
};

/// The nodes of the grid that reduce() would work on, counted twice with sediments; 0 if the inputs
/// need no reduction.
double work_nodes(const Inputs& inputs, const Frame& frame);

/// What a file of reduced gravity says of itself, so that a later step needs no flags.
Metadata gravity_facts(const std::string& kind, std::optional<double> height,
                       double reduction_density);

/// Adds the shortest wavelength, in m, if there is one.
Metadata with_min_wavelength(Metadata facts, double wavelength);

/// Turns the inputs into a complete Bouguer disturbance and equivalent topography.
Reduced reduce(const Inputs& inputs, const Frame& frame, const ReductionOptions& options,
               const Feedback& feedback);

}  // namespace temap
