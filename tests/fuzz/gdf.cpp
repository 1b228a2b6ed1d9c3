
#include <cstdint>
#include <string>
#include <utility>

#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](std::string bytes) {
    return temap::parse_gdf(std::move(bytes), {.path = "fuzz"}, {});
  });
}
