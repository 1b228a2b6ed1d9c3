// Tables and figures as the outputs of an algorithm.
#pragma once

#include <string>
#include <vector>

#include "processing/algorithm.hpp"
#include "processing/figure/figure.hpp"

namespace temap {

/// --output, for vector layers or plain tables.
Parameter tables_output(const std::string& label, const std::string& help);

/// Writes --output with its provenance, and reports the layers that QGIS should load.
Report write_result(const std::string& algorithm, const Arguments& arguments,
                    const std::vector<Table>& tables, const std::string& parameter = "output");

Parameter figure_output(const std::string& label, Use use = Use::basic);

/// Writes --figure, if it is given, as both PNG and SVG. `suffix` goes before the extension.
void write_figures(const Arguments& arguments, const Figure& figure,
                   const std::string& suffix = "");

/// Real columns of these names.
std::vector<Column> real_columns(const std::vector<std::string>& names);

/// Appends numbers, rounded to the seven digits that single precision holds.
void append(std::vector<Value>& values, std::initializer_list<double> numbers);

}  // namespace temap
