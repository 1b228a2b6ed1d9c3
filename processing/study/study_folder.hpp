#pragma once

#include <string>

#include "processing/framework/algorithm.hpp"
#include "processing/geology/province_overlay.hpp"

namespace temap {

inline constexpr const char* kStudyDatabase = "provinces.gpkg";

/// The files of a study's folder that a front end offers as outputs.
std::vector<FolderFile> study_files();

/// Throws InputError if a study would replace a file in the folder that no study wrote.
void require_room_for_study(const Output& folder);

/// Writes the map, the provinces, the printed map, the report, the references and the command. No
/// file of an earlier study is replaced until all the new ones are whole. `provinces` has no rows
/// if the study has none.
void write_study(const Output& folder, RasterFile map, const RasterSource& topography,
                 const ProvinceOverlay& provinces, const Feedback& feedback);

}  // namespace temap
