#include "processing/preparation/plausibility.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <string>

#include "libte/core/require.hpp"
#include "libte/gravity/normal_gravity.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using te::kMilligal;

double largest_size(const te::Summary& summary) {
  return std::max(summary.maximum, -summary.minimum);
}

bool is_of_depths(const RasterSource& source) {
  const std::string name = lowercase(source.band + " " + source.states("long_name").value_or(""));
  if (contains(lowercase(source.unit), "below") || contains(name + lowercase(source.unit), "bsl") ||
      contains(name, "below sea"))
    return true;
  return contains(name, "depth") && !contains(name, "height") && !contains(name, "elev");
}

/// Stops the run, unless the user has named the unit and so has looked already.
void doubt(const Layer& layer, const std::string& flag, const std::string& message,
           const Feedback& feedback) {
  te::require(layer.unit_is_declared, "{}. If the values are right, confirm them with --{}-unit",
              message, flag);
  feedback.warn(message + ".");
}

/// The regression of one grid on another, over a lattice of at most 256 × 256 nodes.
struct Regression {
  /// With `of_steps`, of the differences between neighbours, which keeps the short wavelengths.
  Regression(const te::Grid& y, const te::Grid& x, bool of_steps) {
    const int stride_x = 1 + x.columns() / 256, stride_y = 1 + x.rows() / 256;
    const te::GridShape shape{std::max((x.columns() - 1) / stride_x, 1),
                              std::max((x.rows() - 1) / stride_y, 1)};
    const auto thinned = [&](const te::Grid& grid) {
      return te::generate(shape, [&](int column, int row) {
        const int i = column * stride_x, j = row * stride_y;
        return grid(i, j) - (of_steps ? grid(std::min(i + 1, grid.columns() - 1),
                                             std::min(j + 1, grid.rows() - 1))
                                      : 0);
      });
    };
    const te::Grid ys = thinned(y), xs = thinned(x);
    correlation = te::correlation(ys, xs);
    ratio = te::summarise(ys).deviation / te::summarise(xs).deviation;
  }

  double slope() const { return correlation * ratio; }

  double correlation;
  double ratio;
};

}  // namespace

void check_no_data(const te::Grid& values, const RasterSource& source, const std::string& flag) {
  double lowest = te::kInfinity, highest = -te::kInfinity;
  for (const double value : values) {
    lowest = value < lowest ? value : lowest;
    highest = value > highest ? value : highest;
  }
  te::require<te::NoDataError>(
      lowest <= highest,
      "'{}' has no data in the region: every cell there is no-data, or the region lies outside it",
      source.path);
  for (const double extreme : {lowest, highest}) {
    const double size = std::abs(extreme);
    if (size != 9999 && size != 99999 && size != 999999 && size != 9999999 && size != 32767 &&
        size != 32768 && size < 1e30)
      continue;
    const bool stands_apart = std::none_of(values.begin(), values.end(), [&](double value) {
      return value != extreme && std::abs(value - extreme) < 300;
    });
    te::require(!stands_apart,
                "'{}' holds {:g}, which looks like a no-data value that the file does not mark: "
                "give --{}-nodata {:.9g}, or set it on the layer in QGIS",
                source.path, extreme, flag, extreme);
  }
}

void require_two_grids(const Inputs& inputs) {
  const RasterSource &topography = *inputs.topography.source, &gravity = *inputs.gravity.source;
  std::error_code ignored;
  const bool one_file = topography.path == gravity.path ||
                        std::filesystem::equivalent(topography.path, gravity.path, ignored);
  // Bands without names are told apart by their values.
  const bool one_band =
      topography.band == gravity.band && (!gravity.band.empty() || gravity.bands.size() < 2);
  te::require(!one_file || !one_band,
              "--topography and --gravity are the same band of '{}': give the gravity's own file, "
              "or choose its band with --gravity-band",
              gravity.path);
}

void require_two_fields(const te::Grid& gravity, const te::Grid& elevation, const Inputs& inputs) {
  te::require(!te::are_copies(gravity, elevation),
              "the gravity in '{}' is just a multiple of the topography in '{}', so they are the "
              "same data: check the files and their bands",
              inputs.gravity.source->path, inputs.topography.source->path);
}

void check_topography(const te::Grid& elevation, const Inputs& inputs, const Feedback& feedback) {
  const te::Summary relief = te::summarise(elevation);
  const std::string& path = inputs.topography.source->path;
  te::require(relief.deviation > 1e-3,
              "the topography in '{}' is flat over the region, so nothing loads the plate: check "
              "the file, its band and the region",
              path);
  const std::string range = fmt::format("the topography in '{}' runs from {:.6g} to {:.6g} m", path,
                                        relief.minimum, relief.maximum);
  const double radius = inputs.lonlat().equatorial_radius();
  te::require(!(relief.minimum > 0.9 * radius && relief.maximum < 1.1 * radius),
              "{}, so it holds radii: give heights above the geoid instead", range);
  te::require(inputs.topography.sign_is_known || relief.mean < 0 ||
                  !is_of_depths(*inputs.topography.source),
              "{}, but is called a depth: give --topography-sign reverse if it is positive "
              "downwards, or keep if it is not",
              range);
  te::require(
      largest_size(relief) < 50e3,
      "{}, which no relief does: check --topography-unit, and that the inputs are not swapped",
      range);
  if (largest_size(relief) < 12)
    doubt(inputs.topography, "topography", range + ", as relief in km would if it were read as m",
          feedback);
  if (inputs.lonlat().is_on_earth() && (relief.maximum > 9500 || relief.minimum < -12000))
    doubt(inputs.topography, "topography", range + ", beyond any on the Earth", feedback);
}

void check_gravity(const te::Grid& gravity, const Inputs& inputs, const Feedback& feedback) {
  const te::Summary field = te::summarise(gravity);
  const std::string& path = inputs.gravity.source->path;
  if (inputs.gravity_kind == GravityKind::geoid) {
    if (inputs.lonlat().is_on_earth() && largest_size(field) > 130) {
      doubt(inputs.gravity, inputs.gravity_flag,
            fmt::format("'{}' reaches {:.6g} m, but the Earth's geoid stays within 110 m: check "
                        "--gravity-kind",
                        path, largest_size(field)),
            feedback);
    }
    return;
  }
  const std::string range = fmt::format("the gravity in '{}' runs from {:.6g} to {:.6g} mGal", path,
                                        field.minimum / kMilligal, field.maximum / kMilligal);
  if (inputs.gravity_kind == GravityKind::observed) {
    te::require(field.minimum > 8 && field.maximum < 10,
                "{}, but observed gravity is near 980,000 mGal: check --gravity-kind and --{}-unit",
                range, inputs.gravity_flag);
    return;
  }
  te::require(std::abs(field.mean) < 0.1 * inputs.surface_gravity,
              "{}: that is full gravity, not an anomaly. Choose --gravity-kind observed, and give "
              "its --gravity-height",
              range);
  if (largest_size(field) < 0.05 * kMilligal && field.deviation > 0 && inputs.model() == nullptr)
    doubt(inputs.gravity, inputs.gravity_flag,
          range + ", as gravity in m/s² would if it were read as mGal", feedback);
  if (field.minimum > 9.7 * kMilligal && field.maximum < 9.9 * kMilligal && field.deviation > 0)
    doubt(inputs.gravity, inputs.gravity_flag,
          range + ", as full gravity in m/s² would if it were read as mGal", feedback);
  if (inputs.lonlat().is_on_earth() && largest_size(field) > 1200 * kMilligal) {
    doubt(inputs.gravity, inputs.gravity_flag,
          range +
              ", beyond any anomaly on the Earth: the inputs may be swapped, or it may be in µm/s²",
          feedback);
  }
}

void check_disturbance(const te::Grid& disturbance, const Inputs& inputs,
                       const Feedback& feedback) {
  const double mean = te::summarise(disturbance).mean;
  const std::string message = fmt::format(
      "'{}' differs from normal gravity at the stated height by {:.0f} mGal on average, as if it "
      "had been observed {:.1f} km {}: check --{}",
      inputs.gravity.source->path, mean / kMilligal,
      std::abs(mean) / te::kFreeAirGradient / te::kKm, mean < 0 ? "higher" : "lower",
      inputs.gravity_flag == "gravity" ? "gravity-height" : "height-field");
  te::require(std::abs(mean) < 300 * kMilligal, "{}", message);
  if (std::abs(mean) > 80 * kMilligal) feedback.warn(message + ".");
}

void check_pair(const te::Grid& gravity, const te::Grid& topography, const Inputs& inputs,
                const Feedback& feedback) {
  // Uncompensated rock attracts with 0.11 mGal/m, and nothing real reaches ten times that.
  constexpr double kRock = 0.11 * kMilligal;
  const std::string& path = inputs.gravity.source->path;
  const Regression whole(gravity, topography, false), steps(gravity, topography, true);
  if (whole.ratio > 15 * kRock) {
    feedback.warn(
        fmt::format("The gravity varies by {:.1f} mGal for each metre that the topography does, "
                    "where 0.1 is usual: the inputs may be swapped, or in other units.",
                    whole.ratio / kMilligal));
  } else if (inputs.gravity_kind == GravityKind::bouguer && steps.correlation > 0.35 &&
             steps.slope() > 0.15 * kRock) {
    feedback.warn(fmt::format(
        "'{}' is given as Bouguer gravity, but it rises with the topography by {:.0f} mGal/km, as "
        "free-air gravity does. If it is free-air, this map is wrong: check --gravity-kind.",
        path, steps.slope() / kMilligal * te::kKm));
  } else if (inputs.gravity_kind == GravityKind::free_air && whole.correlation < -0.6 &&
             whole.slope() < -0.4 * kRock && steps.correlation < 0) {
    feedback.warn(fmt::format(
        "'{}' is given as free-air gravity, but it falls with the topography by {:.0f} mGal/km, as "
        "Bouguer gravity does. If it is Bouguer, this map is wrong: check --gravity-kind.",
        path, -whole.slope() / kMilligal * te::kKm));
  }
}

}  // namespace temap
