#include "projections/formats/shorelines.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <filesystem>

#include "libte/core/require.hpp"
#include "projections/files/gdal.hpp"

namespace temap {
namespace {

/// The intermediate resolution, which is exact to 1 km.
constexpr const char* kShoreFile = "binned_GSHHS_i.nc";
/// In m². Smaller lakes would only clutter a map of the lithosphere.
constexpr double kLeastLake = 1.5e10;

std::optional<std::string> find_shore_file() {
  const std::string conda = CPLGetConfigOption("CONDA_PREFIX", "/usr/local");
  // GMT reads GMT_DATADIR too. Temap's ZIP for Windows has the file among GDAL's data.
  for (const std::filesystem::path folder :
       {std::string(CPLGetConfigOption("GMT_DATADIR", "")),
        std::string(CPLGetConfigOption("GDAL_DATA", "")), conda + "/share/gshhg-gmt",
        std::string("/usr/share/gmt-gshhg"), std::string("/usr/share/gshhg-gmt-nc4")}) {
    std::error_code ignored;
    if (!folder.empty() && std::filesystem::is_regular_file(folder / kShoreFile, ignored))
      return (folder / kShoreFile).string();
  }
  return std::nullopt;
}

std::vector<double> shore_variable(GDALDataset& file, const char* name) {
  const auto array = file.GetRootGroup()->OpenMDArray(name);
  te::require(array && array->GetDimensionCount() == 1, "'{}' is not GSHHG, since it has no {}",
              file.GetDescription(), name);
  std::vector<double> values(array->GetTotalElementsCount());
  const GUInt64 start = 0;
  const std::size_t count = values.size();
  te::require(array->Read(&start, &count, nullptr, nullptr,
                          GDALExtendedDataType::Create(GDT_Float64), values.data()),
              "'{}' is damaged{}", file.GetDescription(), GdalScope::reason());
  return values;
}

}  // namespace

std::optional<std::vector<Path>> shorelines(const Region& box, double least_size) {
  const GdalScope scope;
  const std::optional<std::string> path = find_shore_file();
  const std::array<const char*, 2> drivers{"netCDF", nullptr};
  const GDALDatasetUniquePtr file(
      path ? GDALDataset::Open(path->c_str(), GDAL_OF_MULTIDIM_RASTER, drivers.data()) : nullptr);
  if (!file) return std::nullopt;
  const auto read = [&](const char* name) { return shore_variable(*file, name); };
  const double side = read("Bin_size_in_minutes").at(0) / 60;
  const std::vector first_segments = read("Id_of_first_segment_in_a_bin"),
                    segment_counts = read("N_segments_in_a_bin"),
                    descriptions = read("Embedded_npts_levels_exit_entry_for_a_segment"),
                    first_points = read("Id_of_first_point_in_a_segment"),
                    polygons = read("Id_of_GSHHS_ID"),
                    sizes_km2 = read("The_km_squared_area_of_polygons"),
                    x = read("Relative_longitude_from_SW_corner_of_bin"),
                    y = read("Relative_latitude_from_SW_corner_of_bin");
  const auto index = [](double value) { return static_cast<std::size_t>(value); };
  // Offsets are unsigned, but are stored as signed numbers.
  const auto offset = [&](double stored) {
    return side * std::fmod(stored + 65536, 65536) / 65535;
  };

  std::vector<Path> shores;
  for (std::size_t bin = 0; bin < first_segments.size(); ++bin) {
    // Bins run east from 0°, in rows from the north pole.
    const std::size_t row = bin / index(360 / side), column = bin % index(360 / side);
    const double west = side * static_cast<double>(column),
                 south = 90 - side * static_cast<double>(row + 1);
    if (!overlap(box, {west, west + side, south, south + side}, Crs::wgs84())) continue;
    for (std::size_t n = 0; n < index(segment_counts.at(bin)); ++n) {
      const std::size_t segment = index(first_segments[bin]) + n,
                        description = index(descriptions.at(segment)),
                        level = (description >> 6U) & 7U;
      const double size = 1e6 * sizes_km2.at(index(polygons.at(segment)));
      if ((level != 1 || size < least_size) && (level != 2 || size < kLeastLake)) continue;
      Path& shore = shores.emplace_back();
      for (std::size_t point = index(first_points.at(segment)); shore.size() < description >> 9U;
           ++point)
        shore.push_back({west + offset(x.at(point)), south + offset(y.at(point))});
    }
  }
  return shores;
}

}  // namespace temap
