#pragma once

// The public data sets that a user can give by name, in place of a file.

#include <cstdint>
#include <string>
#include <vector>

#include "projections/raster/raster_source.hpp"

namespace temap {

inline constexpr const char* kUsualTopography = "etopo1";
inline constexpr const char* kUsualGravity = "eigen-6c4";
inline constexpr const char* kUsualProvinces = "hasterok2022";
/// In place of those, for a study that is to have none.
inline constexpr const char* kNoProvinces = "none";

struct DataSet {
  struct File {
    std::string name;
    /// 0 if it is not known.
    std::uintmax_t bytes;
    std::string sha256;
  };

  bool is_grid() const { return holds != "provinces"; }
  /// Such as "2.7 MB".
  std::string size() const;

  /// In lower case.
  std::string name;
  /// topography, gravity, geoid or provinces.
  std::string holds;
  std::string title;
  /// The citation, as it stands in a paper's text. report/references.cpp has it in full.
  std::string credit;
  std::string licence;
  /// The folder that holds its files, within TEMAP_DATA or the cache.
  std::string folder;
  /// The first is the one to open.
  std::vector<File> files;
  /// A file's address is one of these, a slash, and the file's name.
  std::vector<std::string> addresses;
  /// What the files do not say of themselves, such as the kind of gravity.
  Metadata stated;
};

/// Temap's own entries; or in their place, those of the JSON file that the variable
/// TEMAP_CATALOGUE names.
const std::vector<DataSet>& catalogue();

/// The entry of this name, in any letter case; or null.
const DataSet* find_data_set(const std::string& name);

/// The same, but null if a file of this name exists, since a file wins over a name.
const DataSet* named_data_set(const std::string& text);

}  // namespace temap
