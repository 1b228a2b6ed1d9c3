#include "processing/preparation/terrain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "libte/grid/holes.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/preparation/ice.hpp"

namespace temap {

double resampled_cell(const Layer& layer, const Frame& frame) {
  if (layer.source->frame.box_of(frame)) return std::max(frame.shape().dx, frame.shape().dy);
  const Crs lonlat = layer.source->frame.crs.lonlat();
  return cell_size(*layer.source, Transformation(frame.crs, lonlat)(frame.centre()), lonlat);
}

te::Relief relief_on(const WorkGrid& grid, const te::Grid& elevation, const Inputs& inputs,
                     const Feedback& feedback) {
  const Frame& nodes = grid.frame();
  const auto thickness = [&](const Layer& layer, const te::Progress& progress) -> te::Field {
    if (!layer || !inputs.cavity) return optional_field(layer, nodes, progress);
    return grid.continued(
        te::scaled(resample(*layer.source, nodes, Kernel::linear, progress), layer.unit));
  };
  const te::Field ice = thickness(inputs.ice, feedback.progress.part(0, 0.25)),
                  cavity = te::summarise(ice).maximum > 0
                               ? thickness(inputs.cavity, feedback.progress.part(0.25, 0.5))
                               : 0.0;
  if (inputs.warns_of_ice_sheets) check_ice_sheets(nodes, elevation, ice, feedback);
  te::Grid top = te::fill_holes(elevation, feedback.progress.part(0.5, 0.75));
  // A cell that straddles the front of the ice averages its top with the sea floor. Where that
  // falls below zero the cell is all sea, down to the mean of its bed.
  if (inputs.ice_is_of_topography)
    top = te::combine([](double own, double frozen,
                         double under) { return own < 0 ? own - frozen - under : own; },
                      top, ice, cavity);
  return te::Relief(top, ice,
                    inputs.topography_is_dry
                        ? te::Field(1.0)
                        : optional_field(inputs.land, nodes, feedback.progress.part(0.75, 1)),
                    cavity);
}

void describe_terrain(const WorkGrid& grid, const te::Grid& elevation, const Feedback& feedback) {
  const double step = grid.frame().shape().dx / te::kKm;
  feedback.note(
      grid.refinement() > 1
          ? fmt::format("The terrain correction uses the topography at {:.3g} km.", step)
          : fmt::format("The terrain correction has no topography finer than the grid, at {:.3g} "
                        "km, so it misses steeper relief.",
                        step));
  if (const double missing = grid.missing_margin(elevation); missing > 0.05) {
    feedback.note(fmt::format(
        "The topography lacks {:.0f}% of the margin that the terrain correction needs beyond the "
        "map, so the correction is less sure within {:.0f} km of the edge.",
        100 * missing, kTerrainMargin / te::kKm));
  }
}

}  // namespace temap
