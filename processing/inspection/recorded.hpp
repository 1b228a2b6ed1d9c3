#pragma once

#include <memory>
#include <string>
#include <vector>

#include "processing/inspection/inspection.hpp"
#include "processing/planet/tiles.hpp"

namespace temap {

/// Whether a file is a GeoTIFF that Temap wrote as a Te map. It reads only the header.
bool is_te_map(const std::string& path);

/// The spectra behind a Te map that was written earlier, rebuilt from what it records.
class RecordedResult {
 public:
  /// Throws InputError if it is not an estimate, or if its inputs have moved or changed.
  explicit RecordedResult(const std::string& path);

  const Crs& lonlat() const { return lonlat_; }

  bool is_loaded_at(Point at) const { return inspection_ && tile_at(at) == loaded_tile_; }
  /// For a mosaic, the spectra of the tile whose centre is nearest.
  const Inspection& at(Point at, const Feedback& feedback);

  /// What a user should know of the answers; or nothing.
  std::string remark() const {
    return tiles_.empty() ? "" : "This is one tile's fit, and the map blends several.";
  }

  /// A warning if the file does not hold the Te that was found again at these places; or nothing.
  std::string disagreement(const std::vector<Place>& places) const;
  bool is_a_mosaic() const { return !tiles_.empty(); }

 private:
  std::size_t tile_at(Point at) const;

  /// The least and the greatest Te that the file holds at a point and next to it.
  te::Summary stored_round(Point at) const;

  /// The band te. The file is not kept open, since Windows could then not replace it.
  Raster stored_;
  MapOptions options_;
  /// In their place, for a shell.
  std::optional<ShellOptions> shell_;
  /// The analysis grid, if the options alone do not give it.
  std::optional<Frame> frame_;
  Crs lonlat_;
  std::vector<Tile> tiles_;
  double tile_spacing_ = 0;
  std::size_t loaded_tile_ = 0;
  std::unique_ptr<Inspection> inspection_;
};

}  // namespace temap
