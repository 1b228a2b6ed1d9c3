#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace temap {

/// The words of a name in UTF-8, in the form in which names are compared: in lower case, with no
/// accents on Latin letters, and with no punctuation. "Saõ Luís-Craton" gives sao, luis and craton.
std::vector<std::string> folded_words(std::string_view name);

/// How many bytes must be added, removed or changed to turn one text into the other.
std::size_t edit_distance(std::string_view first, std::string_view second);

}  // namespace temap
