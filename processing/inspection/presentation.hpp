// Places as tables, figures and words.
#pragma once

#include <string>
#include <vector>

#include "processing/cartography/figure.hpp"
#include "processing/inspection/inspection.hpp"

namespace temap {

inline constexpr double kMilligalPerKm = te::kMilligal / te::kKm;
inline constexpr double kGravityPowerUnit = te::square(te::kMilligal * te::kKm);

/// Three tables: spectra, with a row for each place and wavelength; estimates, with a point for
/// each place; and misfit, with a row for each place and trial plate. A fourth has the posterior,
/// if the method gives one.
std::vector<Table> place_tables(const std::vector<Place>& places, const Crs& lonlat);

/// Coherence, admittance, misfit, noise, power and f, in that order. A posterior and its two
/// trade-offs take the misfit's place.
Figure place_figure(const Place& place);

/// Te, any provinces, topography and gravity along a transect, then sections of distance by
/// wavelength (Kirby & Swain 2009, figs. 17, 18).
Figure transect_figure(const std::vector<Place>& places);

/// Te with its limits, and any reasons for doubt.
std::string place_summary(const Place& place, bool with_load_ratio = true);

}  // namespace temap
