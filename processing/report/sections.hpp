// The parts of a report that support its answer.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "processing/report/document.hpp"
#include "projections/raster/raster_writer.hpp"

namespace temap {

struct TypicalPlace {
  std::string letter;
  /// Such as "a weak".
  std::string kind;
  int column, row;
};

struct Spectra {
  /// Nodes with the 10th, 50th and 90th percentile of Te over the area, among those that are least
  /// in doubt.
  std::vector<TypicalPlace> places;
  std::optional<Document::Plate> plate;
  /// Empty if the map holds the Te that the spectra give.
  std::string disagreement;
};

/// Throws InputError if the result's inputs have moved or changed.
Spectra spectra_of(const std::string& path, const RasterFile& map, const Feedback& feedback);

/// Adds the methods, the references that they cite, and every setting.
void add_methods(const RasterFile& map, const std::string& methods, const std::string& sources,
                 Document& document);

}  // namespace temap
