#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/framework/memory.hpp"
#include "processing/geology/shapes.hpp"
#include "processing/inspection/cube.hpp"
#include "processing/inspection/presentation.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/table_result.hpp"
#include "processing/results/te_bands.hpp"
#include "projections/text.hpp"

namespace temap::spectra_algorithm {
namespace {

/// The places of each figure: one point or area, or the points of a transect.
using Groups = std::vector<std::vector<Place>>;

struct Options {
  OptionReader& in;
  MapOptions map = read_map_options(in);
  Given points = in.text({.name = "points",
                          .label = "Points",
                          .unit = "LON/LAT,...",
                          .help = "On a Cartesian grid, in its own coordinates."});
  Given transect = in.text({.name = "transect",
                            .label = "Transect",
                            .unit = "LON/LAT,...",
                            .help = "Two or more points, joined by the shortest lines."});
  VectorInput places = in.vector({.name = "places",
                                  .label = "Places",
                                  .use = Use::basic,
                                  .help = "A layer of points, transects or polygons."});
  Given name_field = in.text({.name = "name-field",
                              .type = Type::field,
                              .label = "Name places by",
                              .help = "By default, the field called name.",
                              .parent = "places"});
  int threads = in.threads();
  Output output =
      read_tables_output(in, "Spectra",
                         "The tables spectra, estimates and misfit, and the posterior if the "
                         "method has one. With a .csv, all but the first go beside it.");
  Output figure = read_figure_output(in, "Figure");
  Output cube = in.output({.name = "cube",
                           .type = Type::file_output,
                           .label = "All spectra as netCDF",
                           .choices = {"nc"},
                           .help = "The spectra of every cell, by wavelength, y and x."});
};

void add_points(const Inspection& inspection, const Path& points,
                const std::vector<std::string>& names, Groups& groups,
                const te::Progress& progress) {
  std::vector<Place> places = inspection.at_points(points, progress);
  for (std::size_t n = 0; n < places.size(); ++n) {
    if (n < names.size() && !names[n].empty()) places[n].name = names[n];
    groups.push_back({std::move(places[n])});
  }
}

void add_layer(const Inspection& inspection, const Options& options, Groups& groups,
               const Feedback& feedback) {
  const Table table = read_shapes(options.places, inspection.frame().crs, {}, feedback.part(0, 0));
  const int field = options.name_field.has_value()
                        ? table.require(options.name_field.text, options.name_field.name)
                        : table.find("name");
  const Unprojector unproject(table.crs, inspection.lonlat(), inspection.frame().shape().dx);
  Path points;
  std::vector<std::string> names;
  for (int n = 0; n < std::ssize(table.features); ++n) {
    const Feature& feature = table.features[n];
    const te::Progress progress =
        feedback.progress.step(n, static_cast<int>(table.features.size()));
    const std::string name = field >= 0 ? text_of(feature.values[field]) : "";
    if (const std::vector<Path> rings =
            table.dimension == 2 ? unproject.rings(feature.geometry) : std::vector<Path>();
        !rings.empty()) {
      groups.push_back({inspection.over(rings, progress)});
      groups.back()[0].name = name.empty() ? fmt::format("polygon {}", n + 1) : name;
      continue;
    }
    for (const Path& own : feature.geometry.paths()) {
      const Path path = unproject.path(own);
      if (table.dimension == 1) groups.push_back(inspection.along(path, progress));
      if (table.dimension > 0 || path.empty()) continue;
      points.push_back(path.front());
      names.push_back(name);
    }
  }
  add_points(inspection, points, names, groups, feedback.progress.part(1, 1));
}

bool has_data(const std::vector<Place>& places) {
  return std::any_of(places.begin(), places.end(),
                     [](const Place& place) { return !place.found.scales.empty(); });
}

std::optional<Figure> figure_of(const std::vector<Place>& places) {
  if (!has_data(places)) return std::nullopt;
  return places.size() == 1 ? place_figure(places[0]) : transect_figure(places);
}

bool holds_table(const std::string& path, const std::string& name) {
  if (lowercase(path).ends_with(".csv"))
    return std::filesystem::exists(path.substr(0, path.size() - 4) + "-" + name + ".csv");
  try {
    return !read_table({path, name}).features.empty();
  } catch (const te::InputError&) {
    return false;
  }
}

Report run(const Options& options, const Feedback& feedback) {
  const Path points = parse_points(options.points), transect = parse_points(options.transect);
  require_room_for(options.output.text, {"spectra", "estimates", "misfit"});
  if (options.map.settings.fit.loads == te::LoadModel::measured)
    require_room_for(options.output.text, {"posterior"});
  te::require(options.map.settings.spectra.estimator == te::Estimator::wavelet || !points.empty() ||
                  !transect.empty() || options.places.has_value(),
              "an area's spectra are averaged from wavelets: for moving windows, give --points, "
              "--transect or --places");
  const Inspection inspection(options.map, feedback.part(0, 0.4));
  check_size(inspection.frame(), options.map.settings.fit, feedback);
  if (options.cube.has_value())
    require_memory(options.map.survey.memory, inspection.frame(), [&](const Frame& frame) {
      return estimate_bytes(frame, 0, {}) +
             cube_bytes(inspection.analysis()) * static_cast<double>(frame.shape().size()) /
                 static_cast<double>(inspection.frame().shape().size());
    });

  Groups groups;
  add_points(inspection, points, {}, groups, feedback.progress.part(0.4, 0.5));
  if (!transect.empty())
    groups.push_back(inspection.along(transect, feedback.progress.part(0.5, 0.6)));
  if (options.places.has_value()) add_layer(inspection, options, groups, feedback.part(0.6, 0.8));
  if (groups.empty()) groups.push_back({inspection.over({}, feedback.progress.part(0.4, 0.8))});
  const auto empty = std::count_if(groups.begin(), groups.end(), std::not_fn(has_data));
  te::require(empty < std::ssize(groups),
              "no place has data: the map covers {} (W/E/S/N), and longitude comes first",
              Region::around(inspection.frame(), inspection.lonlat()).text());
  if (empty > 0)
    feedback.warn(fmt::format("{} of the {} places lie outside the data, and have no spectra.",
                              empty, groups.size()));

  if (const double held = te::summarise(inspection.analysis().shortest_held()).maximum; held > 0)
    feedback.note(fmt::format(
        "In places the data hold no wavelength under {:.0f} km. Those that they lack are filtered "
        "out and not fitted: see the field shortest_wavelength.",
        held / te::kKm));

  if (options.cube.has_value())
    write_spectra_cube(options.cube.text, inspection,
                       provenance(*options.cube.run, options.cube.text),
                       feedback.progress.part(0.8, 0.95));
  write_figures(
      options.figure, groups.size(), [&](std::size_t n) { return figure_of(groups[n]); },
      feedback.part(0.95, 1));
  std::vector<Place> places;
  for (auto& group : groups) places.insert(places.end(), group.begin(), group.end());
  Report report = write_result(options.output, place_tables(places, inspection.lonlat()));
  if (options.map.settings.fit.loads != te::LoadModel::measured &&
      holds_table(options.output.text, "posterior"))
    feedback.warn("The table posterior of this output is an earlier run's.");
  report.emplace_back("places", static_cast<double>(places.size()));
  if (places.size() > 1) return report;
  const te::Diagnosis& found = places[0].found;
  return report +
         Report{{"te_km", found[&te::TeMap::te] / te::kKm},
                {"te_lower_km", found[&te::TeMap::te_lower] / te::kKm},
                {"te_upper_km", found[&te::TeMap::te_upper] / te::kKm},
                {"load_ratio", found[&te::TeMap::load_ratio]},
                {"noise", found[&te::TeMap::noise]},
                {"shortest_wavelength_km", found[&te::TeMap::shortest_wavelength] / te::kKm},
                {"te_alternative_km", found[&te::TeMap::te_alternative] / te::kKm}};
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "spectra",
       .title = "Spectra at places",
       .group = kDiagnoseGroup,
       .help = "Shows the spectra behind an estimate, at points, along transects or over areas. It "
               "gives the observed and predicted coherence and admittance with their errors, the "
               "noise, "
               "the power, f and the misfit.\n\n"
               "A polygon gives one Te with limits, from its averaged spectra. With no place at "
               "all, so "
               "does the whole area.",
       .tags = "coherence, admittance, transect, posterior, misfit"},
      run);
}

}  // namespace temap::spectra_algorithm
