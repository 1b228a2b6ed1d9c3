#pragma once

#include <filesystem>
#include <string>

namespace temap {

/// The SHA-256 hash of a file (FIPS 180-4), as 64 hexadecimal digits in lower case. Publishers of
/// data give this hash, and GDAL does not install its own header for it.
std::string sha256_of(const std::filesystem::path& path);

}  // namespace temap
