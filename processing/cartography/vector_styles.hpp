// QGIS styles for vector layers, as QML text.
#pragma once

#include <string>
#include <vector>

#include "processing/cartography/styles.hpp"

namespace temap {

/// Polygons (dimension 2), lines (1) or points (0), coloured by a numeric field in eight classes.
/// `field` is one of Temap's own names, never a user's.
std::string graduated_style(int dimension, const std::string& field, const Ramp& ramp,
                            const std::string& unit);

/// Plain dark lines or outlines, labelled by `label_field` unless that is empty.
std::string outline_style(int dimension, const std::string& label_field);

/// The red outline of a study area, as a line.
std::string area_style();

/// Bars or ellipses, drawn darker where the field p_value is under `level`.
std::string axes_style(int dimension, double level);

/// A province with less coverage is not given a colour.
inline constexpr double kLeastCoverage = 0.5;

/// Outlines that say whether a province is resolved, and a disc in the colour of its median. The
/// map under them stays visible. They are labelled by `label_field` unless that is empty.
std::string province_style(const Ramp& ramp, const std::string& unit,
                           const std::string& label_field = "");

/// Polygons in the colour of their field te, and hatched where they have flags.
std::string area_fit_style(const Ramp& ramp);

/// A hatching for each of these values of the field flag, with its words in the legend.
std::string flag_style(const std::vector<int>& bits);

}  // namespace temap
