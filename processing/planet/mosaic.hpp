#pragma once

#include "processing/planet/tiles.hpp"
#include "projections/raster_writer.hpp"

namespace temap {

/// Blends the maps of tiles onto a longitude/latitude grid. Each band is a weighted mean, but for
/// the flags and the second minimum: those are the weightiest tile's, with the noise flags set from
/// the blended noise.
class Mosaic {
 public:
  /// `spacing` is in metres along a meridian.
  static Frame frame_over(const Region& region, const Crs& lonlat, double spacing);

  explicit Mosaic(const Frame& frame);

  void add(const Tile& tile, const RasterFile& map, const te::Progress& progress);

  /// The thresholds are in the bands' own units.
  RasterFile finish(double noise_threshold, double admittance_noise_threshold);

 private:
  void add_node(int column, int row, Point pixel, double weight, const RasterFile& map);

  RasterFile sums_;
  te::FloatGrid weights_;
  te::FloatGrid heaviest_;
};

}  // namespace temap
