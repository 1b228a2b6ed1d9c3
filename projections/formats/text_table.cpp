#include "projections/formats/text_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "projections/formats/axes.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/text.hpp"
#include "projections/units.hpp"

namespace temap {
namespace {

constexpr std::string_view kSeparators = "\t;|, ";
constexpr std::string_view kCommentMarks = "#%!/>*";
constexpr std::size_t kLinesSampled = 400;

bool is_comment(std::string_view line) { return trimmed(line).find_first_of(kCommentMarks) == 0; }

bool is_row(const std::vector<std::string_view>& fields, int least_numbers) {
  const auto numbers = std::count_if(fields.begin(), fields.end(), [](std::string_view field) {
    return parse_table_number(field).has_value();
  });
  return numbers >= least_numbers;
}

/// The names on a line, each with the unit that follows it in brackets.
std::vector<std::string> names_on(std::string_view line, char separator) {
  line = line.substr(std::min(line.find_first_not_of("#%!/>* "), line.size()));
  for (const std::string_view label : {"columns:", "fields:"})
    line.remove_prefix(lowercase(line.substr(0, label.size())) == label ? label.size() : 0);
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  std::vector<std::string> names;
  for (const std::string_view field : fields) {
    if (separator == ' ' && !names.empty() && field.find_first_of("([") == 0) {
      names.back().append(" ").append(field);
    } else {
      names.emplace_back(field);
    }
  }
  return names;
}

std::optional<std::pair<int, int>> find_coordinates(const std::vector<std::string>& names,
                                                    bool is_projected = false) {
  const auto find = [&](AxisRole role) {
    return static_cast<int>(
        std::find_if(names.begin(), names.end(),
                     [&](const std::string& name) { return axis_role(name) == role; }) -
        names.begin());
  };
  std::array pairs{std::pair(AxisRole::longitude, AxisRole::latitude),
                   std::pair(AxisRole::x, AxisRole::y)};
  if (is_projected) std::swap(pairs[0], pairs[1]);
  for (const auto& [across, up] : pairs) {
    if (std::max(find(across), find(up)) < std::ssize(names))
      return std::pair(find(across), find(up));
  }
  for (const auto& [across, up] : {std::pair("e", "n"), std::pair("lambda", "phi")}) {
    const auto named = [&](const char* word) {
      return static_cast<int>(std::find_if(names.begin(), names.end(),
                                           [&](const std::string& name) {
                                             return lowercase(name_and_unit(name).first) == word;
                                           }) -
                              names.begin());
    };
    if (std::max(named(across), named(up)) < std::ssize(names))
      return std::pair(named(across), named(up));
  }
  return std::nullopt;
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  split_words(line, words);
  return words;
}

/// Geosoft starts each survey line so.
bool is_line_marker(const std::vector<std::string_view>& fields) {
  constexpr std::array<std::string_view, 6> kKinds{"line",  "tie",  "base",
                                                   "trend", "test", "random"};
  return fields.size() == 2 &&
         std::find(kKinds.begin(), kKinds.end(), lowercase(fields[0])) != kKinds.end();
}

}  // namespace

TextTable::TextTable(std::string text, int least_numbers, const RasterRequest& request)
    : text_(std::move(text)),
      name_(request.path),
      flag_(request.flag),
      is_projected_(request.crs.kind() == Crs::Kind::projected) {
  std::vector<std::string_view> lines;
  std::size_t sampled = 0;
  for (std::string_view rest = text_; !rest.empty() && sampled < kLinesSampled;) {
    lines.push_back(take_line(rest));
    sampled += is_comment(lines.back()) ? 0 : 1;
  }
  // The separator is the one that makes the most rows, and the width is the commonest among them.
  std::size_t most = 0, width = 0;
  for (const char separator : kSeparators) {
    std::map<std::size_t, std::size_t> widths;
    for (const std::string_view line : lines) {
      if (is_comment(line)) continue;
      split_fields(line, separator, fields_);
      if (!is_row(fields_, 2) || std::ssize(fields_) < least_numbers) continue;
      const std::size_t score = widths[fields_.size()] += is_row(fields_, least_numbers) ? 2 : 1;
      if (score <= most) continue;
      most = score;
      separator_ = separator;
      width = fields_.size();
    }
  }
  te::require(most > 0,
              "'{}' is not a grid or table that Temap reads: no line has {} numbers. Write "
              "coordinates as signed decimals",
              name_, least_numbers);
  for (;; ++first_row_) {
    split_fields(lines[first_row_], separator_, fields_);
    if (!is_comment(lines[first_row_]) && fields_.size() == width && is_row(fields_, 2)) break;
  }
  header_.resize(width);
  for (const std::string_view field : fields_)
    has_word_.push_back(!parse_table_number(field) && !is_blank_value(field));
  lines.resize(first_row_);
  find_header(lines);
  if (!names_coordinates_) keep_unread_header(lines);
  if (!request.columns.empty()) choose_columns(request.columns);
  read_axis_units();
  te::require(!is_projected_ || !is_in_degrees_,
              "'{0}' has longitudes and latitudes, but --{1}-crs is projected: leave that out, or "
              "give --{1}-columns X,Y",
              name_, flag_);
  te::require(names_coordinates_ || (!has_word_[0] && !has_word_[1]),
              "'{}' does not name its coordinates, and its rows do not start with them: give their "
              "numbers with --{}-columns X,Y,VALUE",
              name_, flag_);
  // A header that cannot be matched to the columns must not be passed over if it puts latitude
  // first.
  for (const std::string_view line : lines) {
    const auto found = find_coordinates(
        split(line.substr(std::min(line.find_first_not_of("#%!/>* "), line.size())), kSeparators));
    te::require(names_coordinates_ || !found || found->first < found->second,
                "'{}' seems to have latitude first, but its header, '{:.80}', does not have one "
                "name for each of its {} columns: give their numbers with --{}-columns X,Y,VALUE",
                name_, line, width, flag_);
  }
}

void TextTable::keep_unread_header(const std::vector<std::string_view>& lines) {
  const auto line = std::find_if(lines.rbegin(), lines.rend(), [](std::string_view own) {
    return std::any_of(own.begin(), own.end(),
                       [](unsigned char letter) {
                         return letter >= 'A' && letter != '_' && letter != '|';
                       }) &&
           !is_line_marker(words_of(own));
  });
  if (line == lines.rend()) return;
  std::vector<std::string> names = names_on(*line, separator_);
  if (names.size() != header_.size()) names = names_on(*line, ' ');
  const bool has_a_coordinate = std::any_of(names.begin(), names.end(), [](const std::string& own) {
    return axis_role(own) != AxisRole::unknown;
  });
  if (names.size() == header_.size()) header_ = names;
  if (names.size() == header_.size() || has_a_coordinate || !is_comment(*line))
    unread_header_ = trimmed(*line);
}

void TextTable::choose_columns(const std::string& columns) {
  std::vector<int> chosen;
  for (const std::string& word : split(columns, ",")) {
    const auto named = std::find_if(header_.begin(), header_.end(), [&](const std::string& own) {
      return !word.empty() && (lowercase(own) == lowercase(word) ||
                               lowercase(name_and_unit(own).first) == lowercase(word));
    });
    const double number = named != header_.end() ? static_cast<double>(named - header_.begin() + 1)
                                                 : parse_number(word).value_or(0);
    te::require(number >= 1 && number <= static_cast<double>(header_.size()) &&
                    number == std::floor(number),
                "--{}-columns has '{}', but the {} columns of '{}' are {}", flag_, word,
                header_.size(), name_,
                header_.front().empty() && header_.back().empty()
                    ? "unnamed: give their numbers, from 1"
                    : join(header_, ", "));
    chosen.push_back(static_cast<int>(number) - 1);
  }
  te::require(
      chosen.size() >= 2 && chosen.size() <= 3 &&
          std::set(chosen.begin(), chosen.end()).size() == chosen.size(),
      "--{}-columns is '{}', but must be two or three different columns, as X,Y or X,Y,VALUE",
      flag_, columns);
  coordinates_ = {chosen[0], chosen[1]};
  if (chosen.size() == 3) value_column_ = chosen[2];
  names_coordinates_ = true;
  unread_header_.clear();
}

void TextTable::read_axis_units() {
  if (!names_coordinates_) return;
  const auto unit_of = [&](int column, const char* opposite) -> std::optional<Unit> {
    const std::string title = lowercase(header_[column]), text = name_and_unit(title).second,
                      last = title.substr(title.find_last_of("_ ") + 1);
    const AxisRole role = axis_role(title);
    const bool is_angle = role == AxisRole::longitude || role == AxisRole::latitude;
    const auto says_opposite = [&](const std::string& word) {
      return word == opposite || word == std::string(1, *opposite);
    };
    if (is_angle && (says_opposite(text) || says_opposite(last))) return Unit{Quantity::angle, -1};
    if (title == "xkm" || title == "ykm") return parse_unit("km");
    const std::optional<Unit> unit = parse_unit(text);
    if (!unit && !is_angle && !text.empty()) unknown_unit_ = header_[column];
    return unit || !is_angle ? unit : Unit{Quantity::angle, 1};
  };
  const std::optional<Unit> x = unit_of(coordinates_.first, "west"),
                            y = unit_of(coordinates_.second, "south");
  if (!x && !y) return;
  const Unit across = x.value_or(y.value_or(Unit())), up = y.value_or(across);
  te::require(across.quantity == up.quantity &&
                  (up.quantity == Quantity::length || up.quantity == Quantity::angle),
              "the coordinates of '{}', {} and {}, are not both lengths or both angles", name_,
              header_[coordinates_.first], header_[coordinates_.second]);
  is_in_degrees_ = up.quantity == Quantity::angle;
  axis_unit_ = is_in_degrees_ ? 0 : across.size;
  factors_ = is_in_degrees_
                 ? Point{x ? across.size : std::abs(across.size), y ? up.size : std::abs(up.size)}
                 : Point{1, up.size / across.size};
}

bool TextTable::is_marked_row() const {
  return std::min(coordinates_.first, coordinates_.second) > 0 &&
         fields_.size() == header_.size() && parse_table_number(fields_[coordinates_.first]) &&
         parse_table_number(fields_[coordinates_.second]);
}

void TextTable::find_header(const std::vector<std::string_view>& lines) {
  const std::size_t width = header_.size();
  for (std::size_t n = lines.size(); n-- > 0 && lines.size() - n <= 50;) {
    for (const char separator : separator_ + std::string(kSeparators)) {
      std::vector<std::string> names = names_on(lines[n], separator);
      if (names.size() + 1 == width && fields_.back().empty()) names.emplace_back();
      while (names.size() > width && names.back().empty()) names.pop_back();
      const auto found = find_coordinates(names, is_projected_);
      if (names.size() != width || !found) continue;
      // Units may stand on a line of their own, below the names.
      fields_.clear();
      if (n + 1 < lines.size())
        split_fields(lines[n + 1].substr(
                         std::min(lines[n + 1].find_first_not_of("#%! "), lines[n + 1].size())),
                     separator, fields_);
      for (std::size_t i = 0; fields_.size() == width && !is_row(fields_, 2) && i < width; ++i) {
        if (fields_[i].find_first_not_of("-=_/") != std::string_view::npos)
          names[i] += fmt::format(
              fmt::runtime(fields_[i].find_first_of("([") == 0 ? " {}" : " ({})"), fields_[i]);
      }
      header_ = names;
      first_row_ = n + 1 + (fields_.size() == width && !is_row(fields_, 2) ? 1 : 0);
      coordinates_ = *found;
      names_coordinates_ = true;
      return;
    }
  }
}

std::string TextTable::field(int column) const {
  return column < std::ssize(fields_) ? replaced(std::string(fields_[column]), "\"\"", "\"") : "";
}

double TextTable::number(int column) {
  const std::string_view text = column < std::ssize(fields_) ? fields_[column] : "";
  const std::optional<double> value = parse_table_number(text);
  te::require(value || is_blank_value(text),
              "line {} of '{}' has '{:.40}' where a number belongs: write numbers without units or "
              "thousands separators, and NaN for no data",
              line_number_, name_, text);
  if (const std::size_t at = text.find_first_of(".,"); value && at != std::string_view::npos) {
    Mark& mark = text[at] == '.' ? point_ : comma_;
    if (mark.first_line == 0) mark.first_line = line_number_;
    const bool is_coordinate = column == coordinates_.first || column == coordinates_.second;
    mark.is_decimal = mark.is_decimal || (is_coordinate && is_in_degrees_) ||
                      text.size() - at != 4 || std::abs(*value) < 1 || std::abs(*value) >= 1000;
  }
  return value && std::isfinite(*value) ? *value : te::kNaN;
}

void TextTable::check_decimal_mark() const {
  te::require(point_.first_line == 0 || comma_.first_line == 0,
              "'{}' has points in its numbers (line {}) and commas too (line {}): save it without "
              "thousands separators",
              name_, point_.first_line, comma_.first_line);
  const Mark& mark = comma_.first_line > 0 ? comma_ : point_;
  te::require(mark.first_line == 0 || mark.is_decimal || (&mark == &point_ && separator_ != ';'),
              "in '{}', numbers such as the one on line {} could have a decimal mark or a "
              "thousands separator: save it with decimal points, commas between the columns and no "
              "thousands separators",
              name_, mark.first_line);
}

void TextTable::for_each_row(const Feedback& feedback,
                             const std::function<void(const Point&)>& visit) {
  std::size_t skipped = 0, first_skipped = 0;
  line_number_ = 0;
  for (std::string_view rest = text_; !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (++line_number_ % 65'536 == 0) feedback.progress.report(0);
    if (line.find_first_not_of("\t;|, \"") == std::string_view::npos) continue;
    split_fields(line, separator_, fields_);
    const auto is_number = [&](int column) {
      return column < std::ssize(fields_) &&
             std::isfinite(parse_table_number(fields_[column]).value_or(te::kNaN));
    };
    const auto is_blank = [&](int column) {
      return column < std::ssize(fields_) && is_blank_value(fields_[column]);
    };
    if (is_line_marker(separator_ == ' ' ? fields_ : words_of(line))) continue;
    if (line_number_ <= first_row_ || (is_comment(line) && !is_marked_row())) {
      // A row that is commented out, or that starts with a spreadsheet's error, is still counted.
      split_fields(line.substr(std::min(line.find_first_not_of("#%!/>* "), line.size())),
                   separator_, fields_);
      const bool is_numbers = is_row(fields_, std::max(static_cast<int>(fields_.size()) - 1, 2)) &&
                              fields_.size() <= header_.size();
      if (is_numbers && skipped++ == 0) first_skipped = line_number_;
      continue;
    }
    if ((!is_number(coordinates_.first) && !is_number(coordinates_.second)) ||
        is_blank(coordinates_.first) || is_blank(coordinates_.second)) {
      if (skipped++ == 0) first_skipped = line_number_;
      continue;
    }
    while (fields_.size() > header_.size() && fields_.back().empty()) fields_.pop_back();
    // A row may leave out blank fields at its end. Between blanks, only the last of three can be
    // told.
    const bool short_row =
        fields_.size() < header_.size() &&
        (rest.empty() && !text_.ends_with('\n') ? true : separator_ == ' ' && header_.size() > 3);
    te::require(fields_.size() <= header_.size() && !short_row,
                "line {} of '{}' has {} fields, where the other rows have {}", line_number_, name_,
                fields_.size(), header_.size());
    const Point at{factors_.x * number(coordinates_.first),
                   factors_.y * number(coordinates_.second)};
    te::require(std::abs(at.x) + std::abs(at.y) < 1e12, "line {} of '{}' lacks a usable coordinate",
                line_number_, name_);
    visit(at);
  }
  check_decimal_mark();
  if (!unknown_unit_.empty())
    feedback.warn(
        fmt::format("The column '{}' of '{}' names no unit that Temap knows, so it is taken in "
                    "that of its CRS.",
                    unknown_unit_, name_));
  if (skipped > 0)
    feedback.warn(
        fmt::format("{} lines of '{}' are commented out or lack a coordinate, and are left out, "
                    "the first being line {}.",
                    skipped, name_, first_skipped));
}

}  // namespace temap
