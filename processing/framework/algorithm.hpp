#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "processing/framework/options.hpp"

namespace temap {

/// The figures of a run, by name, in the order to show them.
using Report = std::vector<std::pair<std::string, std::variant<double, std::string>>>;

/// The entry of a Report that lists, with commas between, the layers written to a database.
inline constexpr const char* kLayersWritten = "layers";

inline Report operator+(Report first, const Report& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Algorithm {
  /// `temap ID` on the command line, and `temap:ID` in QGIS.
  std::string id;
  std::string title;
  /// Empty for the algorithm that stands first, above all groups.
  std::string group;
  /// Paragraphs with a blank line between. The first sentence stands alone as a summary.
  std::string help;
  /// Words that a search should find it by, with commas between.
  std::string tags;
  Parameters parameters;
  /// Reads its options, and does its work.
  std::function<Report(OptionReader&, const Feedback&)> run;

  std::string summary() const {
    return help.substr(0, std::min(help.find(". "), help.find(".\n")));
  }
};

/// Completes an algorithm that has only its words. `Options` is an aggregate whose first member is
/// an OptionReader&, and whose other members read themselves from that.
template <class Options>
Algorithm with_options(Algorithm algorithm, Report (*run)(const Options&, const Feedback&)) {
  algorithm.parameters = parameters_of([](OptionReader& in) { return Options{in}; });
  algorithm.run = [run](OptionReader& in, const Feedback& feedback) {
    return run(Options{in}, feedback);
  };
  return algorithm;
}

/// Checks the values and that the outputs can be written, fetches any grids that are given by name,
/// and then runs on the threads asked for.
/// Throws InputError for what the user can mend, and Cancelled if the feedback's progress says so.
Report execute(const Algorithm& algorithm, const Values& values, const Feedback& feedback = {});

const std::vector<Algorithm>& algorithms();
const Algorithm& find_algorithm(const std::string& id);

/// "name: value", for a log.
std::string describe(const Report::value_type& entry);

}  // namespace temap
