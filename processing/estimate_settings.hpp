#pragma once

#include <string>

#include "libte/inversion/settings.hpp"
#include "processing/arguments.hpp"

namespace temap {

/// The method, the spectral estimator and the fit.
Parameters estimate_parameters();

/// Throws InputError for a combination that makes no sense. The shortest wavelength is the user's,
/// which the inputs may yet raise.
te::EstimateSettings read_estimate_settings(const Arguments& arguments);

/// Just --k0, --scales-per-octave and --edges.
te::SpectralSettings read_wavelet(const Arguments& arguments);

/// Just the band, the bounds, --fixed-load-ratio, --coherence and --weights.
te::FitSettings read_coherence_fit(const Arguments& arguments);

/// A method in words, for captions.
std::string method_title(const std::string& id);

}  // namespace temap
