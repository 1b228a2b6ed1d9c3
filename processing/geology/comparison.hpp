// Te against another quantity at the same nodes.
#pragma once

#include <string>
#include <vector>

#include "libte/statistics/correlation.hpp"
#include "processing/cartography/figure.hpp"
#include "processing/results/map_weights.hpp"
#include "projections/vector/table.hpp"

namespace temap {

/// The nodes that have both, with their true areas. Te is the second value.
std::vector<te::PairedSite> paired_sites(const Frame& frame, const MapWeights& areas,
                                         const te::FloatGrid& other,
                                         const te::FloatGrid& thickness);

/// The table bins: Te in up to `count` classes of the other quantity, which have about equal areas.
/// Equal values stay in one class.
Table binned(std::vector<te::PairedSite> sites, int count);

/// Some of the sites, under the bins' medians and quartiles.
Panel binned_panel(const std::vector<te::PairedSite>& sites, const Table& bins,
                   const std::string& other, const std::string& own);

}  // namespace temap
