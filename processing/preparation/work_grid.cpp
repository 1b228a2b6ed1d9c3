#include "processing/preparation/work_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libte/grid/fft.hpp"
#include "libte/grid/holes.hpp"
#include "libte/grid/lanczos.hpp"
#include "processing/preparation/plausibility.hpp"

namespace temap {
namespace {

/// Refinement stops at this many nodes, and at this spacing, to bound time and memory.
constexpr double kMostRefinedNodes = 4e6;
constexpr double kFinestSpacing = 500;

}  // namespace

WorkGrid::WorkGrid(const Frame& analysis, double topography_cell, double margin)
    : analysis_(analysis) {
  const te::GridShape shape = analysis.shape();
  const double spacing = std::min(shape.dx, shape.dy);
  const double affordable = std::min(
      std::sqrt(kMostRefinedNodes / static_cast<double>(shape.size())), spacing / kFinestSpacing);
  refinement_ = static_cast<int>(
      std::max(1.0, std::min({std::round(spacing / topography_cell), affordable, 12.0})));
  const auto cells = [&](double step, int count) {
    int width = static_cast<int>(std::ceil(std::min(margin / step, count / 2.0)));
    if (refinement_ > 1) width = std::max(width, te::kLanczosLobes + 1);
    while (width > 0 && te::fast_length(count + 2 * width) != count + 2 * width) ++width;
    return width;
  };
  margin_x_ = cells(shape.dx, shape.columns);
  margin_y_ = cells(shape.dy, shape.rows);
  frame_ = analysis.grown(margin_x_, margin_y_).refined(refinement_);
}

Raster WorkGrid::read(const Layer& layer, const std::string& flag,
                      const te::Progress& progress) const {
  Raster raster =
      read_for(*layer.source, frame_, std::max(kPixelsPerCell / refinement_, 1.5), progress);
  check_no_data(raster.values, *layer.source, flag);
  if (layer.unit != 1) raster.values = te::scaled(std::move(raster.values), layer.unit);
  return raster;
}

te::Grid WorkGrid::to_analysis(te::Grid values, const te::Progress& progress) const {
  if (refinement_ > 1) {
    const te::Grid means = te::Lattice{refinement_, refinement_}.average(values);
    if (te::summarise(means).count == 0) return te::Grid(analysis_.shape(), te::kNaN);
    values = te::combine([](double value, double mean) { return std::isnan(mean) ? mean : value; },
                         te::decimate(te::fill_holes(std::move(values), progress.part(0, 0.5)),
                                      refinement_, progress.part(0.5, 1)),
                         means);
  }
  if (values.shape() == analysis_.shape()) return values;
  return te::generate(analysis_.shape(), [&](int column, int row) {
    return values(column + margin_x_, row + margin_y_);
  });
}

te::Grid WorkGrid::continued(te::Grid thickness) const {
  if (te::summarise(thickness).count == 0) return te::Grid(thickness.shape());
  for (int row = margin_y_ * refinement_; row < frame_.rows - margin_y_ * refinement_; ++row) {
    std::replace_if(
        thickness.row(row) + margin_x_ * refinement_,
        thickness.row(row) + frame_.columns - margin_x_ * refinement_,
        [](double own) { return std::isnan(own); }, 0.0);
  }
  return te::combine([](double own) { return std::max(own, 0.0); },
                     te::fill_holes(std::move(thickness)));
}

double WorkGrid::missing_margin(const te::Grid& values) const {
  const te::Grid inner = without_margin(values);
  const auto margin = static_cast<double>(values.size() - inner.size());
  return margin > 0
             ? 1 - static_cast<double>(te::summarise(values).count - te::summarise(inner).count) /
                       margin
             : 1;
}

}  // namespace temap
