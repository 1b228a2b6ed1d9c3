#pragma once

#include <string>

#include "processing/inspection/inspection.hpp"

namespace temap {

/// Writes the Bouguer spectra of every cell as netCDF. Wavelengths and areas are those on the map.
void write_spectra_cube(const std::string& path, const Inspection& inspection,
                        const Metadata& metadata, const te::Progress& progress);

/// The memory that this takes.
double cube_bytes(const te::Analysis& analysis);

}  // namespace temap
