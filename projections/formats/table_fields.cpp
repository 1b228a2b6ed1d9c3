#include "projections/formats/table_fields.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "projections/text.hpp"

namespace temap {
namespace {

std::string_view unquoted(std::string_view field) {
  field = trimmed(field);
  if (field.starts_with("=\"")) field.remove_prefix(1);
  const bool quoted = field.size() >= 2 && field.front() == field.back() &&
                      (field.front() == '"' || field.front() == '\'');
  return quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

}  // namespace

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  bool quoted = false;
  std::size_t first = 0;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    // A comment may follow the numbers.
    if (at < line.size() && !quoted && line[at] == '#' && at > 0 && line[at - 1] == ' ' &&
        separator == ' ')
      line = line.substr(0, at);
    if (at < line.size() && line[at] == '"' &&
        (quoted || trimmed(line.substr(first, at - first)).size() <= 1 || line[at - 1] == '"'))
      quoted = !quoted;
    if (at < line.size() &&
        (quoted || (line[at] != separator && (separator != ' ' || line[at] != '\t'))))
      continue;
    if (at > first || separator != ' ') fields.push_back(unquoted(line.substr(first, at - first)));
    first = at + 1;
  }
}

std::optional<double> parse_table_number(std::string_view text) {
  if (const std::optional<double> plain = parse_number(text); plain || text.size() > 40)
    return plain;
  std::string spelt(text.substr(0, text.ends_with("°") ? text.size() - 2 : text.size()));
  for (char& letter : spelt)
    letter = letter == ',' ? '.' : (letter == 'D' || letter == 'd' ? 'e' : letter);
  return parse_number(spelt);
}

bool is_blank_value(std::string_view text) {
  constexpr std::array<std::string_view, 21> kWords{
      "",        "nan",     "-nan",    "na",    "n/a",    "#n/a",      "null",
      "none",    "-",       "--",      "*",     "nodata", "-nan(ind)", "1.#qnan",
      "-1.#ind", "#value!", "#div/0!", "#num!", "#ref!",  "#name?",    "#null!"};
  return std::find(kWords.begin(), kWords.end(), lowercase(trimmed(text))) != kWords.end();
}

}  // namespace temap
