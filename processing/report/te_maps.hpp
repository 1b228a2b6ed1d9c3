#pragma once

// The maps of a Te result. The printed map and the report's first figure are the same map.

#include <memory>
#include <string>
#include <vector>

#include "processing/cartography/map.hpp"
#include "processing/geology/province_overlay.hpp"
#include "processing/results/quality.hpp"

namespace temap {

class TeMaps {
 public:
  /// The topography and the provinces may be null. The result must outlive this.
  TeMaps(const RasterFile& result, const std::vector<Doubt>& doubts, const RasterSource* topography,
         const ProvinceOverlay* provinces, const te::Progress& progress);

  /// Te on the relief, with the provinces' names and a hatching for each doubt.
  const Map& main() const { return main_; }
  /// Where a node lies on a map.
  Point position(int column, int row) const;
  /// A sentence on where the coasts are from; or nothing, if there are none.
  const std::string& coast_credit() const { return coast_credit_; }

  /// A small map of another band.
  Map of_band(const Band& band, const Ramp& ramp) const;
  /// A small map with each node in the colour of its gravest flag.
  Map of_flags(const Band& flags) const;

 private:
  const RasterFile& result_;
  std::string coast_credit_;
  Map main_;
};

}  // namespace temap
