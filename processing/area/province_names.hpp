#pragma once

#include <string>
#include <vector>

#include "projections/vector/table.hpp"

namespace temap {

struct NamedProvinces {
  /// As the table spells them.
  std::vector<std::string> names;
  /// The features that have one of the names.
  std::vector<std::size_t> rows;
};

/// Finds provinces by their own names, in the field `name_field`, or by the names of their groups,
/// in any field with "group" in its name. `text` is one name, or several with commas between. Case
/// and accents do not count, and a word such as Craton may be left out. Throws InputError, with the
/// nearest names, for a name that is unknown or that could mean several things.
NamedProvinces find_provinces(const std::string& text, const Table& provinces, int name_field);

}  // namespace temap
