#include "libte/convolution/window_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "libte/grid/fourier.hpp"
#include "libte/statistics/distributions.hpp"

namespace te {
namespace {

/// In ln ℓ: 1% of Te, which is about what interpolating between the trial plates can do.
constexpr double kNarrowestLimit = 0.0075;

double dot(const Grid& a, const Grid& b) {
  return std::transform_reduce(&a[0], &a[0] + a.size(), &b[0], 0.0);
}

void subtract(Grid& from, double factor, const Grid& other) {
  for (std::size_t n = 0; n < from.size(); ++n) from[n] -= factor * other[n];
}

/// Cuts a window out of grids, with zeros for no data, and takes out its best plane.
class DetrendedWindow {
 public:
  DetrendedWindow(const Coverage& coverage, const NodeBox& box)
      : box_(box), present_({box.columns, box.rows, coverage.shape().dx, coverage.shape().dy}) {
    std::vector<Grid> terms(3, present_);
    for (int row = 0; row < box.rows; ++row) {
      for (int column = 0; column < box.columns; ++column) {
        if (coverage.state(box.column + column, box.row + row) != Coverage::State::data) continue;
        present_(column, row) = terms[0](column, row) = 1;
        terms[1](column, row) = column;
        terms[2](column, row) = row;
      }
    }
    for (Grid& term : terms) {
      remove_plane(term);
      if (const double size = std::sqrt(dot(term, term)); size > 1e-6)
        plane_.push_back(scaled(term, 1 / size));
    }
  }

  double nodes() const { return dot(present_, present_); }

  template <class T>
  Grid of(const BasicGrid<T>& grid) const {
    Grid part = present_;
    for (int row = 0; row < box_.rows; ++row) {
      for (int column = 0; column < box_.columns; ++column)
        part(column, row) *= grid(box_.column + column, box_.row + row);
    }
    remove_plane(part);
    return part;
  }

 private:
  void remove_plane(Grid& values) const {
    for (const Grid& term : plane_) subtract(values, dot(values, term), term);
  }

  NodeBox box_;
  Grid present_;
  /// Orthonormal.
  std::vector<Grid> plane_;
};

/// Each harmonic's part of the sum of squares.
Grid energies(const Grid& values) {
  Grid spectrum = cosine_transform(values);
  for (int row = 0; row < spectrum.rows(); ++row) {
    for (int column = 0; column < spectrum.columns(); ++column)
      spectrum(column, row) = square(spectrum(column, row)) * (column > 0 ? 2 : 1) *
                              (row > 0 ? 2 : 1) * static_cast<double>(values.size());
  }
  return spectrum;
}

/// How far the sum of squares may rise within the limits. A residual misleads the fit by its power
/// at the wavelengths at which `change`, the difference between neighbouring plates, lies. That
/// power is measured in annuli, and is as uncertain as they are few (Satterthwaite 1946).
double allowed_rise(const Grid& residual, const Grid& change, double coverage, double confidence) {
  const Grid power = energies(residual), weights = energies(change);
  const GridShape& shape = residual.shape();
  const double total = dot(change, change), step = kPi / std::min(shape.width(), shape.height());
  struct Annulus {
    double power = 0, weight = 0, samples = 0;
  };
  std::vector<Annulus> annuli(shape.columns + shape.rows);
  for (int row = 0; row < shape.rows; ++row) {
    // The plane has taken the first three harmonics.
    for (int column = std::max(2 - row, 0); column < shape.columns; ++column) {
      Annulus& own = annuli[std::lround(cosine_wavenumber(shape, column, row) / step)];
      const double weight = weights(column, row) / total;
      own.power += power(column, row);
      own.weight += weight;
      // The fit has used up this much of the harmonic.
      own.samples += 1 - weight;
    }
  }
  double variance = 0, scatter = 0;
  for (const Annulus& own : annuli) {
    if (!(own.samples > 0)) continue;
    const double part = own.weight * own.power / own.samples;
    variance += part;
    scatter += square(part) / own.samples;
  }
  if (!(scatter > 0)) return 0;
  return variance / coverage *
         square(
             students_t_quantile((1 + confidence) / 2, std::max(square(variance) / scatter, 1.0)));
}

/// Of two windows' amplitudes, at wavenumbers above this. Where the plate holds both loads up, the
/// residual is an internal load's own signal, and Airy's root is the signal that the known loads
/// would have in its place.
double ratio_beyond(double wavenumber, const Grid& residual, const Grid& airy) {
  const GridShape& shape = residual.shape();
  const auto power = [&](Grid values) {
    for (int row = 0; row < shape.rows; ++row) {
      const double taper = std::sin(kPi * (row + 0.5) / shape.rows);
      for (int column = 0; column < shape.columns; ++column)
        values(column, row) *= taper * std::sin(kPi * (column + 0.5) / shape.columns);
    }
    const Grid parts =
        with_gain(energies(values), [&](double k) { return 1 - fade_out(k, wavenumber); });
    return std::reduce(parts.begin(), parts.end());
  };
  return std::sqrt(power(residual) / (power(airy) + 1e-300));
}

}  // namespace

WindowFit fit_window(const TrialPlates& plates, const Coverage& coverage, const NodeBox& box,
                     double least, double most, double confidence) {
  const DetrendedWindow window(coverage, box);
  const Grid target = window.of(plates.target);
  const double nodes = window.nodes(), share = nodes / static_cast<double>(target.size());
  if (share < 0.2 || !(dot(target, target) > 0)) return {kNaN, kNaN, kNaN, kNaN, kNaN};
  const auto residual_of = [&](int plate) {
    Grid residual = window.of(plates.predictions[plate]);
    subtract(residual, 1, target);
    return residual;
  };
  const auto length_of = [&](double plate) { return plates.first + plate * TrialPlates::kStep; };
  const int count = static_cast<int>(plates.predictions.size());
  const auto plate_near = [&](double length) {
    return std::clamp(static_cast<int>(std::lround((length - plates.first) / TrialPlates::kStep)),
                      1, count - 2);
  };
  const int low = plate_near(least), high = plate_near(most);
  std::vector<double> sums(count);
  for (int plate = low - 1; plate <= high + 1; ++plate) {
    const Grid residual = residual_of(plate);
    sums[plate] = dot(residual, residual);
  }
  const auto nearest =
      static_cast<int>(std::min_element(&sums[low], &sums[high + 1]) - sums.data());

  // Between trial plates, the residual changes along the line through its two neighbours.
  Grid residual = residual_of(nearest), change = residual_of(nearest + 1);
  subtract(change, 1, residual_of(nearest - 1));
  const double size = dot(change, change) + 1e-300,
               offset = std::clamp(-2 * dot(residual, change) / size, -1.0, 1.0),
               best = std::clamp(length_of(nearest + offset), least, most);
  subtract(residual, -(best - length_of(nearest)) / (2 * TrialPlates::kStep), change);
  const double lowest = dot(residual, residual),
               allowed = std::sqrt(allowed_rise(residual, change, share, confidence));

  // The root of the rise is nearly linear in ln ℓ.
  const auto limit = [&](int way, int end) {
    const auto root = [&](int plate) { return std::sqrt(std::max(sums[plate] - lowest, 0.0)); };
    if (root(end) <= allowed) return way * kInfinity;
    int outer = end;
    while (way * (length_of(outer - way) - best) > 0 && root(outer - way) > allowed) outer -= way;
    const bool is_next = way * (length_of(outer - way) - best) <= 0;
    const double inner = is_next ? best : length_of(outer - way),
                 at_inner = is_next ? 0 : root(outer - way),
                 at = std::lerp(inner, length_of(outer),
                                (allowed - at_inner) / (root(outer) - at_inner));
    return best + way * std::max(way * (at - best), kNarrowestLimit);
  };
  return {best, limit(-1, low - 1), limit(1, high + 1), std::sqrt(lowest / nodes),
          ratio_beyond(std::min(1.5 * std::exp(-best), plates.highest / 2), residual,
                       window.of(plates.airy))};
}

}  // namespace te
