#pragma once

#include "processing/preparation/inputs.hpp"
#include "projections/vector/area.hpp"

namespace temap {

/// Sets the ice of inputs whose topography is open. A file with BedMachine's bands bed, surface and
/// thickness gives the water under its floating ice too. As topography, it gives its own ice.
void open_ice(const TopographyOptions& options, const RasterInput& crust1, Inputs& inputs,
              const Feedback& feedback);

/// Warns of each of the Earth's ice sheets that lies under the elevation's data and has no ice.
void check_ice_sheets(const Frame& frame, const te::Grid& elevation, const te::Field& ice,
                      const Feedback& feedback);

/// The name of such an ice sheet on or near an area, if there is one.
std::optional<std::string> bare_ice_sheet_near(const Area& area, const Inputs& inputs);

}  // namespace temap
