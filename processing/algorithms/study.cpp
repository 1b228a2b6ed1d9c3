#include <filesystem>
#include <string>
#include <utility>

#include "processing/algorithms/list.hpp"
#include "processing/area/area_input.hpp"
#include "processing/cartography/vector_styles.hpp"
#include "processing/catalogue/catalogue.hpp"
#include "processing/results/te_bands.hpp"
#include "processing/study/study_folder.hpp"
#include "processing/study/study_map.hpp"
#include "projections/files/download.hpp"

namespace temap::study_algorithm {
namespace {

/// A study chooses the region, and it runs the methods itself.
MapOptions read_study_map(OptionReader& in) {
  return read_map_options(
      in.without({"region", "method", "estimator", "window", "nw", "tapers", "cell-size", "edges",
                  "limits", "fixed-load-ratio", "load-phase", "fit-load-phase", "fit-unexpressed",
                  "moho-error", "coherence", "weights", "norm", "admittance-noise-threshold"}));
}

struct Options {
  OptionReader& in;
  VectorInput area = read_area(in, "The ground to study.", Use::required);
  MapOptions map = read_study_map(in);
  ProvinceOptions provinces = read_provinces(
      in, Use::advanced, "Polygons to outline and to give the Te of; or none.", kUsualProvinces);
  std::optional<double> margin = read_margin(in);
  int threads = in.threads();
  Output output = in.output({.name = "output",
                             .type = Type::folder_output,
                             .label = "Folder for the study",
                             .use = Use::required,
                             .help = "It is made if it is missing. An earlier study in it is "
                                     "replaced, and its other files are kept."});
};

/// A study can do without the catalogue's provinces, but not without those that the user names.
Table open_provinces(const VectorInput& input, const Crs& lonlat, const Feedback& feedback) {
  if (input.text == kNoProvinces || (!input.is_changed && !lonlat.is_on_earth()))
    return no_provinces(lonlat);
  try {
    return read_province_polygons(input, lonlat, feedback);
  } catch (const DownloadError& error) {
    if (input.is_changed) throw;
    feedback.warn(std::string("The study has no provinces, since ") + error.what() + ".");
    return no_provinces(lonlat);
  }
}

Report run(const Options& options, const Feedback& feedback) {
  require_room_for_study(options.output);
  const Inputs inputs = open_inputs(options.map.survey.inputs, feedback);
  const Crs& crs = inputs.topography.source->frame.crs;
  NamedArea named = open_area(options.area, crs, options.provinces, feedback.part(0, 0.02));
  Table polygons = open_provinces(options.provinces.input, crs, feedback.part(0.02, 0.05));
  name_field(polygons, options.provinces.name_field);

  const AreaMap area(std::move(named), options.margin, options.map, inputs,
                     feedback.part(0.05, 0.1));
  RasterFile map = study_map(area, feedback.part(0.1, 0.75));
  ProvinceOverlay provinces =
      overlay_provinces(std::move(polygons), options.provinces, map, 0, feedback.part(0.75, 0.8));
  keep_those_on_the_map(provinces);
  if (provinces.names >= 0)
    provinces.table.style = province_style(ramp_of(map.bands.front()), " km",
                                           provinces.table.columns[provinces.names].name);
  Report report = area.describe() + describe_assumptions(map) +
                  describe_te(map, options.output, feedback, inputs.topography.source.get());
  write_study(options.output, std::move(map), *inputs.topography.source, provinces,
              feedback.part(0.8, 1));
  for (const FolderFile& file : study_files())
    report.emplace_back(file.name,
                        (std::filesystem::path(options.output.text) / file.file).string());
  return report;
}

}  // namespace

Algorithm definition() {
  Algorithm study = with_options(
      {.id = "study",
       .title = "Study an area",
       .help =
           "Maps the effective elastic thickness (Te) of an area, and writes a report that says "
           "what to quote. Te measures how strongly the lithosphere resists bending.\n\n"
           "Give only the area and a folder. Temap downloads global topography, gravity and "
           "geological provinces once (8 MB), and chooses the margin and the projection. You "
           "can give your own data instead.\n\n"
           "The folder gets the Te map, a table of the provinces, a map to print, the "
           "references and report.html. Read the report first.",
       .tags = "start, area, province, craton, report, map"},
      run);
  for (Parameter& parameter : study.parameters) {
    if (parameter.name == "topography") parameter.fallback = kUsualTopography;
    if (parameter.name == "gravity") parameter.fallback = kUsualGravity;
    if (parameter.name == "max-wavelength")
      parameter.help = "The longest to fit. By default Temap chooses it from the Te that it finds.";
    // QGIS cannot list the fields of provinces that are not yet downloaded, and would complain.
    if (parameter.type == Type::field) parameter.type = Type::text;
    if (parameter.is_output()) parameter.files = study_files();
    if (parameter.name != "area" && !parameter.is_output() && parameter.use != Use::hidden)
      parameter.use = Use::advanced;
  }
  return study;
}

}  // namespace temap::study_algorithm
