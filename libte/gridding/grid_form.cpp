#include "libte/gridding/grid_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "libte/core/parallel.hpp"
#include "libte/core/require.hpp"

namespace te {
namespace {

/// An axis this short is coarsened no further.
constexpr int kShortest = 4;

int coarser_count(int count) { return count > kShortest ? (count - 1) / 2 + 2 : count; }

double dot(const GridForm::Vector& a, const GridForm::Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

GridForm::GridForm(int columns, int rows) : columns_(columns), rows_(rows), stride_(columns + 4) {
  held_.fill(zeros());
}

void GridForm::add_product(const Term& a, const Term& b, double value) {
  const int step = 5 * (b.row - a.row) + b.column - a.column;
  const Term& first = step < 0 ? b : a;
  held_[std::abs(step)][index(first.column, first.row)] +=
      value * a.weight * b.weight * (step == 0 ? 1 : 0.5);
}

void GridForm::add_square(std::span<const Term> terms, double factor) {
  for (const Term& a : terms) {
    for (const Term& b : terms) add_product(a, b, factor);
  }
}

std::array<GridForm::Term, 4> GridForm::parents(int column, int row) const {
  struct Pair {
    Pair(int at, int count)
        : first(count > kShortest ? at / 2 : at),
          second(count > kShortest ? first + 1 : first),
          share(at % 2 == 0 ? 0.75 : 0.25) {}
    int first;
    int second;
    double share;
  };
  const Pair x(column, columns_), y(row, rows_);
  return {Term{x.first, y.first, x.share * y.share},
          Term{x.second, y.first, (1 - x.share) * y.share},
          Term{x.first, y.second, x.share * (1 - y.share)},
          Term{x.second, y.second, (1 - x.share) * (1 - y.share)}};
}

GridForm GridForm::coarsened() const {
  GridForm coarse(coarser_count(columns_), coarser_count(rows_));
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column) {
      const std::array<Term, 4> own = parents(column, row);
      for (int held = 0; held < kHeld; ++held) {
        const double value = held_[held][index(column, row)] * (held == 0 ? 1 : 2);
        if (value == 0) continue;
        for (const Term& b : parents(column + (held + 2) % 5 - 2, row + (held + 2) / 5)) {
          for (const Term& a : own) coarse.add_product(a, b, value);
        }
      }
    }
  }
  return coarse;
}

void GridForm::add_row_products(const Vector& x, int row, int first, double* sums) const {
  const double* own = &x[index(0, row)];
  for (int held = first; held < kHeld; ++held) {
    const double* coefficients = &held_[held][index(0, row)];
    const std::ptrdiff_t step = offset(held);
    for (std::ptrdiff_t i = 0; i < columns_; ++i)
      sums[i] += coefficients[i] * own[i + step] + coefficients[i - step] * own[i - step];
  }
}

void GridForm::multiply(const Vector& x, Vector& product) const {
  parallel_for(rows_, [&](int row) {
    for (std::size_t i = index(0, row); i < index(columns_, row); ++i)
      product[i] = held_[0][i] * x[i];
    add_row_products(x, row, 1, &product[index(0, row)]);
  });
}

void GridForm::relax(const Vector& b, Vector& x, int way) const {
  Vector others(columns_);
  const Vector &own = held_[0], &next = held_[1], &beyond = held_[2];
  for (int n = 0; n < rows_; ++n) {
    const int row = way > 0 ? n : rows_ - 1 - n;
    std::fill(others.begin(), others.end(), 0);
    add_row_products(x, row, 3, others.data());
    for (int m = 0; m < columns_; ++m) {
      const int column = way > 0 ? m : columns_ - 1 - m;
      const std::size_t i = index(column, row);
      x[i] = (b[i] - others[column] - beyond[i] * x[i + 2] - beyond[i - 2] * x[i - 2] -
              (next[i] * x[i + 1] + next[i - 1] * x[i - 1])) *
             (1 / own[i]);
    }
  }
}

GridForm::Vector GridForm::cycle(const Vector& b, std::span<const GridForm> coarser) const {
  Vector x = zeros();
  const int sweeps = coarser.empty() ? 100 : 2;
  for (int n = 0; n < sweeps; ++n) relax(b, x, 1);
  if (!coarser.empty()) {
    const GridForm& coarse = coarser.front();
    const auto for_each_parent = [&](const auto& visit) {
      for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columns_; ++column) {
          for (const Term& parent : parents(column, row))
            visit(index(column, row), coarse.index(parent.column, parent.row), parent.weight);
        }
      }
    };
    Vector product = zeros(), residual = coarse.zeros();
    multiply(x, product);
    for_each_parent([&](std::size_t i, std::size_t parent, double weight) {
      residual[parent] += weight * (b[i] - product[i]);
    });
    const Vector correction = coarse.cycle(residual, coarser.subspan(1));
    for_each_parent([&](std::size_t i, std::size_t parent, double weight) {
      x[i] += weight * correction[parent];
    });
  }
  for (int n = 0; n < sweeps; ++n) relax(b, x, -1);
  return x;
}

GridForm::Vector GridForm::solve(Vector b, const Progress& progress) const {
  constexpr int kMostSteps = 1000;
  constexpr double kTolerance = 1e-14;  // Of the form's value, so 1e-7 of the solution.
  std::vector<GridForm> coarser;
  for (const GridForm* last = this; std::max(last->columns_, last->rows_) > kShortest;
       last = &coarser.back())
    coarser.push_back(last->coarsened());

  Vector& residual = b;
  Vector x = zeros(), direction = cycle(residual, coarser), product = zeros();
  const double first = dot(residual, direction);
  double size = first;
  for (int step = 0; size > kTolerance * first; ++step) {
    require(step < kMostSteps, "the surface does not settle: raise the tension");
    progress.report(std::clamp(std::log(size / first) / std::log(kTolerance), 0.0, 1.0));
    multiply(direction, product);
    const double length = size / dot(direction, product);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] += length * direction[i];
      residual[i] -= length * product[i];
    }
    const Vector smoothed = cycle(residual, coarser);
    const double last = std::exchange(size, dot(residual, smoothed));
    for (std::size_t i = 0; i < x.size(); ++i)
      direction[i] = smoothed[i] + size / last * direction[i];
  }
  return x;
}

}  // namespace te
