// The fields of one line of a text table.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace temap {

/// Without their quotes. A blank as the separator stands for any run of blanks and tabs.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// A number as a table may spell it: with a decimal comma, or Fortran's D for the exponent.
std::optional<double> parse_table_number(std::string_view text);

/// Whether a field says that there is no value.
bool is_blank_value(std::string_view text);

}  // namespace temap
