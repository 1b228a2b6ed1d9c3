#include "processing/study/repeat_command.hpp"

#include <filesystem>

#include "processing/results/provenance.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

std::string shell_word(const std::string& text) {
  const bool is_plain =
      text.find_first_not_of(
          "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:=") ==
      std::string::npos;
  return is_plain ? text : "'" + replaced(text, "'", "'\\''") + "'";
}

std::string absolute_path(const std::string& path) {
  return std::filesystem::absolute(path).lexically_normal().string();
}

}  // namespace

std::string repeat_command(const RunRecord& run) {
  std::string command = "temap " + run.algorithm;
  for (const Parameter& parameter : run.arguments.parameters()) {
    const std::string& name = parameter.name;
    std::string text =
        run.data_names.contains(name) ? run.data_names.at(name) : run.arguments.text(name);
    const std::optional<double> number = parse_number(text);
    const bool is_default =
        number ? number == parse_number(parameter.fallback)
               : text == (parameter.type == Type::flag ? "false" : parameter.fallback);
    if (text.empty() || is_default || name == "threads") continue;
    if (parameter.is_output()) {
      text = absolute_path(text);
    } else if (!run.data_names.contains(name) && parameter.names_files()) {
      text = with_files(parameter, text, absolute_path);
    }
    command += " --" + name + (parameter.type == Type::flag ? "" : " " + shell_word(text));
  }
  return command;
}

}  // namespace temap
