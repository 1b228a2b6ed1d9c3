// Tables and figures as the outputs of an algorithm.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "processing/cartography/figure.hpp"
#include "processing/framework/algorithm.hpp"

namespace temap {

/// --output, for vector layers or plain tables.
Output read_tables_output(OptionReader& in, const char* label, const char* help);

/// Writes the tables with their provenance, and reports the layers that QGIS should load.
Report write_result(const Output& output, const std::vector<Table>& tables);

/// --figure
Output read_figure_output(OptionReader& in, const char* label);

/// Writes the figure, if it is wanted, as both PNG and SVG. `suffix` goes before the extension.
void write_figures(const Output& output, const Figure& figure, const std::string& suffix = "");

/// Writes the figure of each of `count` places that has one: the first under the output's name, and
/// the others with their numbers.
void write_figures(const Output& output, std::size_t count,
                   const std::function<std::optional<Figure>(std::size_t)>& figure_of,
                   const Feedback& feedback);

/// Real columns of these names.
std::vector<Column> real_columns(const std::vector<std::string>& names);

/// With the columns place and name, and then those.
Table table_of_places(const std::string& name, const std::vector<std::string>& reals);

/// Appends numbers, rounded to the seven digits that single precision holds.
void append(std::vector<Value>& values, std::initializer_list<double> numbers);

}  // namespace temap
