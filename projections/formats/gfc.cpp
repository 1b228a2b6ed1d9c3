#include "projections/formats/gfc.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/icgem_header.hpp"
#include "projections/formats/text_table.hpp"
#include "projections/map_factors.hpp"

namespace temap {
namespace {

/// The normal field has terms up to this degree, which a shorter model would leave in the result.
constexpr int kLowestDegree = 8;

te::HarmonicModel empty_model(const IcgemHeader& header, std::size_t bytes,
                              const RasterRequest& request) {
  const std::string& path = request.path;
  te::require(header.word("product_type") == "gravity_field",
              "'{}' holds coefficients of '{}', and Temap synthesises only a gravity_field", path,
              header.word("product_type"));
  te::require(header.word("norm").empty() || header.word("norm") == "fully_normalized",
              "the coefficients of '{}' are not fully normalised", path);
  const double gm = header.number(header.word("earth_gravity_constant").empty()
                                      ? "gravity_constant"
                                      : "earth_gravity_constant"),
               radius = header.number("radius");
  te::require(std::abs(gm / 3.986e14 - 1) < 0.01 && std::abs(radius / 6378e3 - 1) < 0.01,
              "'{}' has a gravity constant of {:g} and a radius of {:g} m, which are not the "
              "Earth's: for another body, give a grid of its anomaly",
              path, gm, radius);
  const double highest = header.number("max_degree");
  te::require(highest >= 2 && highest <= kHighestDegree,
              "'{}' has a max_degree of {:g}, and Temap reads 2 to {}", path, highest,
              kHighestDegree);
  const int degree = request.max_degree.value_or(static_cast<int>(highest));
  te::require(degree <= highest, "--max-degree is {}, but '{}' ends at degree {:g}", degree, path,
              highest);
  te::require(4.0 * degree * degree < static_cast<double>(bytes),
              "'{}' is cut short: {} bytes cannot hold degree {}", path, bytes, degree);
  return {degree, gm, radius};
}

}  // namespace

HarmonicSource::HarmonicSource(te::HarmonicModel model) : model_(std::move(model)) {
  const int rows = std::max(model_.degree() + 1, 45);
  frame = {Crs::wgs84(), {-180, 180.0 / rows, 0, -90, 0, 180.0 / rows}, 2 * rows, rows};
  band = "gravity";
  unit = "mGal";
  stated = {{stated::kGravityKind, "free-air"},
            {stated::kGravityHeight, "0"},
            {stated::kDisturbance, "true"},
            {stated::kMinWavelength, fmt::format("{:.5g}", wavelength_of_degree(model_.degree()))}};
}

te::Grid HarmonicSource::read(const te::Window& window) const {
  return on(frame.window(window), 0, {});
}

te::Grid HarmonicSource::on(const Frame& nodes, double height, const te::Progress& progress) const {
  const double spacing = std::max(nodes.shape().dx, nodes.shape().dy) /
                         (nodes.crs.is_in_degrees() ? 1.01 : distortion(nodes).least_scale);
  const double held =
      std::clamp(te::kPi * 6371e3 / spacing, 1.0 * kLowestDegree, 1.0 * kHighestDegree);
  const auto [longitude, latitude] = node_coordinates(nodes, Crs::wgs84(), progress.part(0, 0.05));
  return te::scaled(model_.disturbance(longitude, latitude, height, static_cast<int>(held),
                                       progress.part(0.05, 1)),
                    1 / te::kMilligal);
}

std::shared_ptr<HarmonicSource> parse_gfc(std::string bytes, const RasterRequest& request,
                                          const Feedback& feedback) {
  const std::string text = decoded(std::move(bytes));
  const std::string& path = request.path;
  std::string_view rest = text;
  const IcgemHeader header(rest, path);
  te::HarmonicModel model = empty_model(header, rest.size(), request);

  std::vector<int> orders(model.degree() + 1);
  std::vector<std::string_view> words;
  bool varies = false;
  for (std::size_t line = header.line_count() + 1; !rest.empty(); ++line) {
    if (line % 65'536 == 0) feedback.progress.report(0);
    split_words(take_line(rest), words);
    if (words.empty()) continue;
    if (words[0] == "trnd" || words[0] == "dot" || words[0] == "acos" || words[0] == "asin") {
      varies = true;
      continue;
    }
    std::array<double, 4> numbers{};
    for (std::size_t n = 0; n < 4; ++n)
      numbers[n] =
          n + 1 < words.size() ? parse_table_number(words[n + 1]).value_or(te::kNaN) : te::kNaN;
    const auto [degree, order, cosine, sine] = numbers;
    // Beyond degree 2 the Earth's coefficients are under 1e-5, so a large one has lost its
    // exponent.
    te::require((words[0] == "gfc" || words[0] == "gfct") && order >= 0 && order <= degree &&
                    degree <= header.number("max_degree") &&
                    std::floor(degree) + std::floor(order) == degree + order &&
                    std::abs(cosine) + std::abs(sine) <= (degree == 0 ? 1.01 : 0.01),
                "line {} of '{}' is not a coefficient of this model, as 'gfc degree order C S'",
                line, path);
    if (degree > model.degree()) continue;
    model.set(static_cast<int>(degree), static_cast<int>(order), cosine, sine);
    ++orders[static_cast<std::size_t>(degree)];
  }
  // Models such as EGM2008 end their orders 1.5% before their degrees.
  for (int degree = 2; degree <= model.degree(); ++degree) {
    te::require(orders[degree] > (degree > 2000 ? 0.97 * degree : degree),
                "'{}' is cut short: degree {} has {} of its {} orders", path, degree,
                orders[degree], degree + 1);
  }
  if (varies) feedback.note(fmt::format("The terms of '{}' that vary in time are left out.", path));
  return std::make_shared<HarmonicSource>(std::move(model));
}

}  // namespace temap
