find_package(GDAL REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
pkg_check_modules(GeographicLib REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(Archive REQUIRED IMPORTED_TARGET libarchive)

temap_layer(temap_projections)
if(WIN32)
  # Windows's own header defines too many macros to share a compilation.
  set_source_files_properties(files/staged_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
target_link_libraries(temap_projections PUBLIC te fmt::fmt
  PRIVATE GDAL::GDAL PkgConfig::Archive PkgConfig::GeographicLib)

# Without libcurl, Temap tells the user where to get a file and where to put it.
pkg_check_modules(Curl IMPORTED_TARGET libcurl>=7.85)
if(Curl_FOUND)
  target_link_libraries(temap_projections PRIVATE PkgConfig::Curl)
  target_compile_definitions(temap_projections PRIVATE TEMAP_HAS_CURL)
endif()
