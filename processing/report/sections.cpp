#include "processing/report/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "processing/cartography/caption.hpp"
#include "processing/cartography/vector_styles.hpp"
#include "processing/geology/province_tables.hpp"
#include "processing/geology/shapes.hpp"
#include "processing/inspection/presentation.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/recorded_settings.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

struct Reference {
  /// It is listed if the text has this.
  const char* cited_as;
  const char* text;
  const char* doi;
};

constexpr Reference kReferences[]{
    {"Audet 2011",
     "Audet, P. (2011). Directional wavelet analysis on the sphere: application to gravity and "
     "topography of the terrestrial planets. J. Geophys. Res. 116, E01003.",
     "10.1029/2010JE003710"},
    {"Audet 2011, 2014",
     "Audet, P. (2014). Toward mapping the effective elastic thickness of planetary lithospheres "
     "from a spherical wavelet analysis of gravity and topography. Phys. Earth Planet. Inter. 226, "
     "48–82.",
     "10.1016/j.pepi.2013.09.011"},
    {"Braitenberg et al. 2002",
     "Braitenberg, C., Ebbing, J. & Götze, H.-J. (2002). Inverse modelling of elastic thickness by "
     "convolution method: the Eastern Alps as a case example. Earth Planet. Sci. Lett. 202, "
     "387–404.",
     ""},
    {"Forsyth (1985)",
     "Forsyth, D. W. (1985). Subsurface loading and estimates of the flexural rigidity of "
     "continental lithosphere. J. Geophys. Res. 90(B14), 12623–12632.",
     "10.1029/JB090iB14p12623"},
    {"Kirby (2014)",
     "Kirby, J. F. (2014). Estimation of the effective elastic thickness of the lithosphere using "
     "inverse spectral methods: the state of the art. Tectonophysics.",
     "10.1016/j.tecto.2014.04.021"},
    {"Swain 2008",
     "Kirby, J. F. & Swain, C. J. (2008). An accuracy assessment of the fan wavelet coherence "
     "method for elastic thickness estimation. Geochem. Geophys. Geosyst. 9, Q03022.",
     "10.1029/2007GC001773"},
    {"Swain (2009)",
     "Kirby, J. F. & Swain, C. J. (2009). A reassessment of spectral Te estimation in continental "
     "interiors: the case of North America. J. Geophys. Res. 114, B08401.",
     "10.1029/2009JB006356"},
    {"2008, 2011",
     "Kirby, J. F. & Swain, C. J. (2011). Improving the spatial resolution of effective elastic "
     "thickness estimation with the fan wavelet transform. Comput. Geosci. 37, 1345–1354.",
     "10.1016/j.cageo.2010.10.008"},
    {"Lowry & Smith 1994",
     "Lowry, A. R. & Smith, R. B. (1994). Flexural rigidity of the Basin and Range–Colorado "
     "Plateau–Rocky Mountain transition from coherence analysis of gravity and topography. J. "
     "Geophys. Res. 99(B10), 20123–20140.",
     ""},
    {"Watts 1978",
     "Watts, A. B. (1978). An analysis of isostasy in the world's oceans: 1. Hawaiian-Emperor "
     "seamount chain. J. Geophys. Res. 83(B12), 5989–6004.",
     ""},
    {"Phillips (1998)",
     "Wieczorek, M. A. & Phillips, R. J. (1998). Potential anomalies on a sphere: applications to "
     "the thickness of the lunar crust. J. Geophys. Res. 103(E1), 1715–1724.",
     "10.1029/97JE03136"}};

constexpr std::size_t kMostProvinces = 60;

}  // namespace

std::vector<TypicalPlace> typical_places(const RasterFile& map) {
  using te::Flag;
  const te::FloatGrid& thickness = map.bands.front().values;
  const Band* flags = map.find("flags");
  std::vector<std::size_t> nodes;
  for (const int doubts :
       {Flag::kOnBound + Flag::kOutOfBand + Flag::kNearEdge + Flag::kFilled, Flag::kOnBound, 0}) {
    for (std::size_t n = 0; n < thickness.size(); ++n) {
      if (!std::isnan(thickness[n]) && (flags == nullptr || !has_flag(flags->values[n], doubts)))
        nodes.push_back(n);
    }
    if (!nodes.empty()) break;
  }
  std::vector<TypicalPlace> places{{"A", "a weak"}, {"B", "a middling"}, {"C", "a strong"}};
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](std::size_t a, std::size_t b) { return thickness[a] < thickness[b]; });
  const te::Grid areas = cell_areas(map.frame);
  std::vector<double> reached;
  reached.reserve(nodes.size());
  for (const std::size_t node : nodes)
    reached.push_back((reached.empty() ? 0 : reached.back()) + areas[node]);
  for (std::size_t n = 0; n < places.size(); ++n) {
    const double wanted = reached.back() * static_cast<double>(1 + 4 * n) / 10;
    const std::size_t node =
        nodes[std::lower_bound(reached.begin(), reached.end() - 1, wanted) - reached.begin()];
    places[n].column = static_cast<int>(node % thickness.columns());
    places[n].row = static_cast<int>(node / thickness.columns());
  }
  return places;
}

void add_spectra(const std::string& path, const RasterFile& map,
                 const std::vector<TypicalPlace>& places, Document& document,
                 const Feedback& feedback) {
  RecordedResult result(path);
  const Transformation unproject(map.frame.crs, result.lonlat());
  Figure figure{.columns = 3, .panel_width = 200, .panel_height = 160};
  std::string caption =
      "Figure 3. The spectra at the places that are marked in Figure 1, with their errors.";
  for (const TypicalPlace& own : places) {
    const Point at = unproject(map.frame.node(own.column, own.row));
    const Place place = result.at(at, {feedback.progress}).at_points({at}).front();
    if (place.found.scales.empty()) continue;
    const std::vector<Panel> panels = place_figure(place).panels;
    for (std::size_t n = 0; n < 3; ++n)
      figure.panels.emplace_back(panels[n]).title.insert(0, own.letter + ": ");
    caption += fmt::format(" {} is {} place, at {}: {}.", own.letter, own.kind, place.name,
                           place_summary(place));
  }
  if (!figure.panels.empty())
    document.blocks.emplace_back(
        Document::Plate{figure, std::string(trimmed(caption + " " + result.remark()))});
}

std::vector<Path> add_provinces(const VectorInput& input, const Given& names, const RasterFile& map,
                                Document& document, const Feedback& feedback) {
  Table polygons = read_shapes(input, map.frame.crs, 2, feedback.part(0, 0.3), {"provinces"});
  const int field = name_field(polygons, names);
  const std::vector<std::vector<Path>> rings =
      rings_of(polygons, map.frame, feedback.progress.part(0.3, 0.6));
  std::vector<Zonal> zonals = overlay_polygons(map, rings, 0, feedback.progress.part(0.6, 1));
  const Table table = with_statistics(std::move(polygons), zonals, map, {});
  const auto number = [&](std::size_t row, const char* name) {
    return std::get<double>(table.features[row].values[table.find(name)]);
  };
  std::vector<Path> outlines;
  std::vector<std::size_t> rows;
  for (std::size_t n = 0; n < zonals.size(); ++n) {
    if (zonals[n].mapped > 0) outlines.insert(outlines.end(), rings[n].begin(), rings[n].end());
    if (number(n, "coverage") >= kLeastCoverage) rows.push_back(n);
  }
  require_overlap(zonals, map.frame, input.text);
  std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) {
    return zonals[a].mapped > zonals[b].mapped;
  });
  const std::string count = rows.size() > kMostProvinces ? fmt::format("the {} largest of the {}",
                                                                       kMostProvinces, rows.size())
                                                         : fmt::format("the {}", rows.size());
  rows.resize(std::min(rows.size(), kMostProvinces));
  std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) {
    return number(a, "te_median") > number(b, "te_median");
  });

  Document::Listing listing{
      {0.4, 0.14, 0.16, 0.14, 0.16},
      {{"Province", "Median (km)", "Quartiles (km)", "Coverage", "Resolved"}}};
  for (const std::size_t row : rows) {
    const std::string unresolved = text_of(table.features[row].values[table.find("unresolved")]);
    listing.rows.push_back(
        {field >= 0 ? text_of(table.features[row].values[field]) : std::to_string(row + 1),
         fmt::format("{:.0f}", number(row, "te_median")),
         fmt::format("{:.0f} to {:.0f}", number(row, "te_q25"), number(row, "te_q75")),
         fmt::format("{:.0f}%", 100 * number(row, "coverage")),
         unresolved.empty() ? "not known" : (unresolved == "0" ? "yes" : "no")});
  }
  document.blocks.insert(
      document.blocks.end(),
      {Document::Heading{"Provinces"},
       Document::Paragraph{
           "These are " + count +
           " provinces that have a Te over half of their area or more. The quartiles are of the "
           "nodes, by true area, and are not limits on the median. A province that is not resolved "
           "is narrower than the wavelet, so its Te is partly its neighbours'."},
       listing});
  return outlines;
}

void add_methods(const RasterFile& map, const std::string& sources, Document& document) {
  const std::string methods = methods_paragraph(map);
  document.blocks.insert(document.blocks.end(),
                         {Document::Heading{"Methods"}, Document::Paragraph{methods}});
  if (!sources.empty()) document.blocks.emplace_back(Document::Paragraph{"Data: " + sources});
  Document::Listing listing{{0.34, 0.26, 0.3, 0.1}, {{"Setting", "Flag", "Value", "Default"}}};
  for (const RecordedSetting& setting : recorded_settings(map.metadata))
    listing.rows.push_back({setting.parameter.label, "--" + setting.parameter.name, setting.value,
                            setting.is_default ? "yes" : "no"});
  if (listing.rows.size() == 1) return;
  document.blocks.emplace_back(Document::Heading{"References"});
  for (const Reference& reference : kReferences) {
    if (contains(methods, reference.cited_as))
      document.blocks.emplace_back(Document::Paragraph{reference.text, reference.doi});
  }
  document.blocks.insert(document.blocks.end(), {Document::Heading{"Every setting"}, listing});
}

}  // namespace temap
