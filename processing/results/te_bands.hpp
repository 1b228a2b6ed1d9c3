#pragma once

#include "libte/inversion/inversion.hpp"
#include "processing/framework/algorithm.hpp"
#include "processing/preparation/survey.hpp"
#include "projections/raster/raster_writer.hpp"

namespace temap {

/// The key in a result's metadata of a warning about its method.
inline constexpr const char* kCaution = "caution";
/// That key is present if the Moho varies with the regional relief.
inline constexpr const char* kMohoFromRelief = "moho_from_relief";

inline constexpr const char* kLeastFitted = "least_fitted_wavelength_km";

/// --mask, as the sum of the flags under which Te is left out.
int read_mask(OptionReader& in, const te::SpectralSettings& spectra);

/// The bands of a survey's map, in users' units.
RasterFile bands_of(te::TeMap&& map, const Prepared& prepared);

/// Those of an estimate.
RasterFile estimate_bands(const Prepared& prepared, te::EstimateSettings settings,
                          const te::Progress& progress, const te::Wanted& wanted = {});

/// Warns if the map is too small for the method to learn from.
void check_size(const Frame& frame, const te::FitSettings& fit, const Feedback& feedback);

/// Takes Te and its limits out wherever a node has one of the flags in `mask`, and writes the map
/// in the CRS, if that is known.
void write_te_map(const Output& output, RasterFile file, int mask, const Crs& crs,
                  const te::Progress& progress);

/// Says what the band shortest_wavelength holds, and gives its median and greatest value.
Report describe_shortest_wavelength(const RasterFile& file, const Feedback& feedback);

/// The findings of a map that is to be written as `output`. It records the map's quality in its
/// metadata, and warns of grave doubts. With the topography, an area's land and sea are given
/// apart.
Report describe_te(RasterFile& file, const Output& output, const Feedback& feedback,
                   const RasterSource* topography = nullptr);

}  // namespace temap
