find_package(benchmark REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTWF REQUIRED IMPORTED_TARGET fftw3f)

add_executable(temap_benchmarks speed.cpp)
target_link_libraries(temap_benchmarks PRIVATE te benchmark::benchmark PkgConfig::FFTWF
  nlohmann_json::nlohmann_json)
