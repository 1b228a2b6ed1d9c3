# The libFuzzer target. scripts/fuzz builds and runs it; other builds only compile it.
if(TEMAP_FUZZ)
  add_executable(fuzz_parsers parsers.cpp)
  target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz_parsers OBJECT parsers.cpp)
endif()
target_link_libraries(fuzz_parsers PRIVATE temap_projections)
