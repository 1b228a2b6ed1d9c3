#include "processing/framework/algorithm.hpp"

#include <algorithm>
#include <filesystem>
#include <mutex>

#include "libte/core/parallel.hpp"
#include "libte/core/require.hpp"
#include "processing/catalogue/named_inputs.hpp"
#include "processing/framework/common_options.hpp"
#include "projections/files/file_reference.hpp"
#include "projections/files/staged_file.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

void check_outputs(const Arguments& arguments) {
  for (const Parameter& output : arguments.parameters()) {
    if (!output.is_output() || arguments.text(output.name).empty()) continue;
    const std::filesystem::path path = arguments.text(output.name);
    if (output.type == Type::folder_output) {
      require_folder_writable(path);
      continue;
    }
    // A database is changed in place.
    (output.type == Type::vector_output ? require_writable : require_replaceable)(path);
    for (const Parameter& other : arguments.parameters()) {
      // A database gains a layer, and keeps the one that was read from it.
      const bool adds_a_layer = output.type == Type::vector_output && other.type == Type::vector &&
                                lowercase(path.extension().string()) != ".csv";
      const bool names_a_file = other.names_files() || other.is_output();
      if (&other == &output || !names_a_file || adds_a_layer || arguments.text(other.name).empty())
        continue;
      const std::optional<FileReference> file = FileReference::parse(arguments.text(other.name));
      const std::filesystem::path other_path = file ? file->file : arguments.text(other.name);
      std::error_code ignored;
      te::require(!std::filesystem::equivalent(path, other_path, ignored) &&
                      path.lexically_normal() != other_path.lexically_normal(),
                  "--{} and --{} are the same file, '{}': choose another name for the output",
                  output.name, other.name, path.string());
    }
  }
}

}  // namespace

Report execute(const Algorithm& algorithm, const Values& values, const Feedback& feedback) {
  const auto run =
      std::make_shared<RunRecord>(RunRecord{algorithm.id, {algorithm.parameters, values}});
  check_outputs(run->arguments);
  Feedback recorded = feedback.part(fetch_named_grids(*run, feedback), 1);
  OptionReader in(run);
  std::mutex mutex;
  recorded.warn = [&](const std::string& text) {
    const std::scoped_lock lock(mutex);
    run->warnings.push_back(text);
    feedback.warn(text);
  };
  Report report;
  te::with_threads(run->arguments.declares(std::string(kThreads.name)) ? in.threads() : 0,
                   [&] { report = algorithm.run(in, recorded); });
  return report;
}

const Algorithm& find_algorithm(const std::string& id) {
  const auto found = std::find_if(algorithms().begin(), algorithms().end(),
                                  [&](const Algorithm& algorithm) { return algorithm.id == id; });
  te::require(found != algorithms().end(), "there is no algorithm '{}'", id);
  return *found;
}

std::string describe(const Report::value_type& entry) {
  const double* number = std::get_if<double>(&entry.second);
  return replaced(entry.first, "_", " ") + ": " +
         (number != nullptr ? fmt::format("{:.5g}", *number) : std::get<std::string>(entry.second));
}

}  // namespace temap
