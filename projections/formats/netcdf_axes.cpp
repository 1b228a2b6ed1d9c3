#include "projections/formats/netcdf_axes.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/gdal.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

struct NetcdfAxis {
  AxisRole role = AxisRole::unknown;
  std::string unit;
  std::vector<double> coordinates;
};

NetcdfAxis read_axis(const GDALDimension& dimension, GDALGroup& root) {
  NetcdfAxis axis;
  auto variable = dimension.GetIndexingVariable();
  if (!variable) variable = root.OpenMDArray(dimension.GetName());
  if (!variable || variable->GetDimensionCount() != 1 ||
      variable->GetTotalElementsCount() != dimension.GetSize() || dimension.GetSize() > 10'000'000)
    return axis;
  axis.unit = lowercase(variable->GetUnit());
  axis.role = axis_role(dimension.GetName());
  if (axis.unit.starts_with("deg") && (contains(axis.unit, "east") || axis.unit.ends_with("_e")))
    axis.role = AxisRole::longitude;
  if (axis.unit.starts_with("deg") && (contains(axis.unit, "north") || axis.unit.ends_with("_n")))
    axis.role = AxisRole::latitude;
  axis.coordinates.resize(dimension.GetSize());
  const GUInt64 start = 0;
  const std::size_t count = axis.coordinates.size();
  if (!variable->Read(&start, &count, nullptr, nullptr, GDALExtendedDataType::Create(GDT_Float64),
                      axis.coordinates.data()))
    axis.coordinates.clear();
  for (double& value : axis.coordinates)
    value = value * variable->GetScale() + variable->GetOffset();
  return axis;
}

std::string file_of(const std::string& opened) {
  if (!lowercase(opened).starts_with("netcdf:")) return opened;
  return replaced(opened.substr(7, opened.rfind(':') - 7), "\"", "");
}

Crs crs_of(const NetcdfAxis& x, const NetcdfAxis& y) {
  if (x.role == AxisRole::longitude && y.role == AxisRole::latitude) return Crs::wgs84();
  if (x.unit != y.unit) return {};
  if (x.unit == "m" || x.unit.starts_with("met")) return Crs::cartesian();
  if (x.unit == "km" || x.unit.starts_with("kilomet")) return Crs::cartesian(te::kKm);
  return {};
}

}  // namespace

std::shared_ptr<RasterSource> with_netcdf_axes(const std::shared_ptr<RasterSource>& source,
                                               const std::string& opened, bool placed,
                                               const Feedback& feedback) {
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open(file_of(opened).c_str(), GDAL_OF_MULTIDIM_RASTER));
  const auto root = dataset ? dataset->GetRootGroup() : nullptr;
  const auto variable =
      root ? root->OpenMDArray(source->states("NETCDF_VARNAME").value_or("")) : nullptr;
  NetcdfAxis x, y;
  if (variable && variable->GetDimensionCount() >= 2) {
    x = read_axis(**variable->GetDimensions().rbegin(), *root);
    y = read_axis(**(variable->GetDimensions().rbegin() + 1), *root);
  }
  if (x.coordinates.size() < 2 || y.coordinates.size() < 2) {
    te::require(placed, "'{}' has no coordinate variables to say where its cells lie",
                source->path);
    return source;
  }
  const bool transposed = is_northward(x.role) && !is_northward(y.role);
  if (transposed) std::swap(x, y);
  if (!source->frame.crs.is_known()) source->stated[kAxesCrs] = crs_of(x, y).wkt();

  const Frame& frame = source->frame;
  const auto matches = [](const std::vector<double>& coordinates, double first, double last) {
    const double step = std::abs(last - first) / static_cast<double>(coordinates.size() - 1);
    const auto [low, high] = std::minmax(coordinates.front(), coordinates.back());
    // GDAL may give longitudes on another turn, or lengths in another unit.
    return is_even(coordinates) &&
           (std::abs(high - low - std::abs(last - first)) < step / 2 ||
            std::abs((high - low) * te::kKm - std::abs(last - first)) < step / 2);
  };
  const Point first = frame.node(0, 0), last = frame.node(frame.columns - 1, frame.rows - 1);
  if (placed && !transposed && matches(x.coordinates, first.x, last.x) &&
      matches(y.coordinates, first.y, last.y))
    return source;

  // GDAL's classic interface may have turned the rows over, so they are read as they are stored.
  te::require(
      variable->GetDimensionCount() == 2,
      "'{}' has uneven or swapped axes and more than two dimensions: extract one layer first",
      source->path);
  require_table_size(static_cast<double>(x.coordinates.size()),
                     static_cast<double>(y.coordinates.size()), source->path);
  te::Grid values({static_cast<int>(x.coordinates.size()), static_cast<int>(y.coordinates.size())});
  const std::array<GUInt64, 2> start{};
  const std::array<std::size_t, 2> counts{variable->GetDimensions()[0]->GetSize(),
                                          variable->GetDimensions()[1]->GetSize()};
  const std::array<GPtrDiff_t, 2> strides{transposed ? 1 : values.columns(),
                                          transposed ? values.columns() : 1};
  const auto unpacked = variable->GetUnscaled();
  te::require(unpacked && unpacked->Read(start.data(), counts.data(), nullptr, strides.data(),
                                         GDALExtendedDataType::Create(GDT_Float64), values.row(0)),
              "'{}' is damaged or cut short{}", source->path, GdalScope::reason());
  bool has_marker = false;
  const double marker = unpacked->GetNoDataValueAsDouble(&has_marker);
  for (double& value : values)
    value = (has_marker && value == marker) || !std::isfinite(value) ? te::kNaN : value;

  auto regular = std::make_shared<MemorySource>(
      on_even_axes(std::move(values), x.coordinates, y.coordinates, source->path, feedback));
  regular->frame.crs = frame.crs;
  regular->band = source->band;
  regular->bands = source->bands;
  regular->unit = source->unit;
  regular->stated = source->stated;
  return regular;
}

}  // namespace temap
