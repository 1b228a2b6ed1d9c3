#pragma once

#include <array>
#include <span>
#include <vector>

#include "libte/core/progress.hpp"

namespace te {

/// A positive definite quadratic form in a grid's values, which couples nodes that are at most two
/// apart along each axis.
class GridForm {
 public:
  struct Term {
    int column;
    int row;
    double weight;
  };
  /// A value for each node at index(), with zeros round them.
  using Vector = std::vector<double>;

  GridForm(int columns, int rows);

  Vector zeros() const { return Vector(static_cast<std::size_t>(stride_) * (rows_ + 5)); }
  std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(row + 2) * stride_ + column + 2;
  }

  /// Adds `factor` times the square of a weighted sum of nodes.
  void add_square(std::span<const Term> terms, double factor);

  /// Solves A x = b, by conjugate gradients with a multigrid cycle as the preconditioner.
  Vector solve(Vector b, const Progress& progress) const;

 private:
  /// A node's coefficients with itself and the 12 neighbours that follow it. The matrix is
  /// symmetric, so the other 12 are held by those neighbours.
  static constexpr int kHeld = 13;

  std::ptrdiff_t offset(int held) const { return (held + 2) / 5 * stride_ + (held + 2) % 5 - 2; }
  /// Adds value × a × b to the form.
  void add_product(const Term& a, const Term& b, double value);
  /// The form in the quadratic B-splines of twice the spacing.
  GridForm coarsened() const;
  /// The coarser nodes that a node is made of.
  std::array<Term, 4> parents(int column, int row) const;
  /// Adds to one row of `sums` the products with `x` of the coefficients from `first` on.
  void add_row_products(const Vector& x, int row, int first, double* sums) const;
  void multiply(const Vector& x, Vector& product) const;
  /// A Gauss–Seidel sweep, forwards if `way` is 1 and backwards if it is −1.
  void relax(const Vector& b, Vector& x, int way) const;
  Vector cycle(const Vector& b, std::span<const GridForm> coarser) const;

  int columns_;
  int rows_;
  std::ptrdiff_t stride_;
  std::array<Vector, kHeld> held_;
};

}  // namespace te
