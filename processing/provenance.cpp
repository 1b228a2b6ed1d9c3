#include "processing/provenance.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/version.hpp"
#include "projections/formats/gdal_raster.hpp"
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

/// Rewrites each file that a value names. A list of layers may mix files and numbers.
template <class Change>
std::string with_paths(const Parameter& parameter, const std::string& text, const Change& change) {
  const bool is_list = parameter.type == Type::value_or_raster && !is_present(text);
  std::vector<std::string> pieces = is_list ? split(text, ",") : std::vector{text};
  for (std::string& piece : pieces) {
    if (!parse_number(piece) && is_present(piece)) piece = change(piece);
  }
  return join(pieces, ",");
}

/// A file's size and an FNV-1a hash of 16 stretches of it: enough to notice a different grid, and
/// quick on one of any size.
std::string fingerprint(const std::string& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) return "folder";
  std::ifstream file(path, std::ios::binary);
  std::uint64_t hash = text_hash("");
  std::string stretch(std::min<std::uintmax_t>(size, 4096), '\0');
  for (int n = 0; n < 16; ++n) {
    file.seekg(static_cast<std::streamoff>((size - stretch.size()) * n / 15))
        .read(stretch.data(), std::ssize(stretch));
    hash = text_hash(stretch, hash);
  }
  return fmt::format("{}-{:016x}", size, hash);
}

bool names_files(const Parameter& parameter) {
  return parameter.is_input_file() || parameter.type == Type::value_or_raster;
}

}  // namespace

Metadata provenance(const std::string& algorithm, const Arguments& arguments,
                    const std::string& output) {
  Metadata metadata{{"temap_version", version()},
                    {"temap_format_version", std::to_string(kFormatVersion)},
                    {"temap_algorithm", algorithm}};
  const fs::path folder = fs::absolute(output).parent_path();
  for (const Parameter& parameter : arguments.parameters()) {
    if (parameter.is_output() || !arguments.has(parameter.name)) continue;
    const std::string text = arguments.text(parameter.name);
    metadata[key("parameter", parameter.name)] = text;
    if (!names_files(parameter) || with_paths(parameter, text, fingerprint) == text) continue;
    metadata[key("parameter", parameter.name)] = with_paths(
        parameter, text,
        [](const std::string& path) { return fs::absolute(path).lexically_normal().string(); });
    metadata[key("relative", parameter.name)] =
        with_paths(parameter, text,
                   [&](const std::string& path) { return fs::proximate(path, folder).string(); });
    metadata[key("fingerprint", parameter.name)] = with_paths(parameter, text, fingerprint);
  }
  return metadata;
}

std::uint64_t text_hash(std::string_view text, std::uint64_t hash) {
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3ULL;
  return hash;
}

std::string identity(const Arguments& arguments) {
  std::string text = fmt::format("temap {} format {}\n", version(), kFormatVersion);
  for (const Parameter& parameter : arguments.parameters()) {
    const std::string value = arguments.text(parameter.name);
    std::vector<std::string> files;
    const bool is_list = parameter.type == Type::value_or_raster && !is_present(value);
    for (const std::string& piece : is_list ? split(value, ",") : std::vector{value}) {
      const std::vector<std::string> own =
          names_files(parameter) && !parse_number(piece)
              ? files_of(is_present(piece) ? piece : piece.substr(0, piece.rfind('#')))
              : std::vector<std::string>();
      files.insert(files.end(), own.begin(), own.end());
    }
    // A file counts by its name and content, so that machines may mount it in different places.
    const std::optional<double> number = parse_number(value);
    text += fmt::format(
        "{} = {}\n", parameter.name,
        number ? fmt::format("{}", *number)
               : (names_files(parameter) ? with_paths(parameter, value,
                                                      [](const std::string& path) {
                                                        return fs::path(path).filename().string();
                                                      })
                                         : value));
    for (const std::string& file : files) {
      std::error_code ignored;
      text += fmt::format("  {} {}\n", fingerprint(file),
                          fs::last_write_time(file, ignored).time_since_epoch().count());
    }
  }
  return text;
}

void require_known_format(const Metadata& metadata, const std::string& path) {
  const auto format = metadata.find("temap_format_version");
  te::require(
      format == metadata.end() || parse_number(format->second).value_or(0) <= kFormatVersion,
      "'{}' was written by a newer Temap, in a format that this one cannot read: upgrade to read "
      "it",
      path);
}

Arguments recorded_arguments(const std::string& path, const Parameters& parameters) {
  const auto result = open_raster({.path = path, .band = "1"});
  const std::string algorithm = result->states("temap_algorithm").value_or("");
  te::require(
      result->states(key("parameter", "gravity")).has_value(),
      "'{}' was not made by Temap from gravity and topography, so it does not record its inputs",
      path);
  require_known_format(result->stated, path);

  Values values;
  for (const Parameter& parameter : parameters) {
    const std::optional<std::string> recorded = result->states(key("parameter", parameter.name));
    values[parameter.name] = recorded.value_or(parameter.formerly);
    if (!recorded) continue;
    const std::optional<std::string> expected = result->states(key("fingerprint", parameter.name));
    if (!expected || with_paths(parameter, *recorded, fingerprint) == expected) continue;

    const std::string relative = result->states(key("relative", parameter.name)).value_or("");
    std::vector<std::string> moved =
        parameter.is_input_file() ? std::vector{relative} : split(relative, ",");
    for (std::string& piece : moved)
      piece = parse_number(piece) ? piece : (fs::absolute(path).parent_path() / piece).string();
    values[parameter.name] = join(moved, ",");
    te::require(with_paths(parameter, values[parameter.name], fingerprint) == expected,
                "the input --{}, '{}', has {} since '{}' was made: put it back, or run {} again",
                parameter.name, *recorded, is_present(*recorded) ? "changed" : "moved", path,
                algorithm);
  }
  return {parameters, values};
}

}  // namespace temap
