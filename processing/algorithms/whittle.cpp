#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/geology/province_tables.hpp"
#include "processing/geology/shapes.hpp"
#include "processing/inspection/area_fits.hpp"
#include "processing/preparation/estimate_settings.hpp"
#include "processing/preparation/survey.hpp"
#include "processing/results/table_result.hpp"

namespace temap::whittle_algorithm {
namespace {

struct Options {
  OptionReader& in;
  SurveyOptions survey = read_survey(in);
  VectorInput polygons =
      in.vector({.name = "polygons",
                 .label = "Polygons",
                 .use = Use::basic,
                 .help = "Each gets its own estimate. By default, the whole map gets one."});
  Given name_field = in.text({.name = "name-field",
                              .type = Type::field,
                              .label = "Name polygons by",
                              .help = "By default, the first field with name in its name.",
                              .parent = "polygons"});
  te::FitSettings fit = read_search(in);
  int threads = in.threads();
  Output output = read_tables_output(in, "Te by maximum likelihood",
                                     "The layer whittle, and the table whittle_residuals. With a "
                                     ".csv, the second goes beside it.");
  Output figure = read_figure_output(in, "Residuals");
};

Table whole_map(const Frame& frame) {
  const double east = frame.columns, north = frame.rows;
  Path ring{{0, 0}, {east, 0}, {east, north}, {0, north}, {0, 0}};
  for (Point& corner : ring) corner = frame.to_map(corner);
  return {.crs = frame.crs,
          .features = {{Geometry::polygon(densified(ring, frame.affine[1] * east / 32))}}};
}

/// The true area of each cell that has data, and 0 for any other.
te::Grid mapped_areas(const Prepared& prepared) {
  return te::combine([](double g, double h, double area) { return std::isnan(g + h) ? 0 : area; },
                     prepared.survey.bouguer, prepared.survey.topography,
                     cell_areas(prepared.frame));
}

std::vector<AreaFit> fit_polygons(const te::WhittleSurvey& survey, const Prepared& prepared,
                                  const Table& polygons, int names, const Feedback& feedback) {
  const Frame& frame = prepared.frame;
  const te::Field mapped = mapped_areas(prepared);
  const std::vector<std::vector<Path>> rings =
      rings_of(polygons, frame, feedback.progress.part(0, 0));
  const Overlay overlay(frame);
  const int count = static_cast<int>(rings.size());
  std::vector<AreaFit> areas;
  for (int n = 0; n < count; ++n) {
    Cover cover = overlay.cover(rings[n]);
    if (cover.shares.empty()) continue;
    const Feature& feature = polygons.features[n];
    const std::string name = names >= 0 ? text_of(feature.values[names]) : "";
    const te::Zone zone{cover.box, std::move(cover.shares)};
    const double coverage = zone.sum(mapped) / true_area(rings[n], frame.crs.lonlat());
    areas.push_back({name.empty() ? fmt::format("polygon {}", n + 1) : name, feature.geometry,
                     survey.fit(zone, feedback.progress.step(n, count)), std::min(coverage, 1.0)});
  }
  te::require(!areas.empty(), "no polygon lies on the map, which covers {} (W/E/S/N)",
              Region::around(frame, frame.crs.lonlat()).text());
  if (std::ssize(areas) < count)
    feedback.note(
        fmt::format("{} polygons lie off the map, and are left out.", count - std::ssize(areas)));
  return areas;
}

void warn_of_doubts(const std::vector<AreaFit>& areas, const Feedback& feedback) {
  const auto warn = [&](const auto& holds, const char* words) {
    const auto count = std::count_if(areas.begin(), areas.end(), holds);
    if (count == 0) return;
    feedback.warn((areas.size() == 1
                       ? "Here "
                       : fmt::format("In {} of the {} areas, ", count, areas.size())) +
                  words);
  };
  const auto flagged = [](int flags) {
    return [flags](const AreaFit& area) { return area.fit && (area.fit->flags & flags) != 0; };
  };
  warn([](const AreaFit& area) { return !area.fit; },
       "the data hold too few harmonics for an estimate.");
  warn([](const AreaFit& area) { return area.fit && area.coverage < 0.5; },
       "under half of the outline has data on the map, and only that part is fitted. See the field "
       "coverage.");
  warn(flagged(te::Flag::kOnBound + te::Flag::kOutOfBand),
       "Te is no measurement: it lies on a bound, or its transition lies outside the wavelengths "
       "that the area holds.");
  warn(flagged(te::Flag::kNotConverged), "the fit did not converge.");
  warn(
      flagged(te::Flag::kPoorFit),
      "the residuals reject the model of one plate under two loads of one spectrum. The errors are "
      "widened, but Te may still lie far outside them. Look at the figure, and compare estimate "
      "--method posterior.");
}

Report run(const Options& options, const Feedback& feedback) {
  require_room_for(options.output.text, kAreaTables);
  te::require(options.polygons.has_value() || !options.name_field.has_value(),
              "--name-field needs --polygons");
  const Prepared prepared = prepare(options.survey, {}, feedback.part(0, 0.3));
  const Frame& frame = prepared.frame;
  const Table polygons = options.polygons.has_value()
                             ? read_shapes(options.polygons, frame.crs, 2, feedback.part(0.3, 0.32))
                             : whole_map(frame);
  te::FitSettings settings = options.fit;
  settings.min_wavelength = prepared.min_wavelength;
  const te::WhittleSurvey survey(prepared.survey, settings, feedback.progress.part(0.32, 0.35));

  std::vector<AreaFit> areas;
  if (options.polygons.has_value()) {
    areas = fit_polygons(survey, prepared, polygons, name_field(polygons, options.name_field),
                         feedback.part(0.35, 0.95));
  } else {
    areas.push_back(
        {"whole area", polygons.features[0].geometry,
         survey.fit({{0, 0, frame.columns, frame.rows}, te::FloatGrid(frame.shape(), 1)},
                    feedback.progress.part(0.35, 0.95)),
         te::summarise(mapped_areas(prepared)).mean / te::summarise(cell_areas(frame)).mean});
  }
  const auto fitted =
      std::count_if(areas.begin(), areas.end(), [](const AreaFit& area) { return area.fit; });
  te::require(
      fitted > 0,
      "no area holds enough harmonics for an estimate: it must be some six times as wide as "
      "the shortest wavelength that is fitted, which on land is 75 km or more");
  warn_of_doubts(areas, feedback);

  const auto figure_of = [&](std::size_t n) -> std::optional<Figure> {
    const std::optional<te::WhittleFit>& fit = areas[n].fit;
    if (!fit) return std::nullopt;
    return residual_figure(areas[n].name, *fit, settings.confidence);
  };
  write_figures(options.figure, areas.size(), figure_of, feedback.part(0.95, 1));
  const Report report =
      write_result(options.output, area_tables(areas, polygons.crs)) +
      Report{{"areas", static_cast<double>(areas.size())}, {"fitted", static_cast<double>(fitted)}};
  const std::optional<te::WhittleFit>& only = areas[0].fit;
  return areas.size() == 1 && only ? report + area_summary(*only) : report;
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "whittle",
       .title = "Te by maximum likelihood",
       .group = kMapGroup,
       .help =
           "Gives one Te for an area, or for each polygon, by the method of Simons and Olhede. "
           "It fits the rigidity, the loads' ratio and correlation and their Matérn spectrum to "
           "the Fourier coefficients, with no coherence or admittance.\n\n"
           "It gives standard errors, a test of no correlation, and a test of the model. Real "
           "continents often fail that test, so read fit_p_value and look at the residuals.",
       .tags = "Simons, Olhede, Matérn, polygons, provinces, load correlation"},
      run);
}

}  // namespace temap::whittle_algorithm
