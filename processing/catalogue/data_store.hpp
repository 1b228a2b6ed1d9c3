#pragma once

// Where the catalogue's files are on this computer, and how they get there. Temap looks in the
// folder that the variable TEMAP_DATA names, which it never changes, and then in the user's cache.

#include <filesystem>
#include <optional>
#include <string>

#include "processing/catalogue/catalogue.hpp"

namespace temap {

/// The folder temap in the platform's cache folder.
std::filesystem::path cache_folder();

/// The path of the data set's first file, if all of its files are here with the right hashes.
/// Throws InputError if TEMAP_DATA has another file under one of their names.
std::optional<std::string> local_copy(const DataSet& set);

/// Downloads into `root` those of its files that are not there, and returns the first one's path.
/// Throws DownloadError, which says how to get them by hand, if that fails.
std::string fetch_into(const std::filesystem::path& root, const DataSet& set,
                       const Feedback& feedback);

/// The local copy, after a download into the cache if there was none.
std::string fetch(const DataSet& set, const Feedback& feedback);

/// Deletes its files from `root`, and nothing else. Returns whether there were any.
bool remove_from(const std::filesystem::path& root, const DataSet& set);

}  // namespace temap
