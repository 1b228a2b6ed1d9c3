#include "processing/table_result.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "processing/provenance.hpp"
#include "projections/text.hpp"

namespace temap {

Parameter tables_output(const std::string& label, const std::string& help) {
  return {.name = "output",
          .type = Type::vector_output,
          .label = label,
          .choices = {"gpkg", "sqlite", "csv"},
          .use = Use::required,
          .help = help};
}

Report write_result(const std::string& algorithm, const Arguments& arguments,
                    const std::vector<Table>& tables, const std::string& parameter) {
  const std::string path = arguments.text(parameter);
  write_tables(path, tables, provenance(algorithm, arguments, path));
  if (lowercase(path).ends_with(".csv")) return {};
  std::vector<std::string> names(tables.size());
  for (std::size_t n = 0; n < tables.size(); ++n) names[n] = tables[n].name;
  return {{kLayersWritten, join(names, ",")}};
}

Parameter figure_output(const std::string& label, Use use) {
  return {.name = "figure",
          .type = Type::file_output,
          .label = label,
          .choices = {"png", "svg"},
          .use = use,
          .help = "It is written in both formats, under this name."};
}

void write_figures(const Arguments& arguments, const Figure& figure, const std::string& suffix) {
  if (!arguments.has("figure")) return;
  std::filesystem::path stem = arguments.text("figure");
  const std::string own = stem.extension().string();
  stem.replace_extension();
  for (const char* extension : {".png", ".svg"})
    write_figure(stem.string() + suffix + (lowercase(own) == extension ? own : extension), figure);
}

std::vector<Column> real_columns(const std::vector<std::string>& names) {
  std::vector<Column> columns(names.size());
  for (std::size_t n = 0; n < names.size(); ++n) columns[n].name = names[n];
  return columns;
}

void append(std::vector<Value>& values, std::initializer_list<double> numbers) {
  for (const double number : numbers)
    values.emplace_back(std::isfinite(number)
                            ? parse_number(fmt::format("{:.7g}", number)).value_or(te::kNaN)
                            : te::kNaN);
}

}  // namespace temap
