find_package(PkgConfig REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(Cairo REQUIRED IMPORTED_TARGET cairo)
pkg_check_modules(XxHash REQUIRED IMPORTED_TARGET libxxhash)

temap_layer(temap_processing)
target_link_libraries(temap_processing PUBLIC temap_projections
  PRIVATE PkgConfig::Cairo PkgConfig::XxHash nlohmann_json::nlohmann_json)
set_source_files_properties(framework/version.cpp PROPERTIES
  COMPILE_DEFINITIONS TEMAP_VERSION="${PROJECT_VERSION}")
