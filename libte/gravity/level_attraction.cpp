#include "libte/gravity/level_attraction.hpp"

#include <algorithm>
#include <cmath>

#include "libte/gravity/depth_series.hpp"
#include "libte/grid/fourier.hpp"

namespace te {

Grid level_attraction(const GridShape& shape, const std::vector<Body>& bodies, double height,
                      const Field& map_scale, const Progress& progress) {
  double shallowest = kInfinity, deepest = -kInfinity;
  for (const Body& body : bodies) {
    for (std::size_t i = 0; i < shape.size(); ++i) {
      shallowest =
          std::min(shallowest, map_scale[i] * (height - std::max(body.top[i], body.bottom[i])));
      deepest = std::max(deepest, map_scale[i] * (height - std::min(body.top[i], body.bottom[i])));
    }
  }
  // A column from `depth` downwards attracts as exp(−k·depth)/k. The constant taken off that
  // cancels between a body's top and bottom, as does the whole of the series' first term.
  constexpr double kMetresOfRock = 0.05;  // 0.005 mGal
  const DepthSeries series(
      [](double k, double depth) { return k > 0 ? std::expm1(-k * depth) / k : -depth; }, shape,
      shallowest, deepest, kMetresOfRock);

  Grid spectrum(shape);
  for (int term = 1; term < series.terms(); ++term) {
    const Progress part = progress.step(term - 1, series.terms());
    Grid weights = generate(
        shape,
        [&](int column, int row) {
          const double scale = map_scale(column, row);
          double sum = 0;
          for (const Body& body : bodies) {
            sum += body.density(column, row) *
                   (series.polynomial(term, scale * (height - body.top(column, row))) -
                    series.polynomial(term, scale * (height - body.bottom(column, row))));
          }
          return kSlab * sum / scale;
        },
        part.part(0, 0.3));
    const Grid addition = with_gain(cosine_transform(std::move(weights), part.part(0.3, 1)),
                                    [&](double k) { return series.coefficient(term, k); });
    for (std::size_t i = 0; i < spectrum.size(); ++i) spectrum[i] += addition[i];
  }
  return inverse_cosine_transform(std::move(spectrum),
                                  progress.step(series.terms() - 1, series.terms()));
}

Grid continue_upward(const Grid& field, const Field& rise, const Field& map_scale,
                     const Progress& progress) {
  const Grid map_rise = generate(field.shape(), [&](int column, int row) {
    return rise(column, row) * map_scale(column, row);
  });
  const Summary range = summarise(map_rise);
  if (range.maximum <= 0) return field;
  const DepthSeries series([](double k, double up) { return std::exp(-k * up); }, field.shape(),
                           range.minimum, range.maximum, 1e-4);
  const Grid spectrum = cosine_transform(field, progress.step(0, series.terms() + 1));
  Grid continued(field.shape());
  for (int term = 0; term < series.terms(); ++term) {
    const Grid part = inverse_cosine_transform(
        with_gain(spectrum, [&](double k) { return series.coefficient(term, k); }),
        progress.step(term + 1, series.terms() + 1));
    continued = combine([&](double sum, double value,
                            double up) { return sum + value * series.polynomial(term, up); },
                        continued, part, map_rise);
  }
  return continued;
}

}  // namespace te
