#pragma once

#include <string>

#include "processing/framework/option_types.hpp"

namespace temap {

/// The command line that repeats a run from any folder, quoted for a POSIX shell. It has every
/// value that is not a default, and it gives named data by name.
std::string repeat_command(const RunRecord& run);

}  // namespace temap
