#include "processing/area/area_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "processing/area/area_frame.hpp"
#include "processing/preparation/ice.hpp"
#include "processing/results/map_weights.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_bands.hpp"

namespace temap {
namespace {

using te::kKm;

// docs/study.md gives the reasons for these, and validation/study.py measures them.
constexpr double kLeastMargin = 1000e3, kGreatestMargin = 2500e3, kTransitionsInMargin = 2;
constexpr double kLeastLongestWavelength = 1500e3, kTransitionsInLongestWavelength = 3;
/// The first estimate has this margin, and about this many estimates along a side of its grid.
constexpr double kFirstMargin = 1500e3, kFirstEstimates = 64;

double in_whole_100_km(double length) { return 100e3 * std::ceil(length / 100e3); }

/// The area's box with a border, which is wider beside a narrow area so that the map is not a
/// strip.
Region bordered_box(const Area& area, const Frame& frame) {
  const Region box = area.box_in(frame.crs);
  const double side = std::max(box.width(), box.height()),
               border = std::max(0.06 * side, 4 * frame.affine[1]),
               across = std::max(border, (0.7 * side - box.width()) / 2),
               up = std::max(border, (0.4 * side - box.height()) / 2);
  return {box.west - across, box.east + across, box.south - up, box.north + up};
}

RasterFile cut_to(RasterFile map, const Region& box) {
  const Point first = map.frame.to_pixel({box.west, box.south}),
              last = map.frame.to_pixel({box.east, box.north});
  const auto node = [](double pixel, int least, int most) {
    return static_cast<int>(std::clamp(pixel, 1.0 * least, 1.0 * most));
  };
  const int column = node(first.x, 0, map.frame.columns - 1),
            row = node(first.y, 0, map.frame.rows - 1);
  const te::NodeBox part{column, row, node(last.x + 1, column + 1, map.frame.columns) - column,
                         node(last.y + 1, row + 1, map.frame.rows) - row};
  map.frame = map.frame.part(part);
  for (Band& band : map.bands)
    band.values = te::generate<float>(
        map.frame.shape(), [&](int x, int y) { return band.values(column + x, row + y); });
  return map;
}

}  // namespace

std::optional<double> read_margin(OptionReader& in) {
  return in
      .optional_length({.name = "margin",
                        .label = "Margin round the area",
                        .minimum = 0,
                        .maximum = 5000,
                        .help = "How far beyond the area the data are analysed. By default Temap "
                                "chooses 1000 to 2500 km, since a stronger plate needs more."})
      .value;
}

AreaMap::AreaMap(NamedArea area, std::optional<double> margin, MapOptions options, Inputs inputs,
                 const Feedback& feedback)
    : area_(std::move(area)), options_(std::move(options)), inputs_(std::move(inputs)) {
  // Ice that lies only in the margin is no reason to warn. estimate() checks the area itself.
  inputs_.warns_of_ice_sheets = false;
  double& longest = options_.settings.fit.max_wavelength;
  const double transition = !margin || std::isinf(longest) ? find_transition(feedback.progress) : 0;
  margin_ = margin.value_or(std::clamp(in_whole_100_km(kTransitionsInMargin * transition),
                                       kLeastMargin, kGreatestMargin));
  if (std::isinf(longest))
    longest = std::max({kLeastLongestWavelength, 8 * options_.settings.fit.min_wavelength,
                        in_whole_100_km(kTransitionsInLongestWavelength * transition)});
  frame_ = frame_round(area_.area, margin_, options_.survey.grid, inputs_.grids());
  feedback.note(fmt::format(
      "Analysing the area and a margin of up to {:g} km on {} × {} nodes, {:.4g} km apart, in {}. "
      "Wavelengths up to {:g} km are fitted.",
      margin_ / kKm, frame_.columns, frame_.rows, frame_.shape().dx / kKm, frame_.crs.name(),
      longest / kKm));
}

double AreaMap::find_transition(const te::Progress& progress) const {
  GridOptions grid = options_.survey.grid;
  Frame frame = frame_round(area_.area, kFirstMargin, grid, inputs_.grids());
  // A grid that is finer than this would only take longer.
  constexpr double kMostNodes = 320;
  if (const int nodes = std::max(frame.columns, frame.rows); nodes > kMostNodes) {
    grid.spacing = frame.shape().dx * nodes / kMostNodes;
    frame = frame_round(area_.area, kFirstMargin, grid, inputs_.grids());
  }
  te::EstimateSettings settings;
  settings.spectra.step = std::min(frame.shape().width(), frame.shape().height()) / kFirstEstimates;
  settings.fit.measure_shortest_wavelength = options_.settings.fit.measure_shortest_wavelength;
  settings.fit.limits = te::Limits::chi_squared;
  const RasterFile map = estimate(
      temap::prepare(options_.survey, settings.spectra, inputs_, frame, {progress.part(0, 0.6)}),
      settings, progress.part(0.6, 1));
  return kKm * MapWeights(map).quantile(map.find("transition_wavelength")->values, 0.9);
}

Prepared AreaMap::prepare(const SurveyOptions& survey, const Feedback& feedback) const {
  return temap::prepare(survey, options_.settings.spectra, inputs_, frame_, feedback);
}

RasterFile AreaMap::estimate(const Prepared& prepared, const te::EstimateSettings& settings,
                             const te::Progress& progress) const {
  const Frame& frame = prepared.frame;
  const Region box = bordered_box(area_.area, frame);
  const te::SpectralSettings& spectra = settings.spectra;
  const double unit = frame.crs.unit(),
               cell = std::max(
                   {frame.shape().dx, spectra.step.value_or(0), spectra.cell_size.value_or(0),
                    spectra.estimator == te::Estimator::wavelet ? 0 : spectra.window / 8});
  const te::Wanted is_wanted = [&](double x, double y) {
    return std::abs(x + unit * (frame.centre().x - box.centre().x)) <
               unit * box.width() / 2 + cell &&
           std::abs(y + unit * (frame.centre().y - box.centre().y)) <
               unit * box.height() / 2 + cell;
  };
  RasterFile map = cut_to(estimate_bands(prepared, settings, progress, is_wanted), box);
  record_area(map, area_);
  record_analysis_frame(map.metadata, frame);
  map.metadata[kMargin] = as_text(margin_ / kKm);
  map.metadata["parameter_max_wavelength"] = as_text(settings.fit.max_wavelength / kKm);
  if (const auto sheet = bare_ice_sheet_near(area_.area, inputs_))
    map.metadata[kBareIceSheet] = *sheet;
  return map;
}

Report AreaMap::describe() const {
  return describe_frame(frame_) +
         Report{{"region", Region::around(frame_, frame_.crs.lonlat()).text()},
                {"margin_km", margin_ / kKm},
                {"max_wavelength_km", options_.settings.fit.max_wavelength / kKm}};
}

}  // namespace temap
