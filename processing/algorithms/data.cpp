#include <filesystem>
#include <string>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/catalogue/data_store.hpp"
#include "projections/text.hpp"

namespace temap::data_algorithm {
namespace {

struct Options {
  OptionReader& in;
  Given to_fetch = in.text({.name = "fetch",
                            .label = "Download",
                            .use = Use::basic,
                            .help = "The names to download, with commas between; or all."});
  Given to_remove = in.text({.name = "remove",
                             .label = "Remove",
                             .use = Use::basic,
                             .help = "The names to delete, with commas between; or all."});
  Given folder = in.text({.name = "folder",
                          .type = Type::folder,
                          .label = "Folder",
                          .help = "Download into this folder, or remove from it, in place of the "
                                  "cache. Set the variable TEMAP_DATA to it to use the data."});
};

std::vector<const DataSet*> chosen_sets(const Given& names) {
  std::vector<const DataSet*> all, chosen;
  std::vector<std::string> known;
  for (const DataSet& set : catalogue()) {
    all.push_back(&set);
    known.push_back(set.name);
  }
  if (!names.has_value() || names.text == "all") return names.has_value() ? all : chosen;
  for (const std::string& name : split(names.text, ",")) {
    chosen.push_back(find_data_set(name));
    te::require(chosen.back() != nullptr, "--{} has '{}', but the names are {}", names.name, name,
                join(known, ", "));
  }
  return chosen;
}

/// Whether it is on this computer, and a sentence that says so.
std::pair<bool, std::string> place_of(const DataSet& set) {
  try {
    const std::optional<std::string> path = local_copy(set);
    return {path.has_value(), path ? "It is in '" + *path + "'." : "It is not on this computer."};
  } catch (const te::InputError& error) {
    return {false, std::string(error.what()) + "."};
  }
}

Report run(const Options& options, const Feedback& feedback) {
  const std::vector<const DataSet*> to_fetch = chosen_sets(options.to_fetch),
                                    to_remove = chosen_sets(options.to_remove);
  const std::filesystem::path root =
      options.folder.has_value() ? std::filesystem::path(options.folder.text) : cache_folder();
  for (const DataSet* set : to_remove) {
    feedback.note(fmt::format("{} {} '{}'.", set->name,
                              remove_from(root, *set) ? "was removed from" : "was not in",
                              root.string()));
  }
  Report report;
  const int count = static_cast<int>(to_fetch.size());
  for (int n = 0; n < count; ++n) {
    const DataSet& set = *to_fetch[n];
    const Feedback part = feedback.part(1.0 * n / count, (n + 1.0) / count);
    report.emplace_back(
        set.name, options.folder.has_value() ? fetch_into(root, set, part) : fetch(set, part));
  }
  if (count > 0 || !to_remove.empty()) return report;
  std::vector<std::string> missing;
  for (const DataSet& set : catalogue()) {
    const auto [is_here, place] = place_of(set);
    if (!is_here) missing.push_back(set.name);
    report.emplace_back(set.name, fmt::format("{} ({}). {}, licence {}. {}", capitalised(set.title),
                                              set.credit, set.size(), set.licence, place));
  }
  return report + Report{{"missing", missing.empty() ? "none" : join(missing, ",")},
                         {"cache", cache_folder().string()}};
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "data",
       .title = "List, download or remove named data",
       .group = kPrepareGroup,
       .help = "Lists the public data sets that Temap knows by name, and says where each one is on "
               "this computer. You can give such a name wherever Temap asks for a grid or for "
               "provinces.\n\n"
               "Temap downloads a data set when it first needs it. Download them here to work "
               "without a network later.",
       .tags = "catalogue, cache, etopo1, eigen-6c4, hasterok"},
      run);
}

}  // namespace temap::data_algorithm
