#include "help.hpp"

#include <fmt/format.h>

#include <map>

#include "processing/framework/sections.hpp"
#include "processing/framework/version.hpp"
#include "processing/results/band_table.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr const char* kCompanions =
    "In place of a grid or of provinces, you can give a name that 'temap data' lists. "
    "Every raster input NAME also takes --NAME-band, --NAME-unit, --NAME-sign auto|keep|reverse, "
    "--NAME-crs to replace the file's CRS, --NAME-nodata for further no-data values, such as -9999 "
    "or -9999:-9000, and --NAME-columns X,Y,VALUE for a table. Every vector input takes "
    "--NAME-layer, --NAME-crs and --NAME-columns X,Y. --region-crs gives a region in another "
    "system.";

std::string wrapped(const std::string& text, std::size_t indent) {
  constexpr std::size_t kWidth = 96;
  std::string lines;
  for (const std::string& paragraph : split(text, "\n")) {
    std::string line;
    for (const std::string& word : split(paragraph, " ")) {
      if (!line.empty() && indent + line.size() + word.size() >= kWidth) {
        lines += std::string(indent, ' ') + line + "\n";
        line.clear();
      }
      line += (line.empty() ? "" : " ") + word;
    }
    lines += std::string(line.empty() ? 0 : indent, ' ') + line + "\n";
  }
  return lines;
}

std::string placeholder(const Parameter& parameter) {
  switch (parameter.type) {
    case Type::flag:
      return "";
    case Type::number:
    case Type::integer:
      return " NUMBER";
    case Type::choice:
      return " " + join(parameter.choices, "|");
    case Type::region:
      return " W/E/S/N";
    case Type::area:
      return " W/E/S/N|FILE|NAME";
    case Type::text:
    case Type::value_or_raster:
      return " VALUE";
    case Type::field:
      return " NAME";
    case Type::folder:
    case Type::folder_output:
      return " FOLDER";
    default:
      return " FILE";
  }
}

std::string flag_help(const Parameter& parameter) {
  std::vector<std::string> facts;
  if (parameter.type != Type::choice && parameter.type != Type::region &&
      !parameter.allowed().empty())
    facts.push_back(parameter.allowed());
  if (!parameter.fallback.empty()) facts.push_back("default " + parameter.fallback);
  return fmt::format("  --{}{}{}\n{}", parameter.name, placeholder(parameter),
                     facts.empty() ? "" : "  (" + join(facts, "; ") + ")",
                     wrapped(parameter.label + ". " + parameter.help, 6));
}

std::string table_row(const Parameter& parameter) {
  const std::string fallback = parameter.fallback.empty()
                                   ? (parameter.use == Use::required ? "required" : "")
                                   : "`" + parameter.fallback + "`";
  const auto cell = [](const std::string& text) { return replaced(text, "|", "\\|"); };
  return fmt::format("| `--{}` | {} | {} | {}. {} |\n", parameter.name, cell(parameter.allowed()),
                     fallback, cell(parameter.label), cell(parameter.help));
}

std::string result_tables() {
  std::string text =
      "\n## Bands of a Te map\n\n`estimate` and `planet` write these. Bands that a method lacks "
      "are left out, so read them by name.\n\n| Band | Unit | Meaning |\n|---|---|---|\n";
  for (const TeBand& band : te_bands())
    text += fmt::format("| `{}` | {} | {} |\n", band.name, band.unit, band.meaning);
  text += "\n| Flag | Meaning |\n|---|---|\n";
  for (const TeFlag& flag : te_flags())
    text += fmt::format("| {} | {} |\n", flag.bit, flag.meaning);
  return text;
}

}  // namespace

std::string overview_help() {
  std::string text = fmt::format(
      "Temap {}: the effective elastic thickness of the lithosphere, from gravity and "
      "topography.\n\nUsage: temap ALGORITHM [--name VALUE]...\n",
      version());
  std::string group = "none";
  for (const Algorithm& algorithm : algorithms()) {
    if (algorithm.group != group)
      text += "\n" + (algorithm.group.empty() ? "Start here" : algorithm.group) + "\n";
    group = algorithm.group;
    text += fmt::format("  {:<12}{}\n", algorithm.id, algorithm.title);
  }
  return text +
         "\n'temap ALGORITHM --help' lists its parameters, and 'temap --version' prints the "
         "version.\nPrograms can use --describe and --events: see the manual.\nThe exit status is "
         "0 on success, 2 for input that you can mend, and 1 "
         "otherwise.\n";
}

std::string algorithm_help(const Algorithm& algorithm) {
  std::string text = fmt::format("Usage: temap {} [--name VALUE]...\n\n{}", algorithm.id,
                                 wrapped(algorithm.help, 0));
  std::vector<Section> sections{{"Required"}, {"Common"}};
  for (const Parameter& parameter : algorithm.parameters) {
    if (parameter.use == Use::required) {
      sections[0].parameters.push_back(parameter);
    } else if (parameter.use == Use::basic || parameter.is_output()) {
      sections[1].parameters.push_back(parameter);
    }
  }
  for (const Section& section : advanced_sections(algorithm.parameters))
    sections.push_back(section);
  for (const Section& section : sections) {
    text += section.parameters.empty() ? "" : "\n" + section.heading + "\n";
    for (const Parameter& parameter : section.parameters) text += flag_help(parameter);
  }
  return text +
         "  --json\n      Print the summary as JSON.\n  --quiet\n      Print only warnings and "
         "errors.\n\n" +
         wrapped(kCompanions, 0);
}

std::string reference_page() {
  std::string text =
      "# Reference\n\n" +
      wrapped(
          fmt::format("`temap --reference` prints this page. `temap ALGORITHM --some-name VALUE` "
                      "is `temap:ALGORITHM` with `SOME_NAME` in QGIS. {} On the command line, "
                      "--json prints the summary as JSON and --quiet leaves out the notes.",
                      kCompanions),
          0);
  std::map<std::string, std::string> first_use;
  for (const Algorithm& algorithm : algorithms()) {
    std::string rows;
    std::map<std::string, std::vector<std::string>> shared;
    for (const Parameter& parameter : algorithm.parameters) {
      if (parameter.use == Use::hidden) continue;
      const auto [owner, is_new] = first_use.emplace(table_row(parameter), algorithm.id);
      if (is_new || parameter.is_output()) {
        rows += owner->first;
      } else {
        shared[owner->second].push_back("`--" + parameter.name + "`");
      }
    }
    text +=
        fmt::format("\n## {}\n\n{}\n| Flag | Values | Default | Meaning |\n|---|---|---|---|\n{}",
                    algorithm.id, wrapped(algorithm.help, 0), rows);
    for (const auto& [owner, flags] : shared)
      text += "\n" + wrapped(fmt::format("As in [{0}](#{0}): {1}.", owner, join(flags, ", ")), 0);
  }
  return text + result_tables();
}

}  // namespace temap
