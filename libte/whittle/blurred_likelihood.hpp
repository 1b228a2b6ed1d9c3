#pragma once

#include <Eigen/Core>

#include <optional>
#include <vector>

#include "libte/inversion/settings.hpp"
#include "libte/plate/column.hpp"
#include "libte/synthetic/matern.hpp"
#include "libte/whittle/tapered_area.hpp"

namespace te {

/// The unknowns, in the form in which they are searched.
struct Whittle {
  enum Unknown {
    kLogThickness,  ///< of km
    kLogRatio,
    kCorrelation,  ///< atanh r
    kLogPower,     ///< of the surface load in the middle of the band, where it is best known
    kLogSmoothness,
    kLogRange,
    kCount
  };
  using Point = Eigen::Matrix<double, kCount, 1>;
  using Square = Eigen::Matrix<double, kCount, kCount>;
};

/// An area's mean crust, and how its gravity is seen.
struct AreaPlate {
  Column<double> column;
  double map_scale;
  /// m/s² for each metre of the survey's topography.
  double slab;
  /// The share of the relief's attraction that the Bouguer correction has left.
  double unreduced;
};

class BlurredLikelihood {
 public:
  using Point = Whittle::Point;

  /// The area must outlive this. The data are in SI units.
  BlurredLikelihood(const TaperedArea& area, const AreaPlate& plate, Coefficients data,
                    const FitSettings& settings, const Progress& progress);

  const Coefficients& data() const { return data_; }

  static Matern matern_of(const Point& point);
  /// σ² of the surface load.
  double variance_of(const Point& point) const;
  /// At the area's knots.
  SpectraTable densities(const Point& point) const;
  SpectraTable expected(const Point& point) const { return blur_ * densities(point); }

  /// −ℓ; or infinity, if the spectra are not positive.
  double cost(const Point& point) const;

  /// Three numbers for each harmonic, which have no mean and unit variance if the expected spectra
  /// are true: the excess power of the topography, that of the gravity which it does not explain,
  /// and their correlation. The first two add up to X − 2.
  static Eigen::VectorXd residuals(const SpectraTable& expected, const Coefficients& data);
  /// How the unknowns move the residuals' means. The score is its transpose times the residuals,
  /// and Fisher's information is its square.
  Eigen::Matrix<double, Eigen::Dynamic, Whittle::kCount> sensitivity(const Point& point) const;

  struct Peak {
    Point point;
    double cost;
    /// 1 for each unknown that is neither fixed nor held by a bound.
    Point is_free;
    bool has_converged;
  };
  /// The best few plates with unrelated loads, from a coarse search.
  std::vector<Point> starts() const;
  /// By Fisher's scoring.
  Peak climb(const Point& start, bool fits_correlation, const Progress& progress) const;

 private:
  const TaperedArea& area_;
  AreaPlate plate_;
  Coefficients data_;
  Eigen::MatrixXd blur_;
  std::vector<PlateTerms<double>> terms_;
  /// True, for kLogPower.
  double middle_wavenumber_;
  Point least_, most_;
};

/// The inverse of the information in the free unknowns. It is zero in the others.
Whittle::Square inverse_of_free(const Whittle::Square& information, const Whittle::Point& is_free);

}  // namespace te
