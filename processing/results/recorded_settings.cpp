#include "processing/results/recorded_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "processing/framework/algorithm.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

std::string as_shown(const Parameter& parameter, const std::string& text, bool names_files) {
  if (const std::optional<double> number = parse_number(text))
    return fmt::format("{:.7g}{}{}", *number,
                       parameter.unit.empty() || parameter.unit == "°" ? "" : " ",
                       parameter.unit.substr(0, parameter.unit.find(',')));
  if (const std::vector<double> ends = parse_numbers(text, "/");
      (parameter.type == Type::region || parameter.type == Type::area) && !ends.empty())
    return fmt::format("{:.7g}", fmt::join(ends, "/"));
  if (parameter.name.ends_with("crs") && contains(text, "[")) return Crs::parse(text).name();
  if (!names_files) return text;
  std::vector<std::string> pieces = parameter.is_list ? split(text, ",") : std::vector{text};
  for (std::string& piece : pieces) piece = std::filesystem::path(piece).filename().string();
  return join(pieces, ", ");
}

}  // namespace

std::vector<RecordedSetting> recorded_settings(const Metadata& metadata) {
  const auto id = metadata.find("temap_algorithm");
  const auto algorithm = std::find_if(
      algorithms().begin(), algorithms().end(),
      [&](const Algorithm& own) { return id != metadata.end() && own.id == id->second; });
  if (algorithm == algorithms().end()) return {};
  std::vector<RecordedSetting> settings;
  for (const Parameter& parameter : algorithm->parameters) {
    const std::string key = replaced(parameter.name, "-", "_");
    const auto found = metadata.find("parameter_" + key);
    const std::string text = found != metadata.end() ? found->second : parameter.formerly;
    if (text.empty() || key == "threads" || key == "memory") continue;
    const bool is_default =
        parse_number(text) ? parse_number(text) == parse_number(parameter.fallback)
                           : text == (parameter.type == Type::flag ? "false" : parameter.fallback);
    if (is_default && parameter.use == Use::hidden) continue;
    if (const auto name = metadata.find("data_" + key); name != metadata.end()) {
      settings.push_back({parameter, name->second, name->second == parameter.fallback});
      continue;
    }
    const bool names_files = metadata.contains("relative_" + key) ||
                             (parameter.type == Type::area && parse_numbers(text, "/").empty());
    settings.push_back({parameter, as_shown(parameter, text, names_files), is_default});
  }
  return settings;
}

std::string run_title(const Metadata& metadata, const std::vector<Metadata>& others) {
  std::vector<std::vector<RecordedSetting>> theirs(others.size());
  std::transform(others.begin(), others.end(), theirs.begin(), recorded_settings);
  std::vector<std::string> method, unlike, changed;
  if (metadata.contains("temap_algorithm") && !metadata.contains("parameter_method"))
    method.push_back(metadata.at("temap_algorithm"));
  for (const RecordedSetting& setting : recorded_settings(metadata)) {
    const Parameter& parameter = setting.parameter;
    const auto lacks_it = [&](const std::vector<RecordedSetting>& settings) {
      return std::none_of(settings.begin(), settings.end(), [&](const RecordedSetting& own) {
        return own.parameter.name == parameter.name && own.value == setting.value;
      });
    };
    const std::string words =
        parameter.name + (parameter.type == Type::flag ? "" : " " + setting.value);
    if (parameter.name == "method") {
      method.push_back(setting.value);
    } else if (parameter.use != Use::hidden &&
               std::any_of(theirs.begin(), theirs.end(), lacks_it) && setting.value != "false") {
      unlike.push_back(words);
    } else if (parameter.use == Use::advanced && !setting.is_default) {
      changed.push_back(words);
    }
  }
  method.insert(method.end(), unlike.begin(), unlike.end());
  method.insert(method.end(), changed.begin(), changed.end());
  method.resize(std::min<std::size_t>(method.size(), 4));
  return join(method, ", ");
}

}  // namespace temap
