#pragma once

// What an OptionReader gives.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "processing/framework/arguments.hpp"
#include "projections/raster/raster_source.hpp"
#include "projections/vector/table.hpp"

namespace temap {

/// A parameter's value as it was typed, or else its default.
struct Given {
  /// Without its dashes, for messages.
  std::string name;
  /// Empty if there is no value.
  std::string text;
  /// Whether it differs from the default. QGIS passes defaults as if the user had chosen them.
  bool is_changed = false;

  bool has_value() const { return !text.empty(); }
};

/// An option that needs neither its name nor its text can be held as a plain T.
template <class T>
struct Option : Given {
  operator T() const { return value; }

  T value{};
};

/// FILE or FILE#BAND, and how it is to be read. For some parameters it may be a number or a list.
struct RasterInput : Given {
  /// `item` is one of a list, in place of the whole value.
  RasterRequest request(std::vector<std::string> likely_bands = {},
                        const std::string& item = "") const;

  Measure measure = Measure::none;
  // Each of these is empty unless the user gave it.
  std::string band, crs, no_data, columns, unit;
  RasterRequest::Sign sign{};
  // These two are the algorithm's, for all of its rasters.
  std::string fallback_crs;
  std::optional<int> max_degree;
  /// What the catalogue knows of a grid that was given by name.
  Metadata stated;
};

struct VectorInput : Given {
  TableRequest request(std::vector<std::string> likely_layers = {}) const;

  std::string layer, crs, columns;
};

/// What a run was asked for, which its results record.
struct RunRecord {
  std::string algorithm;
  Arguments arguments;
  /// By parameter, the catalogue's name of each grid that was given so. `arguments` has its path.
  std::map<std::string, std::string> data_names;
  /// Of input files by path, so that a run with several outputs reads each once.
  mutable std::map<std::string, std::string> fingerprints;
  /// What the run has warned of so far.
  mutable std::vector<std::string> warnings;
};

/// A file to write. Its text is the path.
struct Output : Given {
  std::shared_ptr<const RunRecord> run;
};

/// Unknown for an empty text.
Crs parse_optional_crs(const std::string& text);

}  // namespace temap
