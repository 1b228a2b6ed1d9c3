#include "libte/whittle/tapered_area.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "libte/synthetic/fractal.hpp"

namespace te {
namespace {

/// The filter's cutoff, and the working grid's Nyquist wavenumber, over the band's highest.
constexpr double kCutoffOverBand = 1.15, kNyquistOverBand = 1.1 * kCutoffOverBand;
constexpr int kMostWorkingNodes = 512;
/// In ln k. Cubics through such knots follow any plate's spectra to a few parts in a thousand.
constexpr double kKnotStep = 0.08;
/// The share of the way to the area's middle over which the taper rises.
constexpr double kTaperedWay = 0.4;

double rising(double distance, double width) {
  return square(std::sin(kPi / 2 * ramp(distance, 0, width)));
}

}  // namespace

double TaperedArea::highest_wavenumber(const NodeBox& box, const GridShape& nodes) {
  return kPi * kMostWorkingNodes /
         (kNyquistOverBand * std::max(box.columns * nodes.dx, box.rows * nodes.dy));
}

TaperedArea::TaperedArea(const Zone& zone, const Coverage& coverage, double lowest, double highest)
    : highest_(highest) {
  const GridShape& nodes = coverage.shape();
  // The filter needs a margin of data.
  const auto margin = [&](double spacing) {
    return static_cast<int>(4 * kPi / (highest * spacing));
  };
  const int west = std::max(zone.box.column - margin(nodes.dx), 0),
            south = std::max(zone.box.row - margin(nodes.dy), 0);
  box_ = {west, south,
          std::min(zone.box.column + zone.box.columns + margin(nodes.dx), nodes.columns) - west,
          std::min(zone.box.row + zone.box.rows + margin(nodes.dy), nodes.rows) - south};
  const double width = box_.columns * nodes.dx, height = box_.rows * nodes.dy;
  const auto count = [&](double side, int most) {
    return std::min(fast_length(static_cast<int>(kNyquistOverBand * highest * side / kPi) + 1),
                    most);
  };
  const int columns = count(width, box_.columns), rows = count(height, box_.rows);
  taper_ = taper_of(zone, coverage, {columns, rows, width / columns, height / rows});

  for (int y = -(rows - 1) / 2; 2 * y < rows; ++y) {
    for (int x = y > 0 ? 0 : 1; 2 * x < columns; ++x) {
      const double k = 2 * kPi * std::hypot(x / width, y / height);
      if (k >= lowest && k <= highest) harmonics_.push_back({x, y, k});
    }
  }
  knots_ = {kPi / std::max(width, height) * std::exp(-1.001 * kKnotStep)};
  while (knots_.size() < 4 || knots_[knots_.size() - 2] <= kNyquistOverBand * highest)
    knots_.push_back(knots_.back() * std::exp(kKnotStep));
  const PeriodicSpectrum like(padded());
  stencils_ = generate<Stencil>({like.columns(), like.rows()}, [&](int column, int row) {
    return stencil_at(std::hypot(like.kx(column), like.ky(row)));
  });
}

Grid TaperedArea::taper_of(const Zone& zone, const Coverage& coverage, const GridShape& coarse) {
  // With a border of nodes that lie outside.
  const GridShape bordered{coarse.columns + 2, coarse.rows + 2, coarse.dx, coarse.dy};
  const auto distance_within = [&](Coverage::State last) {
    return distance_from_zeros(generate<float>(bordered, [&](int column, int row) {
      if (column == 0 || row == 0 || column > coarse.columns || row > coarse.rows) return false;
      const int x = box_.column + static_cast<int>((column - 0.5) * box_.columns / coarse.columns),
                y = box_.row + static_cast<int>((row - 0.5) * box_.rows / coarse.rows),
                i = x - zone.box.column, j = y - zone.box.row;
      return i >= 0 && j >= 0 && i < zone.box.columns && j < zone.box.rows &&
             zone.weights(i, j) >= 0.5F && coverage.state(x, y) <= last;
    }));
  };
  const FloatGrid from_outline = distance_within(Coverage::State::hole),
                  from_gaps = distance_within(Coverage::State::data);
  const double deepest = *std::max_element(from_outline.begin(), from_outline.end()),
               narrowest = 2 * kPi / highest_;
  diameter_ = 2 * deepest;
  // A wide taper round every small hole would leave nothing.
  return generate(coarse, [&](int column, int row) {
    return std::min(rising(from_outline(column + 1, row + 1) - coarse.dx / 2,
                           std::max(kTaperedWay * deepest, narrowest)),
                    rising(from_gaps(column + 1, row + 1) - coarse.dx / 2, narrowest));
  });
}

double TaperedArea::gain(double wavenumber) const {
  return square(wavenumber / highest_) * fade_out(wavenumber, kCutoffOverBand * highest_);
}

TaperedArea::Stencil TaperedArea::stencil_at(double wavenumber) const {
  if (!(gain(wavenumber) > 0)) return {};
  const double place = std::log(wavenumber / knots_.front()) / kKnotStep,
               cell = square(kPi) / (shape().width() * shape().height());
  Stencil stencil{static_cast<int>(place) - 1};
  for (int n = 0; n < 4; ++n) {
    // It is the density times k⁴ that is interpolated, since that is the flatter.
    double weight =
        cell * square(gain(wavenumber) * square(knots_[stencil.first + n] / wavenumber));
    for (int other = 0; other < 4; ++other)
      weight *= other == n ? 1 : (place - stencil.first - other) / (n - other);
    stencil.weights[n] = weight;
  }
  return stencil;
}

double TaperedArea::independent() const {
  double squares = 0, fourths = 1e-300;
  for (const double weight : taper_) {
    squares += square(weight);
    fourths += square(square(weight));
  }
  return static_cast<double>(harmonics_.size()) * square(squares) /
         (fourths * static_cast<double>(taper_.size()));
}

Eigen::VectorXcd TaperedArea::tapered(const Grid& part) const {
  const PeriodicSpectrum spectrum(combine(std::multiplies(), taper_, part));
  Eigen::VectorXcd values(harmonics_.size());
  for (Eigen::Index n = 0; n < values.size(); ++n)
    values[n] = spectrum(harmonics_[n].x, (harmonics_[n].y + shape().rows) % shape().rows);
  return values;
}

Eigen::VectorXcd TaperedArea::coefficients(const Grid& grid) const {
  const Grid spectrum = cosine_transform(crop(grid, box_));
  return tapered(inverse_cosine_transform(generate(shape(), [&](int column, int row) {
    return spectrum(column, row) * gain(cosine_wavenumber(shape(), column, row));
  })));
}

Eigen::MatrixXd TaperedArea::blur(const Progress& progress) const {
  // The expected periodogram is the transform of the covariance times the taper's autocorrelation.
  PeriodicSpectrum power(generate(padded(), [&](int column, int row) {
    return column < shape().columns && row < shape().rows ? taper_(column, row) : 0;
  }));
  for (int row = 0; row < power.rows(); ++row) {
    for (int column = 0; column < power.columns(); ++column)
      power(column, row) = 16 * std::norm(power(column, row));
  }
  const Grid overlap = power.to_grid();
  Eigen::MatrixXd matrix(harmonics_.size(), knots_.size());
  const auto blur_knot = [&](int knot) {
    PeriodicSpectrum ring(padded());
    for (int row = 0; row < ring.rows(); ++row) {
      for (int column = 0; column < ring.columns(); ++column) {
        const Stencil& own = stencils_(column, row);
        if (knot >= own.first && knot < own.first + 4)
          ring(column, row) = own.weights[knot - own.first];
      }
    }
    ring = PeriodicSpectrum(combine(std::multiplies(), ring.to_grid(), overlap));
    for (Eigen::Index n = 0; n < matrix.rows(); ++n)
      matrix(n, knot) =
          ring(2 * harmonics_[n].x, (2 * harmonics_[n].y + ring.rows()) % ring.rows()).real();
  };
  parallel_for(static_cast<int>(knots_.size()), blur_knot, progress);
  return matrix;
}

std::vector<Coefficients> TaperedArea::draw(const SpectraTable& densities,
                                            const RandomKey& key) const {
  PeriodicSpectrum gravity = white_spectrum(padded(), key[0]),
                   topography = white_spectrum(padded(), key[1]);
  for (int row = 0; row < gravity.rows(); ++row) {
    for (int column = 0; column < gravity.columns(); ++column) {
      const Stencil& stencil = stencils_(column, row);
      const Eigen::Vector3d own =
          densities.middleRows<4>(stencil.first).transpose() * stencil.weights.matrix();
      const double relief = std::sqrt(std::max(own[1], 0.0)),
                   related = relief > 0 ? own[2] / relief : 0;
      gravity(column, row) =
          related * topography(column, row) +
          std::sqrt(std::max(own[0] - square(related), 0.0)) * gravity(column, row);
      topography(column, row) *= relief;
    }
  }
  const Grid first = gravity.to_grid(), second = topography.to_grid();
  std::vector<Coefficients> areas(4, Coefficients(harmonics_.size(), 2));
  for (int n = 0; n < 4; ++n) {
    const NodeBox quarter{n % 2 * shape().columns, n / 2 * shape().rows, shape().columns,
                          shape().rows};
    areas[n].col(0) = tapered(crop(first, quarter));
    areas[n].col(1) = tapered(crop(second, quarter));
  }
  return areas;
}

}  // namespace te
