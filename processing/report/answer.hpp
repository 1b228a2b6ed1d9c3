#pragma once

// The parts of a report that give its answer. Each adds its blocks to the document.

#include <string>
#include <vector>

#include "processing/geology/province_overlay.hpp"
#include "processing/report/document.hpp"
#include "processing/results/findings.hpp"

namespace temap {

/// What to quote, and what to distrust: the report's own doubts, the map's, and the run's warnings.
void add_answer(const RasterFile& map, const Findings& findings,
                const std::vector<std::string>& further_doubts, Document& document);

/// Polygons that share a name share a row.
void add_provinces(const ProvinceOverlay& provinces, const RasterFile& map,
                   const std::vector<Doubt>& doubts, Document& document);

/// Nothing unless the map is a study's.
void add_assumptions(const RasterFile& map, Document& document);

}  // namespace temap
