#include "processing/preparation/bouguer_reduction.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "libte/core/require.hpp"
#include "libte/gravity/level_attraction.hpp"
#include "libte/gravity/normal_gravity.hpp"
#include "libte/grid/holes.hpp"
#include "processing/preparation/functionals.hpp"
#include "processing/preparation/plausibility.hpp"
#include "processing/preparation/sediments.hpp"
#include "processing/preparation/terrain.hpp"
#include "projections/crs/map_factors.hpp"

namespace temap {
namespace {

using te::Grid;

Grid masked(Grid values, const Grid& mask) {
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = std::isnan(mask[i]) ? te::kNaN : values[i];
  return values;
}

WorkGrid work_grid(const Inputs& inputs, const Frame& frame, bool needs_attraction) {
  return {
      frame, resampled_cell(inputs.topography, frame),
      needs_attraction ? kTerrainMargin * (inputs.gravity_kind == GravityKind::geoid ? 2 : 1) : 0};
}

bool is_complete_bouguer(const Inputs& inputs) {
  return inputs.gravity_kind == GravityKind::bouguer && inputs.functional == Functional::none;
}

bool needs_attraction(const Inputs& inputs) {
  return !is_complete_bouguer(inputs) || inputs.sediments;
}

class BouguerReduction {
 public:
  BouguerReduction(const Inputs& inputs, const Frame& frame, const ReductionOptions& options,
                   const Feedback& feedback)
      : inputs_(inputs),
        frame_(frame),
        options_(options),
        feedback_(feedback),
        needs_attraction_(inputs.gravity && (needs_attraction(inputs) || options.with_parts)),
        grid_(work_grid(inputs, frame, needs_attraction_)) {
    result_.height = inputs.height;
    result_.min_wavelength = inputs.min_wavelength;
    for (const Layer* layer : {&inputs.topography, &inputs.gravity}) {
      if (*layer && !layer->source->frame.box_of(frame))
        result_.min_wavelength =
            std::max(result_.min_wavelength, 2 * resampled_cell(*layer, frame));
    }
  }

  Reduced run() {
    // Both are read and checked before anything slow is done with either.
    Raster relief = grid_.read(inputs_.topography, "topography", part(0, 0.05));
    check_topography(relief.values, inputs_, feedback_);
    Raster field;
    if (inputs_.gravity && inputs_.model() == nullptr) field = read_gravity(part(0.05, 0.15));
    Grid elevation =
        sample(std::move(relief), grid_.frame(), Kernel::anti_aliased, part(0.15, 0.25));
    te::require<te::NoDataError>(std::any_of(elevation.begin(), elevation.end(),
                                             [](double value) { return !std::isnan(value); }),
                                 "'{}' has no data in the region", inputs_.topography.source->path);
    if (!inputs_.topography_is_equivalent) {
      relief_ = relief_on(grid_, elevation, inputs_, feedback_.part(0.25, 0.33));
      sediments_ = sediments_on(grid_, *relief_, inputs_, feedback_.part(0.33, 0.35));
    }
    te::Densities compressed = inputs_.densities;
    compressed.rock = options_.crust_density;
    te::require(compressed.rock > compressed.water,
                "the crust, at {:g} kg/m³, must be denser than water", compressed.rock);
    Grid topography = relief_ && !options_.keep_sea_floor
                          ? masked(relief_->equivalent_topography(compressed), elevation)
                          : Grid();
    if (inputs_.gravity) {
      Grid gravity = inputs_.model() != nullptr ? synthesized(*inputs_.model(), part(0.35, 0.55))
                                                : sample(std::move(field), grid_.frame(),
                                                         Kernel::anti_aliased, part(0.35, 0.45));
      te::require<te::NoDataError>(te::summarise(masked(gravity, elevation)).count > 0,
                                   "'{}' and '{}' have no data at the same place in the region",
                                   inputs_.gravity.source->path, inputs_.topography.source->path);
      if (options_.for_a_fit) require_two_fields(gravity, elevation, inputs_);
      if (inputs_.gravity_kind != GravityKind::geoid)
        check_pair(gravity, topography.empty() ? elevation : topography, inputs_, feedback_);
      reduce_gravity(std::move(gravity), elevation);
    }
    if (topography.empty()) topography = std::move(elevation);
    if (sediments_) {
      result_.with_sediments = grid_.to_analysis(topography, part(0.97, 0.97));
      const double contrast = compressed.rock - (options_.keep_sea_floor ? compressed.water : 0);
      topography = te::combine([&](double top, double deficit) { return top - deficit / contrast; },
                               topography, sediments_->deficit(compressed.rock));
    }
    result_.topography = grid_.to_analysis(std::move(topography), part(0.97, 1));
    return std::move(result_);
  }

 private:
  te::Progress part(double from, double to) const { return feedback_.progress.part(from, to); }

  /// Normal gravity is removed at the gravity's own nodes, where each value has its own height.
  Raster read_gravity(const te::Progress& progress) const {
    Raster field = grid_.read(inputs_.gravity, "gravity", progress.part(0, 0.3));
    check_gravity(field.values, inputs_, feedback_);
    const bool observed = inputs_.gravity_kind == GravityKind::observed;
    te::Field geoid;
    if (inputs_.geoid) {
      const Grid heights = te::scaled(
          resample(*inputs_.geoid.source, field.frame, Kernel::point, progress.part(0.3, 0.4)),
          inputs_.geoid.unit);
      check_no_data(heights, *inputs_.geoid.source, "geoid");
      geoid = heights;
      // An anomaly takes normal gravity a geoid height too low.
      if (!observed)
        field.values = te::combine(
            [](double anomaly, double height) { return anomaly + te::kFreeAirGradient * height; },
            field.values, geoid);
    }
    if (!observed) return field;

    const te::Field station = inputs_.height
                                  ? te::Field(*inputs_.height)
                                  : te::Field(ground_heights(field.frame, progress.part(0.4, 0.6)));
    const Grid latitudes =
        node_coordinates(field.frame, inputs_.lonlat(), progress.part(0.6, 0.7))[1];
    te::parallel_for(
        field.frame.rows,
        [&](int row) {
          Point last{te::kNaN, te::kNaN};  // A row on a level needs only one evaluation.
          double normal = 0;
          for (int column = 0; column < field.frame.columns; ++column) {
            const double latitude = std::abs(latitudes(column, row));
            const Point at{station(column, row) + geoid(column, row),
                           latitude > 90 ? 180 - latitude : latitude};
            if (at.x != last.x || at.y != last.y) normal = te::normal_gravity(at.y, at.x);
            last = at;
            field.values(column, row) -= normal;
          }
        },
        progress.part(0.7, 1));
    te::require<te::NoDataError>(te::summarise(field.values).count > 0,
                                 "'{}' has no data where the topography and the geoid have",
                                 inputs_.gravity.source->path);
    check_disturbance(field.values, inputs_, feedback_);
    return field;
  }

  Grid ground_heights(const Frame& nodes, const te::Progress& progress) const {
    if (const auto& own = inputs_.gravity.source->heights)
      return resample(*own, nodes, Kernel::point, progress);
    te::require(!inputs_.topography_is_equivalent,
                "gravity observed on the surface needs true heights, not equivalent topography");
    return te::combine(
        [&](double height, double land) {
          return land > 0.5 || !(height < 0) ? height * inputs_.topography.unit : 0;
        },
        resample(*inputs_.topography.source, nodes, Kernel::point, progress),
        optional_field(inputs_.land, nodes, {}));
  }

  /// The height of the highest ground, rounded up.
  double summit() const {
    return relief_ ? 100 * std::ceil(te::summarise(relief_->surface()).maximum / 100) : 0;
  }

  Grid synthesized(const HarmonicSource& model, const te::Progress& progress) {
    result_.height = std::max(inputs_.height.value_or(0), summit());
    feedback_.note(
        fmt::format("The gravity model is evaluated at each node, {:g} km above the ellipsoid and "
                    "clear of the highest ground.",
                    *result_.height / te::kKm));
    Grid field =
        te::scaled(model.on(grid_.frame(), *result_.height, progress), inputs_.gravity.unit);
    check_gravity(field, inputs_, feedback_);
    return field;
  }

  /// A field given on a level that cuts through mountains has been continued down into them, where
  /// no series for their attraction converges. It is taken back up above the highest ground.
  Grid above_the_relief(Grid gravity, const Grid& elevation, const te::Field& scale) {
    const bool geoid = inputs_.gravity_kind == GravityKind::geoid;
    if (!geoid && !inputs_.height) return gravity;
    // Of the surfaces, only a height anomaly can have been computed above the ellipsoid.
    const bool on_its_level =
        inputs_.gravity.source->states(stated::kFunctional) == "height-anomaly-ell";
    const double given = geoid && !on_its_level ? 0 : inputs_.height.value_or(0);
    result_.height = std::max(inputs_.height.value_or(0), summit());
    if (result_.height > inputs_.height.value_or(0)) {
      feedback_.note(
          fmt::format("The gravity is continued up to {:g} km, just above the highest ground, and "
                      "is reduced and modelled there.",
                      *result_.height / te::kKm));
    } else if (!geoid) {
      return gravity;
    }
    Grid filled = te::fill_holes(gravity, part(0.45, 0.47));
    if (geoid) {
      const Grid ground =
          relief_ ? relief_->surface() : te::Relief(te::fill_holes(elevation)).surface();
      filled = disturbance_of(std::move(filled), ground, result_.min_wavelength, inputs_, scale,
                              part(0.47, 0.5));
    }
    return masked(te::continue_upward(filled, *result_.height - given, scale, part(0.5, 0.55)),
                  gravity);
  }

  void reduce_gravity(Grid gravity, const Grid& elevation) {
    if (!needs_attraction_) {
      result_.bouguer = grid_.to_analysis(masked(std::move(gravity), elevation), part(0.45, 0.97));
      return;
    }
    const te::Field scale = map_scale(grid_.frame());
    const bool is_bouguer = is_complete_bouguer(inputs_);
    if (inputs_.functional == Functional::simple_bouguer)
      gravity = without_slab_correction(gravity, te::fill_holes(elevation), inputs_);
    if (!is_bouguer && inputs_.model() == nullptr)
      gravity = above_the_relief(std::move(gravity), elevation, scale);
    gravity = masked(std::move(gravity), elevation);

    Grid slab, attraction;
    if (relief_) {
      te::require(
          result_.height.value_or(te::kInfinity) >= te::summarise(relief_->surface()).maximum,
          "this Bouguer gravity is on a level below the highest ground, so it has no free-air "
          "field there, and no attraction of sediments");
      describe_terrain(grid_, elevation, feedback_);
      if (!is_bouguer) result_.terrain_cell = grid_.frame().shape().dx;
      slab = relief_->slab_attraction(inputs_.densities);
      attraction = relief_->attraction(inputs_.densities, result_.height, scale,
                                       part(0.55, sediments_ ? 0.75 : 0.9));
    } else {
      feedback_.note(
          "Equivalent topography is not the true relief, so it gets a first-order Bouguer "
          "correction and no terrain correction.");
      slab = te::scaled(te::fill_holes(elevation, part(0.55, 0.6)),
                        te::kSlab * inputs_.densities.rock);
      attraction = te::continue_upward(slab, result_.height.value_or(0), scale, part(0.6, 0.9));
    }
    Grid bouguer = is_bouguer ? gravity : te::combine(std::minus(), gravity, attraction);
    if (is_bouguer) gravity = te::combine(std::plus(), gravity, attraction);
    if (sediments_) {
      const Grid deficit =
          sediments_->attraction(inputs_.densities.rock, result_.height, scale, part(0.75, 0.9));
      bouguer = te::combine(std::minus(), bouguer, deficit);
      attraction = te::combine(std::plus(), attraction, deficit);
      slab = te::combine([](double own, double mass) { return own - te::kSlab * mass; }, slab,
                         sediments_->deficit(inputs_.densities.rock));
    }
    result_.bouguer = grid_.to_analysis(std::move(bouguer), part(0.9, 0.93));
    if (!options_.with_parts) return;
    result_.free_air = grid_.to_analysis(gravity, part(0.93, 0.95));
    result_.terrain_correction = grid_.to_analysis(
        masked(te::combine(std::minus(), slab, attraction), gravity), part(0.95, 0.97));
  }

  const Inputs& inputs_;
  const Frame& frame_;
  const ReductionOptions& options_;
  const Feedback& feedback_;
  bool needs_attraction_;
  WorkGrid grid_;
  std::optional<te::Relief> relief_;
  std::optional<te::Sediments> sediments_;
  Reduced result_;
};

}  // namespace

double work_nodes(const Inputs& inputs, const Frame& frame) {
  const WorkGrid grid = work_grid(inputs, frame, needs_attraction(inputs));
  return !needs_attraction(inputs) && inputs.topography.source->frame.box_of(frame)
             ? 0
             : (inputs.sediments ? 2 : 1) * static_cast<double>(grid.frame().shape().size());
}

Metadata gravity_facts(const std::string& kind, std::optional<double> height,
                       double reduction_density) {
  return {{stated::kGravityKind, kind},
          {stated::kGravityHeight, height ? fmt::format("{}", *height / te::kKm) : "surface"},
          {stated::kReductionDensity, fmt::format("{}", reduction_density)}};
}

Metadata with_min_wavelength(Metadata facts, double wavelength) {
  if (wavelength > 0) facts[stated::kMinWavelength] = fmt::format("{:.8g}", wavelength / te::kKm);
  return facts;
}

Reduced reduce(const Inputs& inputs, const Frame& frame, const ReductionOptions& options,
               const Feedback& feedback) {
  return BouguerReduction(inputs, frame, options, feedback).run();
}

}  // namespace temap
