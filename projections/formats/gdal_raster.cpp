#include "projections/formats/gdal_raster.hpp"

#include <ogr_spatialref.h>

#include <cmath>
#include <filesystem>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/netcdf_axes.hpp"
#include "projections/gdal.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

void add_metadata(GDALMajorObject& object, Metadata& metadata) {
  for (char** item = object.GetMetadata(); item != nullptr && *item != nullptr; ++item) {
    const std::string_view entry = *item;
    const std::size_t equals = entry.find('=');
    if (equals != std::string_view::npos)
      metadata[std::string(entry.substr(0, equals))] = entry.substr(equals + 1);
  }
}

GDALDatasetUniquePtr open_dataset(const std::string& path) {
  GDALDatasetUniquePtr dataset(
      GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR));
  if (dataset) return dataset;
  std::error_code ignored;
  te::require(std::filesystem::exists(path, ignored) || contains(path, ":"), "'{}' does not exist",
              path);
  te::refuse("'{}' cannot be read as a grid{}", path, GdalScope::reason());
}

std::vector<std::string> names_of_bands(GDALDataset& dataset) {
  std::vector<std::string> names;
  for (GDALRasterBand* band : dataset.GetBands()) {
    const char* variable = band->GetMetadataItem("NETCDF_VARNAME");
    names.emplace_back(
        variable != nullptr && dataset.GetRasterCount() == 1 ? variable : band->GetDescription());
  }
  return names;
}

class GdalSource : public RasterSource {
 public:
  GdalSource(GDALDatasetUniquePtr dataset, int index, NoData no_data)
      : dataset_(std::move(dataset)),
        band_(dataset_->GetRasterBand(index + 1)),
        no_data_(std::move(no_data)) {
    band = names_of_bands(*dataset_)[index];
    unit = band_->GetUnitType();
    add_metadata(*dataset_, stated);
    add_metadata(*band_, stated);
    if (unit.empty()) unit = states("units").value_or("");
    // GMT keeps the unit in brackets after the name.
    const std::string title = states("long_name").value_or("");
    const std::size_t open = title.find_last_of("([");
    if (unit.empty() && open != std::string::npos &&
        (title.ends_with(')') || title.ends_with(']'))) {
      const std::string word = lowercase(title.substr(open + 1, title.size() - open - 2));
      if (word == "m" || word == "km" || word == "mgal") unit = title.substr(open + 1, word.size());
    }
    int has_no_data = 0;
    const double marked = band_->GetNoDataValue(&has_no_data);
    if (has_no_data != 0 && !no_data_.ignore_file)
      marked_ = band_->GetRasterDataType() == GDT_Float32 ? static_cast<float>(marked) : marked;
  }

  te::Grid read(const te::Window& window) const override {
    te::Grid values = read_band(*band_, window);
    const double scale = band_->GetScale(), offset = band_->GetOffset();
    for (double& value : values) {
      const double unpacked = value * scale + offset;
      value = value == marked_ || !std::isfinite(value) || no_data_.holds(value) ||
                      no_data_.holds(unpacked)
                  ? te::kNaN
                  : unpacked;
    }
    if ((band_->GetMaskFlags() & GMF_PER_DATASET) != 0) {
      const te::Grid mask = read_band(*band_->GetMaskBand(), window);
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = mask[i] == 0 ? te::kNaN : values[i];
    }
    return values;
  }

 private:
  te::Grid read_band(GDALRasterBand& from, const te::Window& window) const {
    te::Grid values({window.columns, window.rows});
    const std::scoped_lock lock(mutex_);
    const GdalScope scope;
    const CPLErr status =
        from.RasterIO(GF_Read, window.column, window.row, window.columns, window.rows,
                      values.row(0), window.columns, window.rows, GDT_Float64, 0, 0, nullptr);
    te::require(status == CE_None, "'{}' is damaged or cut short{}", path, GdalScope::reason());
    // GDAL's block cache would otherwise grow to a twentieth of the machine's memory.
    cached_ += values.size();
    if (cached_ > 12'000'000) {
      from.FlushCache();
      cached_ = 0;
    }
    return values;
  }

  GDALDatasetUniquePtr dataset_;
  GDALRasterBand* band_;
  NoData no_data_;
  double marked_ = te::kNaN;
  mutable std::mutex mutex_;
  mutable std::size_t cached_ = 0;
};

std::vector<std::string> subdatasets(GDALDataset& dataset) {
  std::vector<std::string> paths;
  // The netCDF driver answers for the whole list, but not for one item of it.
  while (const char* path =
             CSLFetchNameValue(dataset.GetMetadata("SUBDATASETS"),
                               fmt::format("SUBDATASET_{}_NAME", paths.size() + 1).c_str()))
    paths.emplace_back(path);
  return paths;
}

}  // namespace

std::shared_ptr<RasterSource> open_gdal_raster(const RasterRequest& request,
                                               const Feedback& feedback) {
  const GdalScope scope;
  GDALDatasetUniquePtr dataset = open_dataset(request.path);
  const bool netcdf = std::string_view(dataset->GetDriverName()) == "netCDF";
  int index = 0;
  std::vector<std::string> variables = names_of_bands(*dataset);
  if (const std::vector<std::string> parts = subdatasets(*dataset);
      !parts.empty() && (netcdf || dataset->GetRasterCount() == 0)) {
    variables.clear();
    for (const std::string& part : parts)
      variables.push_back(part.substr(part.find_last_of(":/") + 1));
    dataset = open_dataset(parts[choose_band(variables, request, feedback)]);
    te::require(dataset->GetRasterCount() == 1,
                "the variable has {} layers: open it as {} and choose one with the band parameter",
                dataset->GetRasterCount(), dataset->GetDescription());
  } else {
    te::require(dataset->GetRasterCount() > 0, "'{}' holds no grid", request.path);
    index = choose_band(variables, request, feedback);
  }
  te::require(GDALDataTypeIsComplex(dataset->GetRasterBand(index + 1)->GetRasterDataType()) == 0,
              "'{}' holds complex numbers", request.path);

  Frame frame{.columns = dataset->GetRasterXSize(), .rows = dataset->GetRasterYSize()};
  if (const OGRSpatialReference* reference = dataset->GetSpatialRef()) frame.crs = Crs(*reference);
  // GDAL needs a dictionary, which it does not ship, for most of ER Mapper's datums.
  const char* projection = dataset->GetMetadataItem("PROJ", "ERS");
  const bool geodetic = projection != nullptr && lowercase(projection) == "geodetic";
  const bool placed =
      dataset->GetGeoTransform(frame.affine.data()) == CE_None && frame.affine != Frame().affine;
  const std::string opened = dataset->GetDescription();
  std::shared_ptr<RasterSource> source =
      std::make_shared<GdalSource>(std::move(dataset), index, request.no_data);
  source->path = request.path;
  source->bands = variables;
  source->frame = frame;
  if (geodetic) source->stated[kAxesCrs] = Crs::wgs84().wkt();
  if (netcdf) return with_netcdf_axes(source, opened, placed, feedback);
  const double area = frame.affine[1] * frame.affine[5] - frame.affine[2] * frame.affine[4];
  te::require(placed && std::isnormal(area) && std::isfinite(frame.affine[0] + frame.affine[3]),
              "'{}' does not say where its cells lie: georeference it first", request.path);
  return source;
}

std::vector<std::string> files_of(const std::string& path) {
  std::set<std::string> files;
  std::error_code error;
  if (std::filesystem::is_regular_file(path, error)) files.insert(path);
  for (const auto& entry : std::filesystem::directory_iterator(path, error))
    files.insert(entry.path().string());
  const GdalScope scope;
  // GDAL would read a whole text table just to open it.
  GDALDriverH driver = path.empty() ? nullptr : GDALIdentifyDriver(path.c_str(), nullptr);
  const GDALDatasetUniquePtr dataset(
      driver == nullptr || std::string_view(GDALGetDriverShortName(driver)) == "XYZ"
          ? nullptr
          : GDALDataset::Open(path.c_str(), GDAL_OF_RASTER));
  const CPLStringList listed(dataset ? dataset->GetFileList() : nullptr);
  for (int n = 0; n < listed.size(); ++n) files.insert(listed[n]);
  return {files.begin(), files.end()};
}

std::vector<std::string> band_names(const std::string& path) {
  const GdalScope scope;
  return names_of_bands(*open_dataset(path));
}

}  // namespace temap
