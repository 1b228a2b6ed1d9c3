#include "processing/framework/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "processing/catalogue/catalogue.hpp"
#include "processing/framework/common_options.hpp"
#include "processing/framework/companions.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

Parameter parameter_of(const Declaration& own) {
  const auto text = [](std::string_view view) { return std::string(view); };
  return {text(own.name),
          own.type,
          own.measure,
          text(own.label),
          text(own.unit),
          text(own.fallback),
          own.minimum,
          own.maximum,
          {own.choices.begin(), own.choices.end()},
          own.use,
          text(own.help),
          text(own.parent),
          text(own.formerly),
          own.is_list};
}

/// Reads each companion into the member that its ending names.
template <class Read>
void read_companions(const Parameters& companions, const Read& read, RasterInput& input) {
  for (const Parameter& companion : companions) {
    const Given given = read(companion);
    if (!given.is_changed) continue;
    const std::string ending = companion.name.substr(input.name.size() + 1);
    for (const auto& [name, member] :
         {std::pair("band", &input.band), std::pair("crs", &input.crs),
          std::pair("nodata", &input.no_data), std::pair("columns", &input.columns),
          std::pair("unit", &input.unit)}) {
      if (ending == name) *member = given.text;
    }
    if (ending == "sign")
      input.sign = given.text == "keep" ? RasterRequest::Sign::keep : RasterRequest::Sign::reverse;
  }
}

}  // namespace

std::string as_text(double number) { return fmt::format("{:.10g}", number); }

Parameters OptionReader::declared() const {
  if (!to_leave_out_.empty())
    throw std::logic_error("there is no --" + to_leave_out_.front() + " to leave out");
  std::set<std::string> names;
  for (const Parameter& parameter : declared_) {
    if (!names.insert(parameter.name).second)
      throw std::logic_error("--" + parameter.name + " is declared twice");
  }
  return declared_;
}

OptionReader& OptionReader::without(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) to_leave_out_.emplace_back(name);
  return *this;
}

Given OptionReader::read(Parameter parameter) {
  const bool is_named = std::erase(to_leave_out_, parameter.name) > 0;
  if (is_named) left_out_.push_back(parameter.name);
  if (is_named || std::count(left_out_.begin(), left_out_.end(), parameter.parent) > 0)
    return {parameter.name, parameter.formerly.empty() ? parameter.fallback : parameter.formerly};
  if (is_declaring()) {
    const Parameter& own = declared_.emplace_back(std::move(parameter));
    return {own.name, own.fallback};
  }
  const std::string& text = run_->arguments.text(parameter.name);
  const std::optional<double> value = parse_number(text);
  return {parameter.name, text,
          parameter.type == Type::flag
              ? text == "true"
              : (value ? value != parse_number(parameter.fallback) : text != parameter.fallback)};
}

std::string OptionReader::shared(const Declaration& declaration) const {
  const std::string name(declaration.name);
  return !is_declaring() && run_->arguments.declares(name) ? run_->arguments.text(name) : "";
}

Given OptionReader::text(const Declaration& declaration) { return read(parameter_of(declaration)); }

Given OptionReader::word(Declaration declaration) {
  return one_of(declaration, {declaration.choices.begin(), declaration.choices.end()}).first;
}

std::pair<Given, std::size_t> OptionReader::one_of(const Declaration& declaration,
                                                   std::vector<std::string> words,
                                                   std::vector<std::string> labels) {
  Parameter parameter = parameter_of(declaration);
  parameter.type = Type::choice;
  parameter.fallback = words.front();
  parameter.choices = words;
  parameter.choice_labels = std::move(labels);
  Given given = read(std::move(parameter));
  const std::size_t index = std::find(words.begin(), words.end(), given.text) - words.begin();
  return {std::move(given), index};
}

Option<bool> OptionReader::flag(Declaration declaration) {
  declaration.type = Type::flag;
  const Given given = text(declaration);
  return {given, given.is_changed};
}

Option<std::optional<double>> OptionReader::optional_number(Declaration declaration) {
  if (declaration.type != Type::integer) declaration.type = Type::number;
  const Given given = text(declaration);
  return {given, parse_number(given.text)};
}

Option<double> OptionReader::number(Declaration declaration) {
  const auto option = optional_number(declaration);
  if (!option.value) throw std::logic_error("--" + option.name + " needs a default");
  return {option, *option.value};
}

Option<int> OptionReader::integer(Declaration declaration) {
  declaration.type = Type::integer;
  const Option<double> option = number(declaration);
  return {option, static_cast<int>(option.value)};
}

std::optional<int> OptionReader::optional_integer(Declaration declaration) {
  declaration.type = Type::integer;
  const std::optional<double> value = optional_number(declaration).value;
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

Option<double> OptionReader::length(Declaration declaration) {
  declaration.unit = "km";
  Option<double> option = number(declaration);
  option.value *= te::kKm;
  return option;
}

Option<std::optional<double>> OptionReader::optional_length(Declaration declaration) {
  declaration.unit = "km";
  auto option = optional_number(declaration);
  if (option.value) *option.value *= te::kKm;
  return option;
}

RasterInput OptionReader::input(const Declaration& declaration) {
  RasterInput input{text(declaration), declaration.measure};
  input.fallback_crs = shared(kInputCrs);
  if (const std::optional<double> degree = parse_number(shared(kMaxDegree)))
    input.max_degree = static_cast<int>(*degree);
  if (!is_declaring() && run_->data_names.contains(input.name)) {
    if (const DataSet* set = find_data_set(run_->data_names.at(input.name)))
      input.stated = set->stated;
  }
  return input;
}

RasterInput OptionReader::raster(const Declaration& declaration,
                                 std::initializer_list<std::string_view> shown, Use use) {
  RasterInput raster = input(declaration);
  read_companions(
      raster_companions(parameter_of(declaration), {shown.begin(), shown.end()}, use),
      [this](const Parameter& own) { return read(own); }, raster);
  return raster;
}

VectorInput OptionReader::vector(Declaration declaration) {
  if (declaration.type != Type::area) declaration.type = Type::vector;
  VectorInput vector{text(declaration)};
  const VectorCompanions companions = vector_companions(parameter_of(declaration));
  vector.layer = read(companions.layer).text;
  vector.crs = read(companions.crs).text;
  vector.columns = read(companions.columns).text;
  return vector;
}

std::pair<VectorInput, RasterInput> OptionReader::points(Declaration declaration) {
  const Parameter parameter = parameter_of(declaration);
  VectorInput places = without({parameter.name + "-crs"}).vector(declaration);
  RasterInput values{places, declaration.measure};
  Parameters companions = raster_companions(parameter, {"crs", "nodata", "unit"}, Use::advanced);
  std::erase_if(companions, [](const Parameter& own) {
    return own.name.ends_with("-band") || own.name.ends_with("-columns");
  });
  read_companions(
      companions, [this](const Parameter& own) { return read(own); }, values);
  places.crs = values.crs;
  return {places, values};
}

Output OptionReader::output(const Declaration& declaration) { return {text(declaration), run_}; }

int OptionReader::threads() { return integer(kThreads); }

}  // namespace temap
