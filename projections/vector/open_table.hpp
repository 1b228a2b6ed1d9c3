#pragma once

#include <gdal_priv.h>

#include <memory>

#include "projections/formats/text_table.hpp"
#include "projections/formats/unpacking.hpp"
#include "projections/vector/table.hpp"

namespace temap {

/// A vector layer or a text table, of which no row has been read.
struct OpenTable {
  /// A row of a text table has at least `least_numbers` numbers.
  OpenTable(const TableRequest& request, int least_numbers);

  std::shared_ptr<const Unpacked> scratch;
  GDALDatasetUniquePtr dataset;
  /// One of these two is null.
  OGRLayer* layer = nullptr;
  std::unique_ptr<TextTable> text;
  /// The user's, or else the file's. It may be unknown.
  Crs crs;
  /// Takes a text table's coordinates to the unit of the CRS.
  double axis_factor = 1;
};

}  // namespace temap
