find_package(PkgConfig REQUIRED)
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()
find_package(Boost REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
include(Fftw)
pkg_check_modules(GeographicLib REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(Sharp REQUIRED IMPORTED_TARGET libsharp)

temap_layer(te)
target_compile_features(te PUBLIC cxx_std_20)
# No result depends on errno or on floating-point traps, and both keep loops from vectorising.
set(loop_options -fno-math-errno -fno-trapping-math)
# A project that fetches libte may name no type of build, and would get one fifty times slower.
list(APPEND loop_options $<$<CONFIG:>:-O2>)
if(MINGW)
  # GCC spills wide vectors to Windows's stack without aligning it (its bug 54412).
  list(APPEND loop_options -Wa,-muse-unaligned-vector-move)
endif()
target_compile_options(te PRIVATE ${loop_options} $<$<CONFIG:Release>:-O3>)

# The kernels are compiled once for each instruction set that simd/dispatch.hpp names.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS *.simd.cpp)
function(add_kernels set)
  add_library(te_${set} OBJECT ${kernels})
  target_include_directories(te_${set} PRIVATE ${PROJECT_BINARY_DIR}/include/te)
  target_compile_definitions(te_${set} PRIVATE TE_INSTRUCTION_SET=${set} HWY_COMPILE_ONLY_STATIC ${ARGN})
  target_compile_options(te_${set} PRIVATE ${loop_options} -ffp-contract=fast)
  if(TEMAP_FUZZ OR CMAKE_BUILD_TYPE STREQUAL "Sanitize")
    # They take many minutes to compile with the sanitizers. libstdc++'s assertions still hold.
    target_compile_options(te_${set} PRIVATE -fno-sanitize=all)
  endif()
  target_link_libraries(te_${set} PRIVATE fmt::fmt PkgConfig::TeFftw PkgConfig::Highway)
  set_target_properties(te_${set} PROPERTIES UNITY_BUILD ${TEMAP_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_sources(te PRIVATE $<TARGET_OBJECTS:te_${set}>)
endfunction()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernels(base HWY_BASELINE_TARGETS=HWY_SSSE3)
  add_kernels(avx2 HWY_BASELINE_TARGETS=HWY_AVX2)
  add_kernels(avx512 HWY_BASELINE_TARGETS=HWY_AVX3)
else()
  add_kernels(base "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64" AND NOT APPLE)
    # Highway marks its functions so, and GCC inlines them only into their like. No such instruction is used.
    target_compile_options(te_base PRIVATE -march=armv8-a+crypto)
  endif()
endif()

target_link_libraries(te PRIVATE
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen> TBB::tbb fmt::fmt
  PkgConfig::TeFftw PkgConfig::GeographicLib PkgConfig::Highway PkgConfig::Sharp)

add_library(libte::te ALIAS te)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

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
install(FILES ../cmake/libte-config.cmake ../cmake/Fftw.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/libte-config-version.cmake
  DESTINATION ${config_folder})
