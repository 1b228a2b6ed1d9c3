#pragma once

#include "libte/inversion/survey.hpp"
#include "processing/framework/memory.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/crust_options.hpp"
#include "processing/preparation/inputs.hpp"

namespace temap {

/// The inputs, the analysis grid and the crust: everything that prepare() needs.
struct SurveyOptions {
  InputOptions inputs;
  GridOptions grid;
  CrustOptions crust;
  /// Whether each node has the water and the Moho of its own setting.
  bool is_local;
  bool is_marine;
  RasterInput water_depth;
  te::Elasticity elasticity;
  MemoryLimit memory;
};
SurveyOptions read_survey(OptionReader& in, Use of_gravity = Use::required);

/// All that decides the values of a Te map.
struct MapOptions {
  SurveyOptions survey;
  te::EstimateSettings settings;
};
MapOptions read_map_options(OptionReader& in);

struct Prepared {
  Frame frame;
  te::Survey survey;
  /// The shortest wavelength that the inputs hold, in m.
  double min_wavelength = 0;
  /// Whether the Moho varies with the regional relief.
  bool moho_is_derived = false;
  /// How the gravity was reduced, under the keys below, for a result's metadata.
  Metadata reduction;
};

inline constexpr const char* kGravityKindUsed = "used_gravity_kind";
/// "surface", or km.
inline constexpr const char* kGravityHeightUsed = "used_gravity_height";
inline constexpr const char* kReductionDensityUsed = "used_reduction_density";
/// The spacing of the relief that the terrain correction used. It is missing if there was none.
inline constexpr const char* kTerrainCell = "terrain_correction_km";

/// The density of the rock that the equivalent topography is made of: the top layer's mean.
double topography_density(const te::BasicCrust<te::Field>& crust);

/// Refuses a frame on which these spectra, and so many further bytes for each node, would need too
/// much memory.
Prepared prepare(const SurveyOptions& options, const te::SpectralSettings& spectra,
                 const Inputs& inputs, const Frame& frame, const Feedback& feedback,
                 double further_bytes = 0);

/// Opens the inputs, chooses the grid and prepares them on it.
Prepared prepare(const SurveyOptions& options, const te::SpectralSettings& spectra,
                 const Feedback& feedback);

}  // namespace temap
