// The formats that Temap parses itself. Each parser takes a whole file, checks any size that the
// file claims against the bytes that it has, and throws InputError for what it cannot read right.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "projections/raster_source.hpp"

namespace temap {

/// A text table of nodes. Its value columns are the bands.
std::shared_ptr<MemorySource> parse_text_grid(std::string bytes, const RasterRequest& request,
                                              const Feedback& feedback);

/// A grid from ICGEM's calculation service.
std::shared_ptr<MemorySource> parse_gdf(std::string bytes, const RasterRequest& request,
                                        const Feedback& feedback);

bool is_geosoft(std::string_view start);
/// A Geosoft binary grid of version 2, plain or compressed.
std::shared_ptr<MemorySource> parse_geosoft(std::string_view bytes, const RasterRequest& request);

/// One quantity of CRUST1.0 (Laske et al. 2013), from its files crust1.bnds and crust1.rho.
std::shared_ptr<MemorySource> parse_crust1(std::string boundaries, std::string densities,
                                           const RasterRequest& request, const Feedback& feedback);

}  // namespace temap
