
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/icgem_header.hpp"
#include "projections/formats/parsers.hpp"
#include "projections/formats/point_grid.hpp"
#include "projections/formats/text_table.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// What each of ICGEM's functionals is (Barthelmes 2013).
struct Functional {
  std::string_view name;
  const char* kind;
  enum class Where { ground, level, sea_level } where;
  bool is_disturbance;
  /// As --gravity-functional has it, where the kind does not say all.
  const char* form = nullptr;
};

using Where = Functional::Where;
constexpr std::array kFunctionals{
    Functional{"gravity_earth", "observed", Where::ground, false},
    Functional{"gravity_ell", "observed", Where::level, false},
    Functional{"gravity_disturbance", "free-air", Where::ground, true},
    Functional{"gravity_disturbance_geoid", "free-air", Where::sea_level, true},
    Functional{"gravity_disturbance_sa", "free-air", Where::level, true},
    Functional{"gravity_anomaly", "free-air", Where::ground, false},
    Functional{"gravity_anomaly_cl", "free-air", Where::sea_level, false},
    Functional{"gravity_anomaly_sa", "free-air", Where::level, false},
    Functional{"gravity_anomaly_bg", "bouguer", Where::sea_level, false, "simple-bouguer"},
    Functional{"geoid", "geoid", Where::sea_level, false, "geoid"},
    Functional{"height_anomaly", "geoid", Where::sea_level, false, "height-anomaly"},
    Functional{"height_anomaly_ell", "geoid", Where::level, false, "height-anomaly-ell"},
};

/// How the names start of those that no kind of gravity stands for.
constexpr std::array kOthers{"gravitation",         "potential",          "gravity_potential",
                             "normal_gravity",      "second_r",           "water_column",
                             "vertical_deflection", "gravity_anomaly_iso"};

/// From the reference system's radius and flattening; unknown for another body that gives none.
Crs body_of(const IcgemHeader& header) {
  const std::string body = header.word("body");
  const bool of_potential = !header.word("radiusrefpot").empty();
  const double radius = header.number(of_potential ? "radiusrefpot" : "radiusrefsys"),
               flattening = header.number(of_potential ? "flatrefpot" : "flatrefsys");
  if (!(radius > 1e3 && radius < 1e9))
    return body.empty() || body == "earth" ? Crs::wgs84() : Crs();
  const Crs own = Crs::on_ellipsoid(radius, flattening > 0 && flattening < 0.5 ? flattening : 0);
  return own.is_on_earth() ? Crs::wgs84() : own;
}

void describe(const IcgemHeader& header, RasterSource& source) {
  const std::string name = header.word("functional");
  source.unit = header.word("unit");
  source.band = name.starts_with("topography") ? "topography" : name;
  if (const double degree = header.number("max_used_degree"); degree >= 1)
    source.stated[stated::kMaxDegree] = fmt::format("{}", degree);
  const auto* functional = std::find_if(kFunctionals.begin(), kFunctionals.end(),
                                        [&](const Functional& own) { return own.name == name; });
  if (functional == kFunctionals.end()) {
    const bool is_no_gravity = std::any_of(kOthers.begin(), kOthers.end(),
                                           [&](const char* own) { return name.starts_with(own); });
    if (is_no_gravity) source.stated[stated::kFunctional] = name;
    return;
  }

  source.band = std::string_view(functional->kind) == "geoid" ? "geoid" : "gravity";
  source.stated[stated::kGravityKind] = functional->kind;
  const double level = functional->where == Where::level ? header.number("height_over_ell") : 0;
  source.stated[stated::kGravityHeight] =
      functional->where == Where::ground
          ? "surface"
          : fmt::format("{:g}", std::isnan(level) ? 0 : level / te::kKm);
  if (functional->is_disturbance) source.stated[stated::kDisturbance] = "true";
  if (functional->form != nullptr) source.stated[stated::kFunctional] = functional->form;
}

}  // namespace

std::shared_ptr<MemorySource> parse_gdf(std::string bytes, const RasterRequest& request,
                                        const Feedback& feedback) {
  const std::string text = decoded(std::move(bytes));
  const std::string& path = request.path;
  std::string_view rest = text;
  const IcgemHeader header(rest, path);
  const std::string body = header.word("body"), layout = header.word("grid_format");
  const Crs crs = body_of(header);
  te::require(
      header.word("long_lat_unit").empty() || header.word("long_lat_unit").starts_with("deg"),
      "'{}' has the long_lat_unit '{}', and Temap reads degrees", path,
      header.word("long_lat_unit"));
  te::require(crs.is_known() || request.crs.is_known() || request.fallback_crs.is_known(),
              "'{}' is of the body '{}': give that body's CRS with --input-crs", path, body);
  te::require(
      layout.empty() || layout == "long_lat_value" || layout == "long_lat_height_value",
      "'{}' has the grid_format '{}', and Temap reads long_lat_value and long_lat_height_value",
      path, layout);
  const double promised = header.number("number_of_gridpoints"), gap = header.number("gapvalue");
  if (!std::isnan(promised)) require_table_size(promised, 1, path);

  std::vector<Point> points;
  std::vector<double> values, heights;
  std::vector<std::string_view> words;
  std::size_t width = layout.empty() ? 0 : (layout == "long_lat_value" ? 3 : 4);
  for (std::size_t line = header.line_count() + 1; !rest.empty(); ++line) {
    split_words(take_line(rest), words);
    if (words.empty()) continue;
    if (width == 0) width = std::clamp<std::size_t>(words.size(), 3, 4);
    te::require(words.size() == width, "line {} of '{}' has {} numbers, and needs {}", line, path,
                words.size(), width);
    std::array<double, 4> numbers{};
    for (std::size_t n = 0; n < width; ++n) {
      const std::optional<double> number = parse_table_number(words[n]);
      te::require(number && (n >= 2 || std::abs(*number) <= (n == 0 ? 720 : 90)),
                  "line {} of '{}' has '{:.40}', which is not a usable number", line, path,
                  words[n]);
      numbers[n] = n >= 2 && (*number == gap || !std::isfinite(*number)) ? te::kNaN : *number;
    }
    points.push_back({numbers[0], numbers[1]});
    values.push_back(numbers[width - 1]);
    if (width == 4) heights.push_back(numbers[2]);
  }
  te::require(!points.empty() && !(static_cast<double>(points.size()) < promised),
              "'{}' is cut short: it has {} of the {:.0f} points that its header promises", path,
              points.size(), promised);

  const PointGrid grid(std::move(points), true, path);
  auto source = std::make_shared<MemorySource>(grid.raster(values, feedback));
  source->frame.crs = crs;
  describe(header, *source);
  choose_band({source->band}, request, feedback);
  if (!heights.empty()) {
    auto ground = std::make_shared<MemorySource>(grid.raster(heights, {}));
    ground->frame = source->frame;
    source->heights = ground;
  }
  return source;
}

}  // namespace temap
