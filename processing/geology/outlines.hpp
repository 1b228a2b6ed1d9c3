// The lines of a printed map, cut to it and in its CRS.
#pragma once

#include <string>

#include "processing/shapes.hpp"

namespace temap {

/// The layer coast, from a file of countries whose borders are dissolved.
Table coast_outlines(const std::string& countries, const Frame& frame);

/// The layer outlines, from --provinces, with --label-field as the field label.
Table province_outlines(const Arguments& arguments, const Frame& frame, const Feedback& feedback);

}  // namespace temap
