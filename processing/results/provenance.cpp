#include "processing/results/provenance.hpp"

#include <filesystem>
#include <optional>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/catalogue/data_store.hpp"
#include "processing/framework/version.hpp"
#include "processing/results/fingerprint.hpp"
#include "projections/files/file_reference.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

namespace fs = std::filesystem;

std::string key(const std::string& kind, const std::string& name) {
  return kind + "_" + replaced(name, "-", "_");
}

bool is_present(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool has_fingerprint(const Parameter& parameter, const std::string& text,
                     const std::string& expected) {
  if (contains(expected, kFingerprintMark))
    return with_files(parameter, text, fingerprint) == expected;
  // Format 1 sampled plain paths, and left any other text as it was.
  const bool is_list = parameter.type == Type::value_or_raster && !is_present(text);
  std::vector<std::string> pieces = is_list ? split(text, ",") : std::vector{text};
  for (std::string& piece : pieces)
    piece = !parse_number(piece) && is_present(piece) ? sampled_fingerprint(piece) : piece;
  return join(pieces, ",") == expected;
}

/// GDAL's sidecar can give a file its CRS and its no-data value.
std::string with_sidecar(const std::string& path) {
  const std::string sidecar = path + ".aux.xml";
  return fs::path(path).filename().string() + " " + fingerprint(path) +
         (is_present(sidecar) ? " " + fingerprint(sidecar) : "");
}

}  // namespace

std::string with_files(const Parameter& parameter, const std::string& text,
                       const std::function<std::string(const std::string&)>& change,
                       const fs::path& folder) {
  const std::optional<FileReference> whole = FileReference::parse(text, folder);
  const bool is_list =
      parameter.type == Type::value_or_raster && (!whole || contains(whole->after, ","));
  std::vector<std::string> pieces = is_list ? split(text, ",") : std::vector{text};
  for (std::string& piece : pieces) {
    if (parse_number(piece) || piece == parameter.fallback) continue;
    const auto reference = FileReference::parse(piece, folder);
    // The name of an area, or of a data set, may also be that of a folder.
    const bool is_a_name = parameter.type == Type::area || find_data_set(piece) != nullptr;
    if (reference && (!is_a_name || fs::is_regular_file(folder / reference->file) ||
                      reference->file.ends_with(".gdb")))
      piece = reference->with_file(change(reference->file));
  }
  return join(pieces, ",");
}

Metadata recorded_parameters(const RunRecord& run) {
  Metadata metadata{{"temap_algorithm", run.algorithm}};
  for (const Parameter& parameter : run.arguments.parameters()) {
    const std::string& text = run.arguments.text(parameter.name);
    if (!parameter.is_output() && !parameter.names_files() && !text.empty())
      metadata[key("parameter", parameter.name)] = text;
  }
  return metadata;
}

Metadata provenance(const RunRecord& run, const std::string& output) {
  const auto remembered = [&](const std::string& path) {
    const auto known = run.fingerprints.find(path);
    return known != run.fingerprints.end() ? known->second
                                           : run.fingerprints[path] = fingerprint(path);
  };
  Metadata metadata{{"temap_version", version()},
                    {"temap_format_version", std::to_string(kFormatVersion)},
                    {"temap_algorithm", run.algorithm}};
  if (!run.warnings.empty()) metadata[kWarnings] = join(run.warnings, "\n");
  for (const auto& [parameter, name] : run.data_names) metadata[key("data", parameter)] = name;
  const fs::path folder = fs::absolute(output).parent_path();
  for (const Parameter& parameter : run.arguments.parameters()) {
    const std::string& text = run.arguments.text(parameter.name);
    if (parameter.is_output() || text.empty()) continue;
    metadata[key("parameter", parameter.name)] = text;
    const std::string print =
        parameter.names_files() ? with_files(parameter, text, remembered) : text;
    if (print == text) continue;
    metadata[key("parameter", parameter.name)] = with_files(
        parameter, text,
        [](const std::string& path) { return fs::absolute(path).lexically_normal().string(); });
    metadata[key("relative", parameter.name)] = with_files(
        parameter, text,
        [&](const std::string& path) { return fs::proximate(path, folder).generic_string(); });
    metadata[key("fingerprint", parameter.name)] = print;
  }
  return metadata;
}

std::string identity(const Arguments& arguments) {
  std::string text = fmt::format("temap {} format {}\n", version(), kFormatVersion);
  for (const Parameter& parameter : arguments.parameters()) {
    const std::string& value = arguments.text(parameter.name);
    // A file counts by its content, so that machines may mount it in different places.
    const std::optional<double> number = parse_number(value);
    text += fmt::format(
        "{} = {}\n", parameter.name,
        number ? fmt::format("{}", *number)
               : (parameter.names_files() ? with_files(parameter, value, with_sidecar) : value));
  }
  return text;
}

void require_known_format(const Metadata& metadata, const std::string& path) {
  const auto format = metadata.find("temap_format_version");
  te::require(
      format == metadata.end() || parse_number(format->second).value_or(0) <= kAreaFormatVersion,
      "'{}' was written by a newer Temap, in a format that this one cannot read: upgrade to read "
      "it",
      path);
}

OptionReader recorded_run(const std::string& path, const Parameters& parameters) {
  const auto result = open_raster({.path = path, .band = "1"});
  const std::string algorithm = result->states("temap_algorithm").value_or("");
  te::require(
      result->states(key("parameter", "gravity")) || makes_te_map(algorithm),
      "'{}' was not made by Temap from gravity and topography, so it does not record its inputs",
      path);
  require_known_format(result->stated, path);

  Values values, data_names;
  for (const Parameter& parameter : parameters) {
    const std::optional<std::string> recorded = result->states(key("parameter", parameter.name));
    values[parameter.name] = recorded.value_or(parameter.formerly);
    if (!recorded) continue;
    const std::optional<std::string> data_name = result->states(key("data", parameter.name));
    if (data_name) data_names[parameter.name] = *data_name;
    const std::optional<std::string> expected = result->states(key("fingerprint", parameter.name));
    if (!expected || has_fingerprint(parameter, *recorded, *expected)) continue;

    if (const DataSet* set = data_name ? find_data_set(*data_name) : nullptr) {
      values[parameter.name] = local_copy(*set).value_or("");
      te::require(
          !values[parameter.name].empty(),
          "'{0}' was made from {1}, which is not on this computer: run temap data --fetch {1}",
          path, set->name);
      if (has_fingerprint(parameter, values[parameter.name], *expected)) continue;
    }
    const std::string relative = result->states(key("relative", parameter.name)).value_or("");
    const fs::path folder = fs::absolute(path).parent_path();
    values[parameter.name] = with_files(
        parameter, relative, [&](const std::string& file) { return (folder / file).string(); },
        folder);
    const bool is_there = FileReference::parse(*recorded) || FileReference::parse(relative, folder);
    te::require(has_fingerprint(parameter, values[parameter.name], *expected),
                "the input --{}, '{}', has {} since '{}' was made: put it back, or run {} again",
                parameter.name, *recorded, is_there ? "changed" : "moved", path, algorithm);
  }
  // In format 1, moving windows had only these, whatever was asked for.
  if (result->states("temap_format_version") == "1" && values.contains("limits") &&
      result->states(key("parameter", "estimator")).value_or("wavelet") != "wavelet")
    values["limits"] = "chi-squared";
  return OptionReader(
      std::make_shared<const RunRecord>(RunRecord{algorithm, {parameters, values}, data_names}));
}

}  // namespace temap
