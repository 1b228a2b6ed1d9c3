find_package(GDAL REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
pkg_check_modules(GeographicLib REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(Archive REQUIRED IMPORTED_TARGET libarchive)

temap_layer(temap_projections)
target_link_libraries(temap_projections PUBLIC te fmt::fmt
  PRIVATE GDAL::GDAL PkgConfig::Archive PkgConfig::GeographicLib)
