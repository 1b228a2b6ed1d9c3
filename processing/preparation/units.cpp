#include "processing/preparation/units.hpp"

#include <map>
#include <optional>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

struct Unit {
  Quantity quantity;
  double size;
};

std::optional<Unit> parse_unit(const std::string& text) {
  std::string word = lowercase(text);
  for (const char* micro : {"µ", "μ", "micro"}) word = replaced(word, micro, "u");
  for (const auto& [from, to] :
       std::initializer_list<std::pair<const char*, const char*>>{{"²", "2"},
                                                                  {" ", ""},
                                                                  {"^", ""},
                                                                  {"*", ""},
                                                                  {".", ""},
                                                                  {"meter", "m"},
                                                                  {"metre", "m"},
                                                                  {"kilo", "k"},
                                                                  {"milli", "m"},
                                                                  {"sec", "s"},
                                                                  {"/s2", "s-2"},
                                                                  {"/s/s", "s-2"}}) {
    word = replaced(word, from, to);
  }
  if (word.ends_with('s')) word.pop_back();
  static const std::map<std::string, Unit> known{{"m", {Quantity::length, 1}},
                                                 {"km", {Quantity::length, 1e3}},
                                                 {"cm", {Quantity::length, 1e-2}},
                                                 {"ft", {Quantity::length, 0.3048}},
                                                 {"foot", {Quantity::length, 0.3048}},
                                                 {"feet", {Quantity::length, 0.3048}},
                                                 {"mgal", {Quantity::acceleration, 1e-5}},
                                                 {"ugal", {Quantity::acceleration, 1e-8}},
                                                 {"gal", {Quantity::acceleration, 1e-2}},
                                                 {"ums-2", {Quantity::acceleration, 1e-6}},
                                                 {"gu", {Quantity::acceleration, 1e-6}},
                                                 {"ms-2", {Quantity::acceleration, 1}}};
  const auto found = known.find(word);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

double unit_of(const RasterSource& source, Quantity quantity, const std::string& declared,
               double fallback, const std::string& flag, const Feedback& feedback) {
  const char* wanted = quantity == Quantity::length ? "a length" : "an acceleration";
  const std::optional<Unit> own = parse_unit(source.unit);
  if (const std::optional<Unit> chosen = parse_unit(declared)) {
    te::require(chosen->quantity == quantity, "--{}-unit is {}, but this input is {}", flag,
                declared, wanted);
    if (own && (own->size != chosen->size || own->quantity != quantity)) {
      feedback.warn(fmt::format("'{}' says that it is in {}, but is read in {} as --{}-unit asks.",
                                source.path, source.unit, declared, flag));
    }
    return chosen->size;
  }
  if (trimmed(source.unit).empty()) return fallback;
  te::require(own.has_value(),
              "'{}' is in '{}', which is not a unit that Temap knows: give --{}-unit", source.path,
              source.unit, flag);
  te::require(own->quantity == quantity,
              "--{} must be {}, but '{}' is in {}: check that the inputs are not swapped, the "
              "band, and --gravity-kind",
              flag, wanted, source.path, source.unit);
  return own->size;
}

double density_unit(const RasterSource& source) {
  const std::string unit = lowercase(source.unit);
  return unit.starts_with("g/c") || unit.starts_with("g c") ? 1000 : 1;
}

}  // namespace temap
