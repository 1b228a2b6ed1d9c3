#include "processing/plain_grid.hpp"

#include "libte/core/require.hpp"
#include "processing/preparation/inputs.hpp"

namespace temap {

Parameters plain_grid_input(Type type) {
  Parameters parameters = raster_input(
      {.name = "input",
       .type = type,
       .measure = Measure::any,
       .label = "Grid",
       .use = Use::required,
       .help = "Any raster that GDAL opens, a text table, a gravity model, a Geosoft, "
               "ICGEM or Sandwell grid, or CRUST1.0's crust1.bnds. It may be compressed."});
  for (Parameter& parameter : parameters) {
    parameter.use = parameter.use == Use::hidden ? Use::basic : parameter.use;
    if (parameter.name == "input-crs")
      parameter.help =
          "Replaces the file's own CRS: a code such as EPSG:4326, or m or km for a plain Cartesian "
          "grid.";
  }
  parameters.push_back(max_degree_parameter());
  return parameters;
}

std::shared_ptr<RasterSource> open_plain_grid(const Arguments& arguments,
                                              const Feedback& feedback) {
  auto source = open_raster(arguments.raster("input", {"gravity", "topography", "z"}), feedback);
  if (arguments.is_changed("input-unit")) source->unit = arguments.text("input-unit");
  return source;
}

RasterFile plain_grid_on(const RasterSource& source, const Frame& frame, Kernel kernel,
                         const te::Progress& progress) {
  const auto* model = dynamic_cast<const HarmonicSource*>(&source);
  const te::Grid values =
      model != nullptr ? model->on(frame, 0, progress) : resample(source, frame, kernel, progress);
  te::require(te::summarise(values).count > 0, "'{}' has no data in the region", source.path);
  Band band{source.band.empty() ? "z" : source.band, source.unit, te::FloatGrid(values)};
  for (const char* key :
       {stated::kGravityKind, stated::kGravityHeight, stated::kDisturbance, stated::kTopographyKind,
        stated::kMinWavelength, stated::kReductionDensity, stated::kFunctional, stated::kSetting,
        stated::kPositive}) {
    if (const auto value = source.states(key)) band.stated[key] = *value;
  }
  RasterFile file{frame, {band}};
  if (source.heights) {
    file.bands.front().stated[stated::kHeightsBand] = "height";
    file.bands.push_back({"height", "m", te::FloatGrid(resample(*source.heights, frame, kernel))});
  }
  return file;
}

Report describe_values(const RasterFile& file) {
  const Band& band = file.bands.front();
  const te::Summary range = te::summarise(te::Grid(band.values));
  return {{"least", range.minimum},
          {"greatest", range.maximum},
          {"mean", range.mean},
          {"unit", band.unit},
          {"missing", static_cast<double>(band.values.size() - range.count)}};
}

}  // namespace temap
