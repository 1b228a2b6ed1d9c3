#include "projections/vector/table.hpp"

#include <cmath>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

std::string csv_field(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0 && !parse_number(text)) text.insert(0, "'");
  return text.find_first_of(",;\"\r\n\t") == std::string::npos
             ? text
             : '"' + replaced(text, "\"", "\"\"") + '"';
}

}  // namespace

std::string text_of(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  const auto* real = std::get_if<double>(&value);
  return real == nullptr || std::isnan(*real) ? "" : fmt::format("{:.15g}", *real);
}

int Table::find(const std::string& column) const {
  for (int n = 0; n < std::ssize(columns); ++n) {
    if (lowercase(columns[n].name) == lowercase(column)) return n;
  }
  return -1;
}

int Table::require(const std::string& column, const std::string& flag) const {
  std::vector<std::string> names(columns.size());
  for (std::size_t n = 0; n < columns.size(); ++n) names[n] = columns[n].name;
  te::require(find(column) >= 0, "--{} is '{}', but the fields of '{}' are: {}", flag, column, name,
              join(names, ", "));
  return find(column);
}

std::string csv_text(const Table& table) {
  std::vector<std::string> fields(table.columns.size());
  for (std::size_t n = 0; n < fields.size(); ++n) fields[n] = csv_field(table.columns[n].name);
  std::string text = join(fields, ",") + "\n";
  for (const Feature& feature : table.features) {
    for (std::size_t n = 0; n < fields.size(); ++n)
      fields[n] = csv_field(text_of(feature.values[n]));
    text += join(fields, ",") + "\n";
  }
  return text;
}

}  // namespace temap
