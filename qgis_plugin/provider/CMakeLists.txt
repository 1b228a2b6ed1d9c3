# QGIS's writer of vector files includes GDAL's headers.
find_package(GDAL REQUIRED CONFIG)
temap_layer(temap_provider MODULE)
target_link_libraries(temap_provider PRIVATE temap_qgis GDAL::GDAL)
