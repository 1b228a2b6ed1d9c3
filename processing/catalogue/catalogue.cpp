#include "processing/catalogue/catalogue.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// One of the grids that Fatiando a Terra packages at 10′. They are tapered from degree 540.
DataSet packaged_grid(DataSet set, const std::string& stem, int zenodo_record, std::uintmax_t bytes,
                      const char* sha256) {
  set.title += ", in Fatiando a Terra's 10′ grid";
  set.licence = "CC-BY";
  set.folder = "global";
  set.files = {{stem + ".nc", bytes, sha256}};
  set.addresses = {fmt::format("https://zenodo.org/records/{}/files", zenodo_record),
                   fmt::format("https://github.com/fatiando-data/{}/releases/download/v1", stem)};
  set.stated[stated::kMinWavelength] = "75";
  return set;
}

std::vector<DataSet> own_catalogue() {
  return {packaged_grid({kUsualTopography, "topography", "ETOPO1 relief", "Amante & Eakins 2009"},
                        "earth-topography-10arcmin", 5882203, 2'746'982,
                        "e45628a3f559ec600a4003587a2b575402d22986651ee48806930aa909af4cf6"),
          packaged_grid(
              {.name = kUsualGravity,
               .holds = "gravity",
               .title = "EIGEN-6C4 gravity",
               .credit = "Förste et al. 2014",
               .stated = {{stated::kGravityKind, "observed"}, {stated::kGravityHeight, "10"}}},
              "earth-gravity-10arcmin", 5882207, 2'518'901,
              "d55134501da0d984f318c0f92e1a15a8472176ec7babde5edfdb58855190273e"),
          packaged_grid({.name = "eigen-6c4-geoid",
                         .holds = "geoid",
                         .title = "EIGEN-6C4 geoid",
                         .credit = "Förste et al. 2014",
                         .stated = {{stated::kGravityKind, "geoid"}}},
                        "earth-geoid-10arcmin", 5882205, 1'340'412,
                        "e98dd544c8b4b8e5f11d1a316684dfbc2612e2860af07b946df46ed9f782a0f6"),
          {.name = kUsualProvinces,
           .holds = "provinces",
           .title = "global geological provinces",
           .credit = "Hasterok et al. 2022",
           .licence = "GPL-3",
           .folder = "provinces",
           .files = {{"global_gprv.shp", 2'147'592,
                      "fb6b56044c7d0052099e5d642f3d77cdda69c9d31ef91a515f3f52221d1b4491"},
                     {"global_gprv.shx", 7'412,
                      "e13fa1e797cb3990e998ca8edbc527698d5f07637af527e33a56db71a28e6bb6"},
                     {"global_gprv.dbf", 845'868,
                      "d0197c31a7eecbe296b9aac628c55412f7b50f597d109d1f6c97cddbac70b44a"},
                     {"global_gprv.prj", 145,
                      "a02a27b1d1982c8516d83398e85a3c8b1aef1713c13ef4d84d7bde17430c07c4"},
                     {"global_gprv.cpg", 5,
                      "3ad3031f5503a4404af825262ee8232cc04d4ea6683d42c5dd0a2f2a27ac9824"}},
           .addresses = {"https://raw.githubusercontent.com/dhasterok/global_tectonics/"
                         "6cdcbf021178e9adf65e7f9c3d77c5497a976bf4/plates%26provinces/shp"}}};
}

/// Whether a relative path cannot lead out of the folder that it starts from.
bool stays_inside(const std::filesystem::path& path) {
  return !path.has_root_path() && std::count(path.begin(), path.end(), "..") == 0;
}

DataSet data_set_of(const nlohmann::ordered_json& entry) {
  DataSet set{.holds = entry.value("holds", ""),
              .credit = entry.value("credit", ""),
              .licence = entry.value("licence", ""),
              .folder = entry.at("folder"),
              .stated = entry.value("stated", Metadata())};
  for (const auto& [name, hash] : entry.at("files").items()) {
    te::require(stays_inside(set.folder) && stays_inside(name), "'{}/{}' leads out of its folder",
                set.folder, name);
    set.files.push_back(
        {name, entry.contains("bytes") ? entry["bytes"].value(name, std::uintmax_t{0}) : 0,
         lowercase(hash.get<std::string>())});
  }
  te::require(!set.files.empty(), "an entry has no files");
  set.name = lowercase(entry.value("name", set.files.front().name));
  set.title = entry.value("title", set.name);
  const auto& address = entry.at("address");
  set.addresses = address.is_array() ? address.get<std::vector<std::string>>()
                                     : std::vector{address.get<std::string>()};
  return set;
}

std::vector<DataSet> read_catalogue(const std::string& path) try {
  std::ifstream file(path, std::ios::binary);
  te::require(file.is_open(), "there is no such file");
  std::vector<DataSet> sets;
  for (const auto& entry : nlohmann::ordered_json::parse(file)) sets.push_back(data_set_of(entry));
  return sets;
} catch (const std::exception& error) {
  te::refuse("TEMAP_CATALOGUE is '{}', which cannot be read as a catalogue: {}", path,
             error.what());
}

}  // namespace

std::string DataSet::size() const {
  double bytes = 0;
  for (const File& file : files) bytes += static_cast<double>(file.bytes);
  return bytes > 0 ? fmt::format("{:.1f} MB", std::max(bytes / 1e6, 0.1)) : "size not known";
}

const std::vector<DataSet>& catalogue() {
  static const std::vector<DataSet> sets = [] {
    const char* path = std::getenv("TEMAP_CATALOGUE");
    return path != nullptr && *path != 0 ? read_catalogue(path) : own_catalogue();
  }();
  return sets;
}

const DataSet* find_data_set(const std::string& name) {
  const auto found = std::find_if(catalogue().begin(), catalogue().end(), [&](const DataSet& set) {
    return set.name == lowercase(trimmed(name));
  });
  return found == catalogue().end() ? nullptr : &*found;
}

const DataSet* named_data_set(const std::string& text) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(text, ignored) ? nullptr : find_data_set(text);
}

}  // namespace temap
