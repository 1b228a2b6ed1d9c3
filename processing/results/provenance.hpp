#pragma once

// What a result records of how it was made, and how that is read back.

#include <filesystem>
#include <functional>
#include <string>

#include "processing/framework/options.hpp"

namespace temap {

/// The key of what the run warned of, a line each.
inline constexpr const char* kWarnings = "warnings";

/// Rewrites each file that a value names. A list of layers may mix files and numbers. Relative
/// paths are sought from `folder`.
std::string with_files(const Parameter& parameter, const std::string& text,
                       const std::function<std::string(const std::string&)>& change,
                       const std::filesystem::path& folder = {});

/// Whether the results of the algorithm with this id are Te maps.
inline bool makes_te_map(const std::string& id) {
  return id == "estimate" || id == "planet" || id == "shell" || id == "convolution" ||
         id == "study";
}

/// Such a Te map has no spectra behind it.
inline bool is_convolution(const Metadata& metadata) {
  const auto id = metadata.find("temap_algorithm");
  return id != metadata.end() && id->second == "convolution";
}

/// The algorithm, and every parameter that names no file.
Metadata recorded_parameters(const RunRecord& run);

/// The version, the algorithm, the warnings and every parameter. Input files are recorded by
/// absolute path, and also relative to `output`, so that a folder can be moved whole.
Metadata provenance(const RunRecord& run, const std::string& output);

/// Text that differs if the version, a value or an input differs. An input is all the files that
/// make it up, by their content.
std::string identity(const Arguments& arguments);

/// Throws InputError if a result's format is newer than this version can read.
void require_known_format(const Metadata& metadata, const std::string& path);

/// The values that the result at `path` records for `parameters`, with its inputs found where they
/// were or where they lie relative to it. Throws InputError if it is not a result of gravity and
/// topography, or if an input has moved or changed.
OptionReader recorded_run(const std::string& path, const Parameters& parameters);

/// Those values, as the options that `read` makes of them.
template <class Read>
auto recorded_options(const std::string& path, const Read& read) {
  OptionReader in = recorded_run(path, parameters_of(read));
  return read(in);
}

}  // namespace temap
