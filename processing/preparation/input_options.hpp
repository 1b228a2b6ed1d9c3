#pragma once

// What the user says of the topography and the gravity.

#include <optional>

#include "processing/framework/options.hpp"

namespace temap {

struct TopographyOptions {
  RasterInput relief;
  Given kind;
  RasterInput ice;
  /// Whether a file's bed, surface and thickness are read together.
  bool reads_ice_layouts;
  RasterInput sediments;
  RasterInput sediment_density;
  RasterInput land_mask;
  Option<double> water_density;
  double ice_density;
};

/// What turns gravity into a Bouguer disturbance, beside the topography.
struct CorrectionOptions {
  RasterInput geoid;
  Option<std::optional<double>> density;
};

/// The words may also come from the file, so they stay words.
struct GravityOptions {
  RasterInput field;
  Given kind;
  Given height;
  Given functional;
  CorrectionOptions correction;
  std::optional<double> min_wavelength;
};

/// An algorithm leaves empty what it does not take.
struct InputOptions {
  TopographyOptions topography;
  GravityOptions gravity;
  Option<double> surface_gravity;
  RasterInput crust1;
};

inline constexpr Declaration kTopography{
    .name = "topography",
    .type = Type::raster,
    .measure = Measure::height,
    .label = "Topography",
    .use = Use::required,
    .help = "Heights of the land, or of the ice on it, and of the sea floor, in any CRS."};

/// What --sediment-density compaction stands for: the least-squares fit to the mean density of
/// CRUST1.0's sediments over 300 m thick, by thickness.
inline constexpr const char* kCompaction = "1950,2670,4.4";

TopographyOptions read_topography(OptionReader& in, const Declaration& relief = kTopography);
CorrectionOptions read_correction(OptionReader& in);
GravityOptions read_gravity(OptionReader& in, Use use = Use::required);
Option<double> read_surface_gravity(OptionReader& in);
RasterInput read_crust1(OptionReader& in);

}  // namespace temap
