#pragma once

// How a Te map appears in a GIS, as a group of layers. Both of QGIS's providers only apply this.

#include <string>
#include <vector>

namespace temap {

struct TeLayer {
  /// A band's name; or flags, area or provinces.
  std::string role;
  std::string title;
  std::string file;
  /// The layer of a database, which holds its style too. Empty for a band, whose style band_style
  /// gives.
  std::string table;
  bool is_visible = false;

  /// As QGIS takes it.
  std::string source() const { return file + (table.empty() ? "" : "|layername=" + table); }
};

struct TeLayers {
  /// What sets the run apart.
  std::string title;
  /// For the layers' metadata: how the map was made, and what to distrust in it.
  std::string methods;
  /// What tells the file from others: its name, or a study's folder's.
  std::string place;
  /// From the top.
  std::vector<TeLayer> layers;
};

/// `others` are the Te maps that are open beside it. Only the files' headers are read.
TeLayers te_layers(const std::string& path, const std::vector<std::string>& others);

/// The style that shows the band of this name, or the first band if there is none.
std::string band_style(const std::string& path, const std::string& band);

}  // namespace temap
