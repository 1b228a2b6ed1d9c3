#include "processing/catalogue/named_inputs.hpp"

#include <algorithm>

#include "libte/core/require.hpp"
#include "processing/catalogue/data_store.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

bool takes_grids(const Parameter& parameter) {
  return parameter.type == Type::raster || parameter.type == Type::value_or_raster ||
         parameter.type == Type::layer || parameter.type == Type::file;
}

bool suits(const DataSet& set, const Parameter& parameter) {
  if (!set.is_grid())
    return parameter.type == Type::vector && parameter.measure == Measure::none &&
           parameter.name != "azimuths";
  if (!takes_grids(parameter)) return false;
  if (parameter.name == "geoid") return set.holds == "geoid";
  switch (parameter.measure) {
    case Measure::gravity:
      return set.holds != "topography";
    case Measure::height:
    case Measure::depth:
      return set.holds == "topography";
    case Measure::thickness:
      return set.holds == "topography" && parameter.name.ends_with("load");
    case Measure::any:
      return true;
    default:
      return false;
  }
}

}  // namespace

std::vector<std::string> data_names_for(const Parameter& parameter) {
  std::vector<std::string> names;
  for (const DataSet& set : catalogue()) {
    if (suits(set, parameter)) names.push_back(set.name);
  }
  if (parameter.fallback == kUsualProvinces) names.emplace_back(kNoProvinces);
  return names;
}

double fetch_named_grids(RunRecord& run, const Feedback& feedback) {
  constexpr double kShareOfEach = 0.1;
  Values paths;
  std::vector<std::pair<std::string, const DataSet*>> missing;
  for (const Parameter& parameter : run.arguments.parameters()) {
    const std::string& text = run.arguments.text(parameter.name);
    const DataSet* set = takes_grids(parameter) && !text.empty() ? named_data_set(text) : nullptr;
    if (set == nullptr) continue;
    const std::vector<std::string> names = data_names_for(parameter);
    te::require(suits(*set, parameter), "--{} cannot be {}, which holds {}: give a file{}",
                parameter.name, set->name, set->holds,
                names.empty() ? "" : ", or " + join(names, " or "));
    run.data_names[parameter.name] = set->name;
    paths[parameter.name] = local_copy(*set).value_or("");
    if (paths[parameter.name].empty()) missing.emplace_back(parameter.name, set);
  }
  double done = 0;
  for (const auto& [name, set] : missing) {
    paths[name] = fetch(*set, feedback.part(done, done + kShareOfEach));
    done += kShareOfEach;
  }
  run.arguments = run.arguments.changed({}, paths);
  return done;
}

VectorInput with_named_provinces(VectorInput input, const Feedback& feedback) {
  const DataSet* set = named_data_set(input.text);
  if (set == nullptr) return input;
  te::require(!set->is_grid(), "--{} cannot be {}, which holds {}", input.name, set->name,
              set->holds);
  input.text = fetch(*set, feedback);
  return input;
}

std::string cited_title(const std::string& name) {
  const DataSet* set = find_data_set(name);
  return set == nullptr ? "" : set->title + (set->credit.empty() ? "" : " (" + set->credit + ")");
}

}  // namespace temap
