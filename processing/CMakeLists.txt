temap_layer(temap_processing)
target_link_libraries(temap_processing PUBLIC temap_projections)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS TEMAP_VERSION="${PROJECT_VERSION}")
