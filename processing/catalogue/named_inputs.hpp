#pragma once

// Parameters that are given a name from the catalogue.

#include <string>
#include <vector>

#include "processing/catalogue/catalogue.hpp"
#include "processing/framework/option_types.hpp"

namespace temap {

/// The names that a parameter takes in place of a file.
std::vector<std::string> data_names_for(const Parameter& parameter);

/// Puts the path of each named grid in place of its name, and keeps the name in `data_names`. It
/// downloads what is missing. Returns the share of the progress that the downloads took.
double fetch_named_grids(RunRecord& run, const Feedback& feedback);

/// The same for provinces. They are fetched only when they are read, since `study` can do without.
VectorInput with_named_provinces(VectorInput input, const Feedback& feedback);

/// What a paper calls the data set of this name, with its citation; or nothing, if there is none.
std::string cited_title(const std::string& name);

}  // namespace temap
