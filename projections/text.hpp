#pragma once

// Text handling that ignores the process's locale, which QGIS sets to the user's.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace temap {

std::string_view trimmed(std::string_view text);
std::string lowercase(std::string_view text);
/// With its first letter a capital.
std::string capitalised(std::string text);
bool contains(std::string_view text, std::string_view part);

/// The trimmed pieces between any of `separators`, empty ones included.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);
/// "a, b and c".
std::string listed(std::vector<std::string> pieces);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// The whole of `text` as a number with a decimal point, or nothing. "nan" and "inf" are numbers.
std::optional<double> parse_number(std::string_view text);

/// Every piece of `text` as a finite number, or an empty list.
std::vector<double> parse_numbers(std::string_view text, std::string_view separators);

/// For an XML attribute or element.
std::string xml_escaped(std::string_view text);

}  // namespace temap
