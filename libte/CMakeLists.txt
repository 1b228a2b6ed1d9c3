find_package(PkgConfig REQUIRED)
find_package(Boost REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(GeographicLib REQUIRED IMPORTED_TARGET geographiclib)

temap_layer(te)
target_compile_features(te PUBLIC cxx_std_20)
# No result depends on errno or on floating-point traps, and both keep loops from vectorising.
target_compile_options(te PRIVATE -O3 -fno-math-errno -fno-trapping-math)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  # GCC 12 aligns the temporary for a returned Lanes only as the caller's instruction set needs,
  # which crashes a callee that is compiled for a wider one.
  target_compile_options(te PRIVATE -Wa,-muse-unaligned-vector-move)
endif()
target_link_libraries(te PRIVATE
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen> TBB::tbb fmt::fmt
  fftw3_threads fftw3f_threads PkgConfig::FFTW PkgConfig::GeographicLib)

# Only these headers are promised to stay.
foreach(header core/error core/progress grid/grid grid/field plate/plate inversion/survey
    inversion/settings inversion/estimate synthetic/synthesize)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header}.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/libte/${folder})
endforeach()
install(TARGETS te EXPORT libte INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/libte)
install(EXPORT libte NAMESPACE libte:: FILE libte-targets.cmake DESTINATION ${config_folder})
include(CMakePackageConfigHelpers)
write_basic_package_version_file(libte-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ../cmake/libte-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/libte-config-version.cmake
  DESTINATION ${config_folder})
add_library(libte::te ALIAS te)
