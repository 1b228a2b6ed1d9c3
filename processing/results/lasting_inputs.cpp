#include "processing/results/lasting_inputs.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "processing/results/fingerprint.hpp"
#include "processing/results/provenance.hpp"
#include "projections/files/staged_file.hpp"

namespace temap {

namespace fs = std::filesystem;

Values with_lasting_inputs(const Algorithm& algorithm, Values values, const fs::path& temporary,
                           const Feedback& feedback) {
  const auto is_temporary = [&](const fs::path& path) {
    const fs::path way = fs::absolute(path).lexically_normal().lexically_relative(
        fs::absolute(temporary).lexically_normal());
    return !way.empty() && *way.begin() != "..";
  };
  const std::string output = values.contains("output") ? values.at("output") : "";
  if (!makes_te_map(algorithm.id) || temporary.empty() || output.empty() || is_temporary(output))
    return values;
  const bool is_a_folder =
      std::any_of(algorithm.parameters.begin(), algorithm.parameters.end(),
                  [](const Parameter& own) { return own.type == Type::folder_output; });
  const fs::path folder = is_a_folder
                              ? fs::path(output) / "te-inputs"
                              : fs::path(fs::path(output).replace_extension().string() + "-inputs");
  for (const Parameter& parameter : algorithm.parameters) {
    if (!values.contains(parameter.name) || !parameter.names_files()) continue;
    const std::string text = values[parameter.name];
    values[parameter.name] = with_files(parameter, text, [&](const std::string& file) {
      if (!is_temporary(file) || !fs::is_regular_file(file)) return file;
      // It is named by its content, so that an earlier map keeps its inputs if this run fails.
      const std::string print = fingerprint(file);
      std::string copy = (folder / (parameter.name + "-" + print.substr(print.size() - 8) +
                                    fs::path(file).extension().string()))
                             .string();
      (is_a_folder ? require_folder_writable : require_writable)(output);
      fs::create_directories(folder);
      for (const char* ending : {"", ".aux.xml"}) {
        if (!fs::exists(file + ending)) continue;
        StagedFile staged(copy + ending);
        fs::copy_file(file + ending, staged.path());
        staged.commit();
      }
      feedback.note("--" + parameter.name + " is a temporary file, so a copy is kept as '" + copy +
                    "'.");
      return copy;
    });
  }
  return values;
}

}  // namespace temap
