
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/inspection/cube.hpp"
#include "processing/inspection/presentation.hpp"
#include "processing/memory.hpp"
#include "processing/provenance.hpp"
#include "processing/shapes.hpp"
#include "processing/table_result.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr std::size_t kMostFigures = 50;

/// The places of each figure: one point or area, or the points of a transect.
using Groups = std::vector<std::vector<Place>>;

Path parse_points(const Arguments& arguments, const std::string& name) {
  const std::vector<double> numbers = parse_numbers(arguments.text(name), ",/;");
  te::require(numbers.size() % 2 == 0 && numbers.empty() == !arguments.has(name),
              "--{} is '{}', but must be pairs of coordinates, as LON/LAT,LON/LAT", name,
              arguments.text(name));
  Path points;
  for (std::size_t n = 0; n < numbers.size(); n += 2)
    points.push_back({numbers[n], numbers[n + 1]});
  return points;
}

void add_points(const Inspection& inspection, const Path& points,
                const std::vector<std::string>& names, Groups& groups,
                const te::Progress& progress) {
  std::vector<Place> places = inspection.at_points(points, progress);
  for (std::size_t n = 0; n < places.size(); ++n) {
    if (n < names.size() && !names[n].empty()) places[n].name = names[n];
    groups.push_back({std::move(places[n])});
  }
}

void add_layer(const Inspection& inspection, const Arguments& arguments, Groups& groups,
               const Feedback& feedback) {
  const Table table =
      read_shapes(arguments, "places", inspection.frame().crs, {}, feedback.part(0, 0));
  const int field = arguments.has("name-field")
                        ? table.require(arguments.text("name-field"), "name-field")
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

void draw(const Groups& groups, const Arguments& arguments, const Feedback& feedback) {
  std::size_t drawn = 0;
  for (std::size_t n = 0; n < groups.size() && arguments.has("figure"); ++n) {
    if (!has_data(groups[n])) continue;
    if (drawn == kMostFigures)
      return feedback.note(fmt::format(
          "Only the first {} places are drawn. The tables hold them all.", kMostFigures));
    write_figures(arguments,
                  groups[n].size() == 1 ? place_figure(groups[n][0]) : transect_figure(groups[n]),
                  drawn++ == 0 ? "" : fmt::format("-{}", n + 1));
    feedback.progress.report(1);
  }
}

Report run(const Arguments& arguments, const Feedback& feedback) {
  const Path points = parse_points(arguments, "points"),
             transect = parse_points(arguments, "transect");
  require_room_for(arguments.text("output"), {"spectra", "estimates", "misfit"});
  const Inspection inspection(arguments, feedback.part(0, 0.4));
  if (arguments.has("cube"))
    require_memory(arguments, inspection.frame(), [&](const Frame& frame) {
      return estimate_bytes(frame, 0, {}) +
             cube_bytes(inspection.analysis()) * static_cast<double>(frame.shape().size()) /
                 static_cast<double>(inspection.frame().shape().size());
    });

  Groups groups;
  add_points(inspection, points, {}, groups, feedback.progress.part(0.4, 0.5));
  if (!transect.empty())
    groups.push_back(inspection.along(transect, feedback.progress.part(0.5, 0.6)));
  if (arguments.has("places")) add_layer(inspection, arguments, groups, feedback.part(0.6, 0.8));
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

  if (arguments.has("cube"))
    write_spectra_cube(arguments.text("cube"), inspection,
                       provenance("spectra", arguments, arguments.text("cube")),
                       feedback.progress.part(0.8, 0.95));
  draw(groups, arguments, feedback.part(0.95, 1));
  std::vector<Place> places;
  for (auto& group : groups) places.insert(places.end(), group.begin(), group.end());
  Report report = write_result("spectra", arguments, place_tables(places, inspection.lonlat()));
  report.emplace_back("places", static_cast<double>(places.size()));
  if (places.size() > 1) return report;
  const te::Diagnosis& found = places[0].found;
  return report + Report{{"te_km", found.te / te::kKm},
                         {"te_lower_km", found.te_lower / te::kKm},
                         {"te_upper_km", found.te_upper / te::kKm},
                         {"load_ratio", found.load_ratio},
                         {"noise", found.noise},
                         {"shortest_wavelength_km", found.shortest_wavelength / te::kKm},
                         {"te_alternative_km", found.te_alternative / te::kKm}};
}

}  // namespace

Algorithm spectra_algorithm() {
  return {
      .id = "spectra",
      .title = "Spectra at places",
      .group = kDiagnoseGroup,
      .help =
          "Shows the spectra behind an estimate, at points, along transects or over areas. It "
          "gives the observed and predicted coherence and admittance with their errors, the noise, "
          "the power, f and the misfit.\n\n"
          "A polygon gives one Te with limits, from its averaged spectra. With no place at all, so "
          "does the whole area.",
      .parameters =
          concatenate({Inspection::parameters(),
                       {{.name = "points",
                         .label = "Points",
                         .unit = "LON/LAT,...",
                         .help = "On a Cartesian grid, in its own coordinates."},
                        {.name = "transect",
                         .label = "Transect",
                         .unit = "LON/LAT,...",
                         .help = "Two or more points, joined by the shortest lines."}},
                       vector_input({.name = "places",
                                     .type = Type::vector,
                                     .label = "Places",
                                     .use = Use::basic,
                                     .help = "A layer of points, transects or polygons."}),
                       {{.name = "name-field",
                         .type = Type::field,
                         .label = "Name places by",
                         .help = "By default, the field called name.",
                         .parent = "places"},
                        threads_parameter(),
                        tables_output("Spectra",
                                      "The tables spectra, estimates and misfit. With a .csv, the "
                                      "last two go beside it."),
                        figure_output("Figure"),
                        {.name = "cube",
                         .type = Type::file_output,
                         .label = "All spectra as netCDF",
                         .choices = {"nc"},
                         .help = "The spectra of every cell, by wavelength, y and x."}}}),
      .run = run,
  };
}

}  // namespace temap
