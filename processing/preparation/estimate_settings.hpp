#pragma once

#include <optional>
#include <string>

#include "libte/inversion/settings.hpp"
#include "libte/methods/list.hpp"
#include "processing/framework/options.hpp"

namespace temap {

/// The method, the spectral estimator and the fit. Throws InputError for a combination that makes
/// no sense. The shortest wavelength is the user's, which the inputs may yet raise.
te::EstimateSettings read_estimate_settings(OptionReader& in, std::optional<double> min_wavelength,
                                            bool allow_for_varying_moho);

/// The parts of those that a fit of the coherence alone needs: --k0, --scales-per-octave, --edges,
/// the band, the bounds, --fixed-load-ratio and --coherence.
void read_coherence_settings(OptionReader& in, te::EstimateSettings& settings);

/// --min-te and --max-te.
te::FitSettings read_thickness_bounds(OptionReader& in);

/// The band, the bounds and --confidence, for a fit that has no spectra.
te::FitSettings read_search(OptionReader& in);

/// By its word in --method. Throws InputError if there is none.
const te::MethodEntry& find_method(const std::string& id);

}  // namespace temap
