// The Fourier coefficients of an area, and what its outline does to a spectrum.
//
// Grids are first given their Laplacian, which takes out any plane and flattens their spectra, and
// are then tapered to nothing at the outline. The blur allows for both exactly, so they cost no
// bias. Without them, leakage from the longest waves would swamp the gravity's short ones.
#pragma once

#include <Eigen/Core>

#include <vector>

#include "libte/grid/fourier.hpp"
#include "libte/grid/holes.hpp"
#include "libte/grid/zone.hpp"
#include "libte/statistics/random.hpp"

namespace te {

/// By harmonic: the gravity's coefficient and the topography's.
using Coefficients = Eigen::MatrixX2cd;
/// By harmonic or by knot: the two powers and the real cross-spectrum.
using SpectraTable = Eigen::MatrixX3d;

/// Wavenumbers are those on the map.
class TaperedArea {
 public:
  struct Harmonic {
    int x, y;
    double wavenumber;
  };

  /// The greatest wavenumber for which the work on a box stays bounded.
  static double highest_wavenumber(const NodeBox& box, const GridShape& nodes);

  /// Of the nodes that a zone covers the most of, and that have data.
  TaperedArea(const Zone& zone, const Coverage& coverage, double lowest, double highest);

  /// The grid on which it works, which is no finer than the band needs.
  const GridShape& shape() const { return taper_.shape(); }
  /// Those in the band, from one half of the plane.
  const std::vector<Harmonic>& harmonics() const { return harmonics_; }
  double highest() const { return highest_; }
  /// About how many of them are independent.
  double independent() const;
  /// Of the widest circle within the outline.
  double diameter() const { return diameter_; }

  /// Of a whole grid that has no holes.
  Eigen::VectorXcd coefficients(const Grid& grid) const;

  /// The wavenumbers at which a spectral density is given.
  const std::vector<double>& knots() const { return knots_; }
  /// From densities at the knots to the expected products of coefficients.
  Eigen::MatrixXd blur(const Progress& progress) const;
  /// The coefficients of four areas, from Gaussian fields of these densities.
  std::vector<Coefficients> draw(const SpectraTable& densities, const RandomKey& key) const;

 private:
  /// Of the Laplacian and of the filter above the band.
  double gain(double wavenumber) const;
  Grid taper_of(const Zone& zone, const Coverage& coverage, const GridShape& coarse);
  Eigen::VectorXcd tapered(const Grid& part) const;
  /// Twice as wide, so that no lag within the area wraps round.
  GridShape padded() const {
    return {2 * shape().columns, 2 * shape().rows, shape().dx, shape().dy};
  }

  /// The variance of a coefficient of the padded grid, as a sum over four knots.
  struct Stencil {
    int first = 0;
    Eigen::Array4d weights = Eigen::Array4d::Zero();
  };
  Stencil stencil_at(double wavenumber) const;

  double highest_;
  NodeBox box_;
  double diameter_ = 0;
  Grid taper_;
  std::vector<Harmonic> harmonics_;
  std::vector<double> knots_;
  BasicGrid<Stencil> stencils_;
};

}  // namespace te
