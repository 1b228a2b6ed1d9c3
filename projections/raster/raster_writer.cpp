#include "projections/raster/raster_writer.hpp"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "projections/files/gdal.hpp"
#include "projections/files/staged_file.hpp"

namespace temap {

const Band* RasterFile::find(const std::string& name) const {
  const auto found =
      std::find_if(bands.begin(), bands.end(), [&](const Band& band) { return band.name == name; });
  return found == bands.end() ? nullptr : &*found;
}

void write_geotiff(const std::string& path, const RasterFile& file, const te::Progress& progress) {
  const GdalScope scope;
  const auto check = [&](bool succeeded) {
    if (!succeeded)
      throw std::runtime_error(
          fmt::format("'{}' could not be written{}", path, GdalScope::reason()));
  };
  const Frame& frame = file.frame;
  const int count = static_cast<int>(file.bands.size());
  const int strip_rows = std::clamp(65'536 / frame.columns, 1, frame.rows);
  CPLStringList options;
  options.SetNameValue("INTERLEAVE", "BAND")
      .SetNameValue("BIGTIFF", "IF_SAFER")
      .SetNameValue("BLOCKYSIZE", std::to_string(strip_rows).c_str());
  if (file.is_picture)
    options.SetNameValue("PHOTOMETRIC", "RGB")
        .SetNameValue("ALPHA", "YES")
        .SetNameValue("COMPRESS", "DEFLATE");
  StagedFile staged(path);
  GDALDatasetUniquePtr dataset(
      gdal_driver("GTiff").Create(staged.path().c_str(), frame.columns, frame.rows, count,
                                  file.is_picture ? GDT_Byte : GDT_Float32, options.List()));
  check(dataset != nullptr);

  std::array<double, 6> north_up{
      frame.affine[0], frame.affine[1], 0, frame.to_map({0, 1.0 * frame.rows}).y, 0,
      -frame.affine[5]};
  dataset->SetGeoTransform(north_up.data());
  dataset->SetSpatialRef(frame.crs.to_gdal().get());
  for (const auto& [key, value] : file.metadata)
    dataset->SetMetadataItem(key.c_str(), value.c_str());
  for (int n = 0; n < count; ++n) {
    GDALRasterBand& band = *dataset->GetRasterBand(n + 1);
    band.SetDescription(file.bands[n].name.c_str());
    band.SetUnitType(file.bands[n].unit.c_str());
    if (!file.is_picture) band.SetNoDataValue(te::kNaN);
    for (const auto& [key, value] : file.bands[n].stated)
      band.SetMetadataItem(key.c_str(), value.c_str());
  }
  // Whole strips go straight to the file, past GDAL's block cache.
  std::vector<float> strip(static_cast<std::size_t>(strip_rows) * frame.columns);
  for (int n = 0; n < count; ++n) {
    for (int top = 0; top < frame.rows; top += strip_rows) {
      for (int row = top; row < std::min(top + strip_rows, frame.rows); ++row) {
        std::copy_n(file.bands[n].values.row(frame.rows - 1 - row), frame.columns,
                    &strip[static_cast<std::size_t>(row - top) * frame.columns]);
      }
      std::vector<std::uint8_t> bytes(file.is_picture ? strip.size() : 0);
      std::copy_n(strip.begin(), bytes.size(), bytes.begin());
      check(dataset->GetRasterBand(n + 1)->WriteBlock(
                0, top / strip_rows,
                file.is_picture ? static_cast<void*>(bytes.data()) : strip.data()) == CE_None);
      progress.report((n + 1.0 * top / frame.rows) / count);
    }
  }
  CPLErrorReset();
  dataset.reset();
  check(!GdalScope::failed());

  // An earlier file's statistics and overviews would be shown in place of this one's. A CRS that
  // GeoTIFF cannot express is in a new sidecar.
  staged.commit();
  remove_sidecars(path);
  std::error_code ignored;
  std::filesystem::rename(staged.path() + ".aux.xml", path + ".aux.xml", ignored);
}

}  // namespace temap
