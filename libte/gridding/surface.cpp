#include "libte/gridding/surface.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "libte/core/require.hpp"
#include "libte/grid/operations.hpp"
#include "libte/gridding/grid_form.hpp"

namespace te {
namespace {

using Term = GridForm::Term;

/// Of a sample against the curvature. The surface passes through samples but for a few percent of
/// their roughness, and does not overshoot between two that nearly touch.
constexpr double kSampleWeight = 100;

std::array<Term, 9> biquadratic(double x, double y, const GridShape& shape) {
  const auto weights = [](double t) {
    return std::array{t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2};
  };
  const int column = std::clamp(static_cast<int>(std::lround(x)), 1, shape.columns - 2),
            row = std::clamp(static_cast<int>(std::lround(y)), 1, shape.rows - 2);
  const std::array across = weights(x - column), up = weights(y - row);
  std::array<Term, 9> terms{};
  for (int n = 0; n < 9; ++n)
    terms[n] = {column + n % 3 - 1, row + n / 3 - 1, across[n % 3] * up[n / 3]};
  return terms;
}

class Plane {
 public:
  explicit Plane(const std::vector<Sample>& samples) {
    const auto count = static_cast<double>(samples.size());
    for (const Sample& own : samples)
      mean_ = {mean_.x + own.x / count, mean_.y + own.y / count, mean_.value + own.value / count};
    double xx = 0, xy = 0, yy = 0, xz = 0, yz = 0;
    for (const Sample& own : samples) {
      const double x = own.x - mean_.x, y = own.y - mean_.y, z = own.value - mean_.value;
      xx += x * x;
      xy += x * y;
      yy += y * y;
      xz += x * z;
      yz += y * z;
    }
    const double determinant = xx * yy - xy * xy;
    require(determinant > 1e-5 * square(xx + yy),
            "the stations lie along one line, so they give a profile and not a map");
    east_ = (xz * yy - yz * xy) / determinant;
    north_ = (yz * xx - xz * xy) / determinant;
  }

  double at(double x, double y) const {
    return mean_.value + east_ * (x - mean_.x) + north_ * (y - mean_.y);
  }

 private:
  Sample mean_{0, 0, 0};
  double east_ = 0;
  double north_ = 0;
};

/// The energy of a plate in tension, whose edges are free.
GridForm roughness(const GridShape& shape, double tension) {
  GridForm form(shape.columns, shape.rows);
  const auto add = [&](std::initializer_list<Term> terms, double factor) {
    if (std::all_of(terms.begin(), terms.end(), [&](const Term& term) {
          return term.column < shape.columns && term.row < shape.rows;
        }))
      form.add_square(terms, factor);
  };
  for (int j = 0; j < shape.rows; ++j) {
    for (int i = 0; i < shape.columns; ++i) {
      add({{i, j, 1}, {i + 1, j, -2}, {i + 2, j, 1}}, 1 - tension);
      add({{i, j, 1}, {i, j + 1, -2}, {i, j + 2, 1}}, 1 - tension);
      add({{i, j, 1}, {i + 1, j, -1}, {i, j + 1, -1}, {i + 1, j + 1, 1}}, 2 * (1 - tension));
      add({{i, j, 1}, {i + 1, j, -1}}, tension);
      add({{i, j, 1}, {i, j + 1, -1}}, tension);
    }
  }
  return form;
}

}  // namespace

std::vector<Sample> block_medians(std::vector<Sample> samples, const GridShape& shape) {
  std::erase_if(samples, [&](const Sample& own) {
    return !(own.x >= -0.5 && own.x < shape.columns - 0.5 && own.y >= -0.5 &&
             own.y < shape.rows - 0.5);
  });
  const auto cell = [&](const Sample& own) {
    return std::floor(own.y + 0.5) * shape.columns + std::floor(own.x + 0.5);
  };
  std::sort(samples.begin(), samples.end(),
            [&](const Sample& a, const Sample& b) { return cell(a) < cell(b); });
  std::vector<Sample> blocks;
  for (auto first = samples.begin(); first != samples.end();) {
    const auto last = std::find_if(first, samples.end(),
                                   [&](const Sample& own) { return cell(own) != cell(*first); });
    const auto median = [&](double Sample::*member) {
      std::sort(first, last,
                [&](const Sample& a, const Sample& b) { return a.*member < b.*member; });
      return (first[(last - first - 1) / 2].*member + first[(last - first) / 2].*member) / 2;
    };
    blocks.push_back({median(&Sample::x), median(&Sample::y), median(&Sample::value)});
    first = last;
  }
  return blocks;
}

Grid minimum_curvature(const std::vector<Sample>& blocks, const GridShape& shape, double tension,
                       const Progress& progress) {
  require(std::min(shape.columns, shape.rows) >= 3, "a surface needs three nodes along each side");
  const Plane plane(blocks);
  GridForm form = roughness(shape, tension);
  GridForm::Vector pull = form.zeros();
  for (const Sample& block : blocks) {
    const std::array terms = biquadratic(block.x, block.y, shape);
    form.add_square(terms, kSampleWeight);
    for (const Term& term : terms)
      pull[form.index(term.column, term.row)] +=
          kSampleWeight * term.weight * (block.value - plane.at(block.x, block.y));
  }
  const GridForm::Vector values = form.solve(std::move(pull), progress);
  return generate(shape, [&](int column, int row) {
    return values[form.index(column, row)] + plane.at(column, row);
  });
}

double surface_at(const Grid& surface, double x, double y) {
  double sum = 0;
  for (const Term& term : biquadratic(x, y, surface.shape()))
    sum += term.weight * surface(term.column, term.row);
  return sum;
}

std::vector<double> cross_validate(const std::vector<Sample>& blocks, const GridShape& shape,
                                   double tension, const Progress& progress) {
  constexpr std::size_t kFolds = 10, kEnough = 10'000;
  const std::size_t folds = std::min(kFolds, kFolds * kEnough / blocks.size() + 1);
  std::vector<double> errors;
  for (std::size_t fold = 0; fold < folds; ++fold) {
    std::mt19937 random;  // NOLINT(cert-msc51-cpp): every fold must see the same draws.
    std::vector<Sample> kept, left_out;
    for (const Sample& block : blocks)
      (random() % kFolds == fold ? left_out : kept).push_back(block);
    const auto share = [&](std::size_t n) {
      return static_cast<double>(n) / static_cast<double>(folds);
    };
    const Grid surface =
        minimum_curvature(kept, shape, tension, progress.part(share(fold), share(fold + 1)));
    for (const Sample& block : left_out)
      errors.push_back(surface_at(surface, block.x, block.y) - block.value);
  }
  return errors;
}

}  // namespace te
