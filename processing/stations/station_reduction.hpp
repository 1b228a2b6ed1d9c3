#pragma once

#include "processing/stations/stations.hpp"

namespace temap {

/// --gravity-kind, and what the Bouguer correction needs. None is required.
Parameters station_reduction_parameters();

/// Turns each station's gravity into a complete Bouguer disturbance in mGal, and states that.
/// Stations where that cannot be done are left out, with a warning if they lie on the frame.
void reduce_stations(Stations& stations, const Frame& frame, const Arguments& arguments,
                     const Feedback& feedback);

/// For stations that are gridded as they are: states what the user says of them.
void describe_stations(Stations& stations, const Arguments& arguments, const Feedback& feedback);

}  // namespace temap
