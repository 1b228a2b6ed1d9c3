#pragma once

// QGIS layer styles, as QML text. They are written without QGIS, so that the command's results
// open styled too.

#include <string>

#include "processing/cartography/palette.hpp"
#include "projections/raster/raster_writer.hpp"

namespace temap {

/// The colours and range that suit a band. A band of both signs gets a diverging ramp about zero.
Ramp ramp_of(const Band& band);

/// From now on the band's ramp runs between round values just beyond these two. It spans at least
/// a third of the higher one, so that small differences do not look large.
void set_ramp_round(Band& band, double low, double high);

/// The ramp for the band of this number, with its unit in the legend.
std::string raster_style(const Band& band, int number = 1);

/// For bands of red, green, blue and alpha.
std::string picture_style();

}  // namespace temap
