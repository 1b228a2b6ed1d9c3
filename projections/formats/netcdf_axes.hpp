#pragma once

#include "projections/raster_source.hpp"

namespace temap {

/// Completes what GDAL makes of a netCDF variable from its coordinate variables: a CRS from their
/// units or names, and the cells themselves where GDAL gives up or misleads, as it does on unevenly
/// spaced rows, on axes without attributes and on variables stored with longitude first.
/// `opened` is the name that GDAL opened, and `placed` whether it found a geotransform.
std::shared_ptr<RasterSource> with_netcdf_axes(const std::shared_ptr<RasterSource>& source,
                                               const std::string& opened, bool placed,
                                               const Feedback& feedback);

}  // namespace temap
