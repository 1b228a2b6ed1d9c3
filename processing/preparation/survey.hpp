#pragma once

#include "libte/inversion/survey.hpp"
#include "processing/preparation/inputs.hpp"

namespace temap {

/// The inputs, the analysis grid and the crust: everything that prepare() reads.
Parameters survey_parameters();

struct Prepared {
  Frame frame;
  te::Survey survey;
  /// The shortest wavelength that the inputs hold, in m.
  double min_wavelength = 0;
  /// Whether the Moho varies with the regional relief.
  bool moho_is_derived = false;
};

/// The density of the rock that the equivalent topography is made of: the top layer's mean.
double topography_density(const te::BasicCrust<te::Field>& crust);

Prepared prepare(const Arguments& arguments, const Inputs& inputs, const Frame& frame,
                 const Feedback& feedback);

/// Opens the inputs, chooses the grid and prepares them on it.
Prepared prepare(const Arguments& arguments, const Feedback& feedback);

}  // namespace temap
