// The tables and the figure of maximum-likelihood fits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "libte/whittle/whittle.hpp"
#include "processing/cartography/figure.hpp"
#include "processing/framework/algorithm.hpp"

namespace temap {

struct AreaFit {
  std::string name;
  Geometry outline;
  /// Empty for an area that is too small.
  std::optional<te::WhittleFit> fit;
  /// The share of its true area that lies on the map and has data.
  double coverage = 1;
};

inline const std::vector<std::string> kAreaTables{"whittle", "whittle_residuals"};

/// A fit's fields, with _km after the names of lengths.
Report area_summary(const te::WhittleFit& fit);

/// The outlines are in this CRS.
std::vector<Table> area_tables(const std::vector<AreaFit>& areas, const Crs& crs);

Figure residual_figure(const std::string& name, const te::WhittleFit& fit, double confidence);

}  // namespace temap
