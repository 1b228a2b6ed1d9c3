#include "projections/units.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "libte/core/constants.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using Changes = std::initializer_list<std::pair<const char*, const char*>>;

std::string changed(std::string text, Changes changes) {
  for (const auto& [from, to] : changes) text = replaced(std::move(text), from, to);
  return text;
}

/// Takes a leading "0.1", "1e-5" or "10^-5" off the text.
double take_factor(std::string& text) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789.e+-^"), text.size());
  const std::string digits = text.substr(0, end);
  const bool is_power = digits.starts_with("10^") || digits.starts_with("10-");
  const std::optional<double> factor =
      parse_number(is_power ? "1e" + replaced(digits.substr(2), "^", "") : digits);
  if (factor) text.erase(0, end);
  return factor.value_or(1);
}

}  // namespace

std::optional<Unit> parse_unit(std::string_view text) {
  std::string word = changed(lowercase(trimmed(text)), {{"µ", "u"},
                                                        {"μ", "u"},
                                                        {"micro", "u"},
                                                        {"²", "2"},
                                                        {"³", "3"},
                                                        {"⁻", "-"},
                                                        {"**", "^"},
                                                        {"°", "deg"}});
  const double factor = take_factor(word);
  for (const char* datum :
       {" above", " below", " relative", " asl", " a.s.l", " amsl", " msl", " bsl"})
    word = word.substr(0, word.find(datum));
  word = changed(
      word,
      {{" per ", "/"},    {" ", ""},       {"_", ""},       {"^", ""},          {"*", ""},
       {".", ""},         {"meters", "m"}, {"metres", "m"}, {"meter", "m"},     {"metre", "m"},
       {"kilo", "k"},     {"milli", "m"},  {"centi", "c"},  {"second", "s"},    {"sec", "s"},
       {"squared", "2"},  {"feet", "ft"},  {"foot", "ft"},  {"survey", ""},     {"degrees", "deg"},
       {"degree", "deg"}, {"decimal", ""}, {"/s2", "s-2"},  {"/s/s", "s-2"},    {"/m3", "m-3"},
       {"/cm3", "cm-3"},  {"/cc", "cm-3"}, {"gals", "gal"}, {"radians", "rad"}, {"radian", "rad"}});
  using enum Quantity;
  constexpr double kUsFoot = 1200.0 / 3937;
  static const std::map<std::string, Unit> known{{"m", {length, 1}},
                                                 {"masl", {length, 1}},
                                                 {"mbsl", {length, 1}},
                                                 {"km", {length, 1e3}},
                                                 {"cm", {length, 1e-2}},
                                                 {"mm", {length, 1e-3}},
                                                 {"ft", {length, 0.3048}},
                                                 {"internationalft", {length, 0.3048}},
                                                 {"usft", {length, kUsFoot}},
                                                 {"us-ft", {length, kUsFoot}},
                                                 {"ftus", {length, kUsFoot}},
                                                 {"fathom", {length, 1.8288}},
                                                 {"fathoms", {length, 1.8288}},
                                                 {"mgal", {acceleration, 1e-5}},
                                                 {"ugal", {acceleration, 1e-8}},
                                                 {"gal", {acceleration, 1e-2}},
                                                 {"ums-2", {acceleration, 1e-6}},
                                                 {"gu", {acceleration, 1e-6}},
                                                 {"nms-2", {acceleration, 1e-9}},
                                                 {"cms-2", {acceleration, 1e-2}},
                                                 {"ms-2", {acceleration, 1}},
                                                 {"kgm-3", {density, 1}},
                                                 {"gcm-3", {density, 1e3}},
                                                 {"tm-3", {density, 1e3}},
                                                 {"deg", {angle, 1}},
                                                 {"dd", {angle, 1}},
                                                 {"dege", {angle, 1}},
                                                 {"degeast", {angle, 1}},
                                                 {"degn", {angle, 1}},
                                                 {"degnorth", {angle, 1}},
                                                 {"degw", {angle, -1}},
                                                 {"degwest", {angle, -1}},
                                                 {"degs", {angle, -1}},
                                                 {"degsouth", {angle, -1}},
                                                 {"rad", {angle, 1 / te::kDegree}}};
  const auto found = known.find(word);
  if (found == known.end() || !std::isnormal(factor) || factor < 0) return std::nullopt;
  return Unit{found->second.quantity, factor * found->second.size};
}

std::pair<std::string, std::string> name_and_unit(const std::string& title) {
  const std::size_t open = title.find_first_of("(["), close = title.find_last_of(")]");
  if (open != std::string::npos && close != std::string::npos && open < close) {
    // Of "height (MSL) (m)", the unit is the last.
    const std::size_t last = title.find_last_of("([", close);
    const std::size_t from = title.find_first_of(")]", open) < last ? last : open;
    return {std::string(trimmed(title.substr(0, open))),
            std::string(trimmed(title.substr(from + 1, close - from - 1)))};
  }
  for (const char* ending : {"Ft", "Feet", "Km"}) {
    if (title.ends_with(ending)) return {title, lowercase(ending)};
  }
  const std::size_t mark = title.find_last_of("_ /");
  const std::string ending = mark == std::string::npos ? "" : lowercase(title.substr(mark + 1));
  return {title, parse_unit(ending) ? ending : ""};
}

std::string unit_in_title(const std::string& title) {
  const std::size_t open = title.find_last_of("([");
  const std::string unit =
      name_and_unit(open == std::string::npos ? "" : title.substr(open)).second;
  return parse_unit(unit) ? unit : "";
}

}  // namespace temap
