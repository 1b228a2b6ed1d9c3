#include "projections/folded_text.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace temap {
namespace {

/// The plain letter of each character from U+00C0 to U+017F.
constexpr std::string_view kPlainLetters =
    "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
static_assert(kPlainLetters.size() == 0x180 - 0xc0);

/// What stands for one character: nothing for an accent, and a blank for punctuation.
std::string folded_character(unsigned code, std::string_view bytes) {
  if (code >= 'A' && code <= 'Z') return {static_cast<char>(code - 'A' + 'a')};
  if ((code >= 'a' && code <= 'z') || (code >= '0' && code <= '9')) return std::string(bytes);
  if (code == '\'' || code == 0x2019 || (code >= 0x300 && code < 0x370)) return "";
  if (code < 0xc0 || (code >= 0x2000 && code < 0x2070)) return " ";
  if (code == 0xdf) return "ss";
  if (code == 0xc6 || code == 0xe6) return "ae";
  if (code < 0x180) return {kPlainLetters[code - 0xc0]};
  if (code >= 0x218 && code < 0x21c) return code < 0x21a ? "s" : "t";
  // Greek and Cyrillic capitals.
  if ((code >= 0x391 && code < 0x3aa) || (code >= 0x400 && code < 0x430)) {
    code += code >= 0x400 && code < 0x410 ? 0x50 : 0x20;
    return {static_cast<char>(0xc0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3fU))};
  }
  return std::string(bytes);
}

}  // namespace

std::vector<std::string> folded_words(std::string_view name) {
  std::vector<std::string> words(1);
  while (!name.empty()) {
    const auto first = static_cast<unsigned char>(name[0]);
    const unsigned marks = std::countl_one(first);
    const std::string_view bytes = name.substr(0, std::max(marks, 1U));
    unsigned code = first & (0x7fU >> marks);
    for (const char byte : bytes.substr(1))
      code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
    const std::string folded = folded_character(code, bytes);
    (folded == " " ? words.emplace_back() : words.back()) += folded == " " ? "" : folded;
    name.remove_prefix(bytes.size());
  }
  std::erase(words, "");
  return words;
}

std::size_t edit_distance(std::string_view first, std::string_view second) {
  std::vector<std::size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : first) {
    std::size_t diagonal = row[0]++;
    for (std::size_t n = 1; n < row.size(); ++n) {
      const std::size_t changed = diagonal + (letter == second[n - 1] ? 0 : 1);
      diagonal = std::exchange(row[n], std::min({changed, row[n] + 1, row[n - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace temap
