#include "processing/area/province_names.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "libte/core/require.hpp"
#include "projections/folded_text.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

/// Authors use the words of one line for each other: the Kirsehir Block is the Kirsehir Massif.
constexpr const char* kKindsOfProvince[]{"block craton massif microcontinent shield terrane",
                                         "belt fold mobile mountains orogen",
                                         "basin",
                                         "plateau",
                                         "ridge",
                                         "rift",
                                         "arc"};

struct ProvinceName {
  explicit ProvinceName(const std::string& text) : spelt(text) {
    std::vector<std::string> words = folded_words(text);
    whole = join(words, " ");
    std::erase_if(words, [&](const std::string& word) {
      for (const char* kind : kKindsOfProvince) {
        if (!contains(fmt::format(" {} ", kind), " " + word + " ")) continue;
        kinds.insert(kind);
        return true;
      }
      return word == "the" || word == "province";
    });
    core = join(words, " ");
  }

  bool is_short_for(const ProvinceName& other) const {
    return !core.empty() && core == other.core &&
           (kinds.empty() || other.kinds.empty() || kinds == other.kinds);
  }

  std::string spelt, whole;
  /// Without the words that say what kind of province it is.
  std::string core;
  std::set<const char*> kinds;
  std::set<std::size_t> rows;
};

using NameIndex = std::map<std::string, ProvinceName>;

NameIndex index_of_names(const Table& provinces, int name_field) {
  NameIndex index;
  for (int field = 0; field < std::ssize(provinces.columns); ++field) {
    if (field != name_field && !contains(lowercase(provinces.columns[field].name), "group"))
      continue;
    for (std::size_t row = 0; row < provinces.features.size(); ++row) {
      const ProvinceName name(text_of(provinces.features[row].values[field]));
      if (!name.whole.empty()) index.emplace(name.whole, name).first->second.rows.insert(row);
    }
  }
  return index;
}

std::string quoted_names(const std::vector<const ProvinceName*>& names) {
  std::vector<std::string> quoted(std::min<std::size_t>(names.size(), 6));
  for (std::size_t n = 0; n < quoted.size(); ++n) quoted[n] = "\"" + names[n]->spelt + "\"";
  return join(quoted, ", ");
}

std::vector<const ProvinceName*> nearest_names(const ProvinceName& asked, const NameIndex& index) {
  const std::string& wanted = asked.core.empty() ? asked.whole : asked.core;
  std::multimap<std::size_t, const ProvinceName*> by_distance;
  for (const auto& [whole, name] : index) {
    std::size_t distance = 2 * edit_distance(wanted, name.core);
    for (const std::string& word : split(name.core, " "))
      distance = std::min(distance, 2 * edit_distance(wanted, word) + 1);
    by_distance.emplace(contains(whole, wanted) ? std::min<std::size_t>(distance, 2) : distance,
                        &name);
  }
  std::vector<const ProvinceName*> names;
  for (const auto& [distance, name] : by_distance) {
    if (distance <= by_distance.begin()->first + 3) names.push_back(name);
  }
  return names;
}

const ProvinceName& find_name(const std::string& text, const NameIndex& index) {
  const ProvinceName asked(text);
  if (index.contains(asked.whole)) return index.at(asked.whole);
  std::vector<const ProvinceName*> found;
  for (const auto& entry : index) {
    if (asked.is_short_for(entry.second)) found.push_back(&entry.second);
  }
  te::require(!found.empty(),
              "--area has '{}', which is no file, and no province or group has that name. The "
              "nearest names are {}",
              text, quoted_names(nearest_names(asked, index)));
  te::require(found.size() == 1, "--area has '{}', which could mean any of {}: give the whole name",
              text, quoted_names(found));
  return *found.front();
}

}  // namespace

NamedProvinces find_provinces(const std::string& text, const Table& provinces, int name_field) {
  const NameIndex index = index_of_names(provinces, name_field);
  te::require(!index.empty(),
              "--area is '{}', but the provinces have no field of names: give --name-field", text);
  std::vector<std::string> asked = split(text, ",;");
  std::erase(asked, "");
  if (asked.empty() || index.contains(ProvinceName(text).whole)) asked = {text};
  NamedProvinces found;
  std::set<std::size_t> rows;
  for (const std::string& one : asked) {
    const ProvinceName& name = find_name(one, index);
    found.names.push_back(name.spelt);
    rows.insert(name.rows.begin(), name.rows.end());
  }
  found.rows.assign(rows.begin(), rows.end());
  return found;
}

}  // namespace temap
