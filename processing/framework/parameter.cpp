#include "processing/framework/parameter.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "libte/core/require.hpp"
#include "projections/text.hpp"
#include "projections/units.hpp"

namespace temap {

std::string Parameter::allowed() const {
  if (!choices.empty()) return (is_output() ? "." : "") + join(choices, is_output() ? ", ." : ", ");
  const std::string suffix = unit.empty() ? "" : " " + unit;
  if (std::isinf(minimum)) return unit;
  if (std::isinf(maximum)) return fmt::format("{:.10g}{} or more", minimum, suffix);
  return fmt::format("{:.10g} to {:.10g}{}", minimum, maximum, suffix);
}

void Parameter::check(const std::string& text) const {
  const auto is_choice = [&](const std::string& word) {
    return std::find(choices.begin(), choices.end(), word) != choices.end();
  };
  if (type == Type::number || type == Type::integer) {
    const double value = parse_number(text).value_or(te::kNaN);
    te::require(std::isfinite(value), "--{} is '{}', which is not a number{}", name, text,
                contains(text, ",") ? ": use a decimal point" : "");
    te::require(type == Type::number || value == std::floor(value),
                "--{} is {}, but must be a whole number", name, text);
    te::require(value >= minimum && value <= maximum, "--{} is {}, but must be {}", name, text,
                allowed());
  } else if (type == Type::flag) {
    te::require(text == "true" || text == "false", "--{} is '{}', but must be true or false", name,
                text);
  } else if (type == Type::choice) {
    te::require(is_choice(text) || (name.ends_with("-unit") && parse_unit(text)),
                "--{} is '{}', but must be one of: {}", name, text, allowed());
  } else if (is_output() && type != Type::folder_output) {
    const std::string extension = lowercase(std::filesystem::path(text).extension().string());
    te::require(!extension.empty() && is_choice(extension.substr(1)),
                "--{} is '{}', but its name must end in {}", name, text, allowed());
  }
}

}  // namespace temap
