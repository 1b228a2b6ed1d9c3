// Limits that hold the truth as often as they claim, by Neyman's construction.
//
// Neighbouring scales and directions share their data, and some estimates are biased, so the rise
// in misfit from the best plate to the true one is not χ². Here it is sampled instead: the wavelet
// coefficients of a node are simulated, with their true correlations, on plates of known Te and f,
// and fitted as the data are. The random numbers are fixed, so a map is repeatable.
#pragma once

#include "libte/inversion/fit.hpp"

namespace te {

/// `site` is the same in every lane. `area` is that on the map over which spectra are averaged.
Thresholds calibrate(const Fitter& fitter, const FanLayout& layout, const GridShape& shape,
                     Sites site, double area, const Progress& progress = {});

}  // namespace te
