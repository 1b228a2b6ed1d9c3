cmake_minimum_required(VERSION 3.22)
project(temap VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Effective elastic thickness of the lithosphere from gravity and topography")

option(TEMAP_QGIS "Build the QGIS plugin" ON)
option(TEMAP_TESTS "Build the tests and benchmarks" ON)

option(TEMAP_FUZZ "Link the fuzz targets with libFuzzer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Only libte has loops that repay the compile time of -O3.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these falsely inside std::string and std::variant.
  add_compile_options(-Wno-maybe-uninitialized -Wno-restrict)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(TemapLayer)

add_subdirectory(libte)
add_subdirectory(projections)
add_subdirectory(processing)
add_subdirectory(cli)
if(TEMAP_QGIS)
  add_subdirectory(qgis_plugin)
endif()
if(TEMAP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
