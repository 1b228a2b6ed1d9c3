
#include <algorithm>
#include <cstdint>
#include <string>

#include "fuzz.hpp"

// A whole model is too long to mutate well, so an input whose first byte is odd gives the first
// rows of one, and plain rows make up the rest.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [size](std::string bytes) {
    const int first = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]);
    const auto rows = first % 2 == 0 ? 64'800 : std::count(bytes.begin(), bytes.end(), '\n');
    for (auto row = rows; row < 64'800; ++row) bytes += "5 5 4 3 3 3 2 1 0\n";
    return temap::parse_crust1(bytes, bytes,
                               {.path = "fuzz", .band = std::to_string(size % 10 + 1)}, {});
  });
}
