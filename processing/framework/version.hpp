#pragma once

namespace temap {

const char* version();

/// Of the result files. It rises when a reader of the last one would misread a new file.
inline constexpr int kFormatVersion = 2;
/// A Te map that records an area has this format, since older readers would describe its margin
/// too. It is the newest that this version reads.
inline constexpr int kAreaFormatVersion = 3;

}  // namespace temap
