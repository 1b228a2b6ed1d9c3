#include "processing/results/table_result.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "processing/results/provenance.hpp"
#include "projections/text.hpp"

namespace temap {

Output read_tables_output(OptionReader& in, const char* label, const char* help) {
  return in.output({.name = "output",
                    .type = Type::vector_output,
                    .label = label,
                    .choices = {"gpkg", "sqlite", "csv"},
                    .use = Use::required,
                    .help = help});
}

Report write_result(const Output& output, const std::vector<Table>& tables) {
  const std::string& path = output.text;
  write_tables(path, tables, provenance(*output.run, path));
  if (lowercase(path).ends_with(".csv")) return {};
  std::vector<std::string> names(tables.size());
  for (std::size_t n = 0; n < tables.size(); ++n) names[n] = tables[n].name;
  return {{kLayersWritten, join(names, ",")}};
}

Output read_figure_output(OptionReader& in, const char* label) {
  return in.output({.name = "figure",
                    .type = Type::file_output,
                    .label = label,
                    .choices = {"png", "svg"},
                    .use = Use::basic,
                    .help = "It is written in both formats, under this name."});
}

void write_figures(const Output& output, const Figure& figure, const std::string& suffix) {
  if (!output.has_value()) return;
  std::filesystem::path stem = output.text;
  const std::string own = stem.extension().string();
  stem.replace_extension();
  for (const char* extension : {".png", ".svg"})
    write_drawing(stem.string() + suffix + (lowercase(own) == extension ? own : extension),
                  drawing_of(figure));
}

void write_figures(const Output& output, std::size_t count,
                   const std::function<std::optional<Figure>(std::size_t)>& figure_of,
                   const Feedback& feedback) {
  constexpr std::size_t kMostFigures = 50;
  std::size_t drawn = 0;
  for (std::size_t n = 0; n < count && output.has_value(); ++n) {
    const std::optional<Figure> figure = figure_of(n);
    if (!figure) continue;
    if (drawn == kMostFigures)
      return feedback.note(fmt::format(
          "Only the first {} places are drawn. The tables hold them all.", kMostFigures));
    write_figures(output, *figure, drawn++ == 0 ? "" : fmt::format("-{}", n + 1));
    feedback.progress.report(1);
  }
}

std::vector<Column> real_columns(const std::vector<std::string>& names) {
  std::vector<Column> columns(names.size());
  for (std::size_t n = 0; n < names.size(); ++n) columns[n].name = names[n];
  return columns;
}

Table table_of_places(const std::string& name, const std::vector<std::string>& reals) {
  Table table{name, real_columns(reals)};
  table.columns.insert(table.columns.begin(),
                       {{"place", Column::Kind::integer}, {"name", Column::Kind::text}});
  return table;
}

void append(std::vector<Value>& values, std::initializer_list<double> numbers) {
  for (const double number : numbers)
    values.emplace_back(std::isfinite(number)
                            ? parse_number(fmt::format("{:.7g}", number)).value_or(te::kNaN)
                            : te::kNaN);
}

}  // namespace temap
