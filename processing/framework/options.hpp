#pragma once

// One line both declares a parameter and reads it into a typed option:
//
//     double tension = in.number({.name = "tension", .label = "Tension", .fallback = "0.25"});
//
// Such code runs twice. A reader with no run collects the declarations, and gives every option its
// default; that makes the algorithm's table. A reader of a run gives the user's values. So a name
// is spelt once, and nothing can be read that is not declared.

#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "processing/framework/option_types.hpp"

namespace temap {

/// A Parameter as the source spells it. Its members mean the same, and refer to text that must last
/// until it is read.
struct Declaration {
  std::string_view name;
  Type type = Type::text;
  Measure measure = Measure::none;
  std::string_view label;
  std::string_view unit;
  std::string_view fallback;
  double minimum = -te::kInfinity;
  double maximum = te::kInfinity;
  std::initializer_list<std::string_view> choices;
  Use use = Use::advanced;
  std::string_view help;
  std::string_view parent;
  std::string_view formerly;
  bool is_list = false;

  /// A shared declaration, as one algorithm presents it.
  constexpr Declaration with(std::string_view own_help, std::optional<Use> own_use = {}) const {
    Declaration own = *this;
    own.help = own_help;
    own.use = own_use.value_or(use);
    return own;
  }
  constexpr Declaration with_default(std::string_view text) const {
    Declaration own = *this;
    own.fallback = text;
    return own;
  }
};

/// A default that libte holds, as it would be typed.
std::string as_text(double number);

class OptionReader {
 public:
  /// Collects the declarations.
  OptionReader() = default;
  explicit OptionReader(std::shared_ptr<const RunRecord> run) : run_(std::move(run)) {}

  bool is_declaring() const { return run_ == nullptr; }
  /// Throws std::logic_error if one was declared twice, or was to be left out and never came.
  Parameters declared() const;

  /// Leaves out the next declaration of each of these, with its companions. It reads as it did
  /// before Temap had it.
  OptionReader& without(std::initializer_list<std::string_view> names);

  /// Of the declaration's own type, such as a region, a field or a folder.
  Given text(const Declaration& declaration);
  /// One of the declaration's choices. The first is the default.
  Given word(Declaration declaration);
  Option<bool> flag(Declaration declaration);
  /// In the declaration's own unit.
  Option<double> number(Declaration declaration);
  Option<std::optional<double>> optional_number(Declaration declaration);
  Option<int> integer(Declaration declaration);
  std::optional<int> optional_integer(Declaration declaration);
  /// Typed in km, and given in metres.
  Option<double> length(Declaration declaration);
  Option<std::optional<double>> optional_length(Declaration declaration);

  /// What one of some words means. The first is the default.
  template <class T>
  Option<T> choice(const Declaration& declaration,
                   std::initializer_list<std::pair<const char*, T>> meanings) {
    std::vector<std::string> words(meanings.size());
    for (std::size_t n = 0; n < words.size(); ++n) words[n] = meanings.begin()[n].first;
    auto [given, index] = one_of(declaration, std::move(words));
    return {std::move(given), meanings.begin()[index].second};
  }
  /// Which of some words, likewise.
  std::pair<Given, std::size_t> one_of(const Declaration& declaration,
                                       std::vector<std::string> words,
                                       std::vector<std::string> labels = {});

  /// An input that may be a raster, and its companions: NAME-band, -columns, -crs, -nodata, -unit
  /// and -sign. Those that are `shown`, by their endings, have that `use`, and the rest are hidden.
  RasterInput raster(const Declaration& declaration,
                     std::initializer_list<std::string_view> shown = {}, Use use = Use::advanced);
  /// The same with no companions.
  RasterInput input(const Declaration& declaration);
  /// A vector input or an area, and its companions NAME-layer, -columns and -crs.
  VectorInput vector(Declaration declaration);
  /// A vector input with a value at each point, which has the companions of a raster's values too.
  std::pair<VectorInput, RasterInput> points(Declaration declaration);

  Output output(const Declaration& declaration);

  /// --threads, which execute() obeys.
  int threads();

 private:
  Given read(Parameter parameter);
  /// The value of a parameter that is declared elsewhere, if the algorithm has it.
  std::string shared(const Declaration& declaration) const;

  std::shared_ptr<const RunRecord> run_;
  Parameters declared_;
  std::vector<std::string> to_leave_out_, left_out_;
};

/// The table that a function which reads options declares.
template <class Read>
Parameters parameters_of(const Read& read) {
  OptionReader reader;
  read(reader);
  return reader.declared();
}

}  // namespace temap
