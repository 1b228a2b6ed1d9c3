#include "projections/raster/raster_source.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

class RescaledSource : public RasterSource {
 public:
  RescaledSource(std::shared_ptr<const RasterSource> source, double factor, double offset,
                 double missing)
      : RasterSource(*source),
        source_(std::move(source)),
        factor_(factor),
        offset_(offset),
        missing_(missing) {}

  te::Grid read(const te::NodeBox& box) const override {
    te::Grid values = source_->read(box);
    for (double& value : values) value = std::isnan(value) ? missing_ : factor_ * value + offset_;
    return values;
  }

 private:
  std::shared_ptr<const RasterSource> source_;
  double factor_;
  double offset_;
  double missing_;
};

}  // namespace

std::shared_ptr<RasterSource> rescaled(std::shared_ptr<const RasterSource> source, double factor,
                                       double offset, double missing) {
  return std::make_shared<RescaledSource>(std::move(source), factor, offset, missing);
}

NoData NoData::parse(const std::string& text) {
  NoData no_data;
  for (const std::string& piece : split(text, ",")) {
    if (lowercase(piece) == "none") {
      no_data.ignore_file = true;
      continue;
    }
    const std::vector<double> ends = parse_numbers(piece, ":");
    te::require(ends.size() == 1 || ends.size() == 2,
                "'{}' is not a no-data value: give a number, a range such as -9999:-9000, or none",
                piece);
    no_data.ranges.emplace_back(ends.front(), ends.back());
  }
  return no_data;
}

bool NoData::holds(double value) const {
  // A value typed in decimal seldom equals its single-precision twin in the file.
  return std::any_of(ranges.begin(), ranges.end(), [&](const auto& range) {
    return value >= range.first - 1e-7 * std::abs(range.first) &&
           value <= range.second + 1e-7 * std::abs(range.second);
  });
}

int choose_band(const std::vector<std::string>& names, const RasterRequest& request,
                const Feedback& feedback, const std::vector<std::vector<std::string>>& meanings) {
  const int count = static_cast<int>(names.size());
  const auto find = [&](const std::string& name) {
    const auto is_it = [&](const std::string& own) { return lowercase(own) == lowercase(name); };
    const auto means_it = [&](const auto& words) {
      return std::any_of(words.begin(), words.end(), is_it);
    };
    const auto named = std::find_if(names.begin(), names.end(), is_it);
    const bool by_meaning =
        named == names.end() && std::count_if(meanings.begin(), meanings.end(), means_it) == 1;
    return static_cast<int>(by_meaning ? std::find_if(meanings.begin(), meanings.end(), means_it) -
                                             meanings.begin()
                                       : named - names.begin());
  };
  std::vector<std::string> listed;
  for (int i = 0; i < std::min(count, 30); ++i)
    listed.push_back(fmt::format("{} {}", i + 1, names[i].empty() ? "(unnamed)" : names[i]));
  if (!request.band.empty()) {
    if (find(request.band) < count) return find(request.band);
    const double number = parse_number(request.band).value_or(0);
    te::require(number >= 1 && number <= count && number == std::floor(number),
                "'{}' has no band '{}': its bands are {}", request.path, request.band,
                join(listed, ", "));
    return static_cast<int>(number) - 1;
  }
  if (count == 1) return 0;
  for (const std::string& name : request.likely_bands) {
    if (find(name) == count) continue;
    feedback.note(fmt::format("Reading the band '{}' of '{}'.", names[find(name)], request.path));
    return find(name);
  }
  te::refuse("'{}' has several bands ({}): say which to read with --{}-band", request.path,
             join(listed, ", "), request.flag);
}

}  // namespace temap
