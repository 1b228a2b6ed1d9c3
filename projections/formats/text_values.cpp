#include "projections/formats/text_values.hpp"

#include <cmath>
#include <optional>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/text_table.hpp"
#include "projections/text.hpp"

namespace temap {

void Keywords::add(std::string_view keyword, std::string_view value) {
  values_.emplace(lowercase(trimmed(keyword)), trimmed(value));
}

std::string Keywords::text(const std::string& keyword) const {
  return has(keyword) ? values_.at(keyword) : "";
}

double Keywords::number(const std::string& keyword) const {
  te::require(has(keyword), "the header of '{}' has no {}", path_, keyword);
  const double value = parse_table_number(text(keyword)).value_or(te::kNaN);
  te::require(std::abs(value) < 1e300,
              "the header of '{}' has the {} '{:.40}', which is not a number", path_, keyword,
              text(keyword));
  return value;
}

double Keywords::coordinate(const std::string& keyword) const {
  std::string spelt = lowercase(replaced(text(keyword), "°", "d"));
  if (spelt.find_first_of(":d'\"nsw") == std::string::npos && !spelt.ends_with('e'))
    return number(keyword);
  const double sign =
      spelt.starts_with('-') || spelt.ends_with('s') || spelt.ends_with('w') ? -1 : 1;
  if (spelt.find_last_of("nsew") == spelt.size() - 1) spelt.pop_back();
  double degrees = 0, size = 1;
  for (std::size_t at = 0; at < spelt.size(); size /= 60) {
    const std::size_t end = std::min(spelt.find_first_of(":d'\"", at), spelt.size());
    if (end < spelt.size() && (spelt[end] == '\'' || spelt[end] == '"'))
      size = spelt[end] == '"' ? 1.0 / 3600 : 1.0 / 60;
    degrees += size * std::abs(parse_number(spelt.substr(at, end - at)).value_or(te::kNaN));
    at = end + 1;
  }
  te::require(degrees <= 720 && !spelt.empty(),
              "the header of '{}' has the {} '{:.40}', which is not an angle", path_, keyword,
              text(keyword));
  return sign * degrees;
}

int Keywords::count(const std::string& keyword) const {
  const double value = number(keyword);
  te::require(value >= 1 && value < 2e9 && value == std::floor(value),
              "the header of '{}' has a {} of {:g}", path_, keyword, value);
  return static_cast<int>(value);
}

te::Grid parse_values(std::string_view text, int columns, int rows, const std::string& missing,
                      const std::string& path) {
  require_table_size(columns, rows, path);
  te::require(2.0 * columns * rows <= static_cast<double>(text.size() + 1),
              "'{}' is cut short: it cannot hold {} × {} values", path, columns, rows);
  const double marker = parse_table_number(missing).value_or(te::kNaN);
  // A huge marker is often written with other digits in the header than among the values.
  const double slack =
      std::abs(marker) > 1e9 && std::isfinite(marker) ? 2e-6 * std::abs(marker) : 0;
  te::Grid values({columns, rows});
  std::vector<std::string_view> words;
  std::size_t count = 0;
  while (!text.empty()) {
    split_words(take_line(text), words);
    for (const std::string_view word : words) {
      te::require(count < values.size(), "'{}' has more values than the {} × {} of its header",
                  path, columns, rows);
      const std::optional<double> value = parse_table_number(word);
      te::require(value || word == missing || is_blank_value(word),
                  "row {} of '{}' has '{:.40}' where a number belongs", count / columns + 1, path,
                  word);
      const bool is_missing =
          !value || !std::isfinite(*value) || std::abs(*value - marker) <= slack;
      values[count++] = is_missing ? te::kNaN : *value;
    }
  }
  te::require(count == values.size(), "'{}' is cut short: it has {} of its {} × {} values", path,
              count, columns, rows);
  return values;
}

std::shared_ptr<MemorySource> placed_source(Frame frame, te::Grid values, const std::string& path) {
  require_placed(frame, path);
  return std::make_shared<MemorySource>(Raster{std::move(frame), std::move(values)});
}

}  // namespace temap
