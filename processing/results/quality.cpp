#include "processing/results/quality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "processing/preparation/estimate_settings.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "processing/results/te_bands.hpp"
#include "processing/study/assumption_table.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

using Weight = Doubt::Weight;

/// A doubt that holds in a smaller share of the area gets no sentence.
constexpr double kLeastMentioned = 0.03;

enum LabelNumber {
  kNotMeasured,
  kAtATrench,
  kPoorlyFitted,
  kDisagreeing,
  kHeldUp,
  kNoisy,
  kNearGaps,
  kAmbiguous,
  kAtMost,
  kAtLeast,
  kCutShort
};
constexpr std::array kLabelWords{
    "Te is not measured",       "near a trench",        "poor fit",
    "another method disagrees", "mantle support",       "noisy data",
    "near an edge or a gap",    "a second Te fits too", "no lower limit",
    "no upper limit",           "limits are cut off"};

struct DoubtKind {
  LabelNumber label;
  /// It follows "In 20% of the area, ".
  const char* sentence;
  /// In a larger share of the area it is grave, and the advice follows.
  double most = 1;
  const char* advice = "";
};

/// In the order of their weight.
constexpr std::pair<int, DoubtKind> kFlagDoubts[]{
    {te::Flag::kOnBound,
     {kNotMeasured, "the best fit lies on a bound of the search, so Te is no measurement.", 0.25,
      " Check --min-te and --max-te, and the kind, height and units of the inputs."}},
    {te::Flag::kOutOfBand,
     {kNotMeasured,
      "Te is poorly known, because such a plate begins to bend at a wavelength outside those that "
      "were fitted.",
      0.25, " A weak plate needs finer data, and a strong plate needs a larger region or window."}},
    {te::Flag::kNotConverged,
     {kNotMeasured, "the spectrum did not converge, so Te is no measurement.", 0.01,
      " The data there are flat, or copies of each other."}},
    {te::Flag::kNearTrench,
     {kAtATrench,
      "a deep-sea trench is near. The model does not apply there, because the sinking slab bends "
      "the plate. Te often reads too high.",
      0.1}},
    {te::Flag::kPoorFit,
     {kPoorlyFitted,
      "the plate model fits the data poorly, so Te may be wrong by more than its limits.", 0.25}},
    {te::Flag::kAdmittanceDisagrees,
     {kDisagreeing,
      "another method disagrees: the limits from the free-air admittance (gravity divided by "
      "topography) do not overlap the range.",
      0.25}},
    {te::Flag::kMantleSupport,
     {kHeldUp,
      "the mantle may hold the land up: at long wavelengths, there is much more gravity than the "
      "plate explains. The model leaves that support out, so Te may be wrong.",
      0.1}},
    {te::Flag::kNoise,
     {kNoisy,
      "Te may be too high, because much of the gravity comes from loads that leave no topography. "
      "This is called noise."}},
    {te::Flag::kAdmittanceNoise,
     {kNoisy,
      "the admittance is noisy, because much of the gravity comes from loads that leave no "
      "topography."}},
    {te::Flag::kNearEdge,
     {kNearGaps, "the wavelet or the window reaches past the edge of the data, which biases Te.",
      0.75, " Use a larger region."}},
    {te::Flag::kFilled, {kNearGaps, "Te rests partly on gaps that were filled in."}},
    {te::Flag::kTwoMinima, {kAmbiguous, "a second, different Te fits the data nearly as well."}}};

constexpr DoubtKind kUnknownLoads{
    kPoorlyFitted,
    "the residual implies loads that were not given, which can make Te read far too low.", 0.25,
    " See the band load_ratio. Give or check --internal-load and its density, or use estimate."};
constexpr DoubtKind kCutOff{kCutShort,
                            "a bound of the search cuts the posterior off, so the limits are too "
                            "narrow."};
constexpr DoubtKind kOpenBelow{
    kAtMost,
    "the lower limit is open: the data allow any weaker plate. There, say that Te is at most the "
    "upper limit."};
constexpr DoubtKind kOpenAbove{
    kAtLeast,
    "the upper limit is open: the data allow any stronger plate. There, say that Te is at least "
    "the lower limit."};

/// Such as " (mostly in the north-east)"; or nothing, if the cells are spread all over.
std::string whereabouts(const Frame& frame, const MapWeights& weights,
                        const MapWeights::Test& holds) {
  if (frame.crs.is_in_degrees() || Region::around(frame, frame.crs.lonlat()).width() > 180)
    return "";
  struct Moments {
    double weight = 0, x = 0, y = 0, squares = 0;
  } all, part;
  for (int row = 0; row < frame.rows; ++row) {
    for (int column = 0; column < frame.columns; ++column) {
      const std::size_t n = static_cast<std::size_t>(row) * frame.columns + column;
      for (Moments* own : {&all, &part}) {
        const double weight = weights[n] > 0 && (own == &all || holds(n)) ? weights[n] : 0;
        *own = {own->weight + weight, own->x + weight * column, own->y + weight * row,
                own->squares + weight * (1.0 * column * column + 1.0 * row * row)};
      }
    }
  }
  const Point middle{all.x / all.weight, all.y / all.weight},
      offset{part.x / part.weight - middle.x, part.y / part.weight - middle.y};
  const double radius =
      std::sqrt(all.squares / all.weight - te::square(middle.x) - te::square(middle.y));
  if (!(std::hypot(offset.x, offset.y) > 0.6 * radius)) return "";
  constexpr std::array kSides{"east", "north-east", "north", "north-west",
                              "west", "south-west", "south", "south-east"};
  return fmt::format(
      " (mostly in the {})",
      kSides.at((std::lround(std::atan2(offset.y, offset.x) * 4 / te::kPi) + 8) % 8));
}

class Assessment {
 public:
  Assessment(const RasterFile& map, const MapWeights& weights)
      : map_(map),
        flags_(map.find("flags")),
        mapped_(weights.where_known((flags_ != nullptr ? *flags_ : map.bands.front()).values)) {}

  void add_for_the_whole() {
    if (const auto sheet = map_.metadata.find(kBareIceSheet); sheet != map_.metadata.end())
      doubts.push_back(
          {fmt::format("The area is on or near the {} ice sheet, but no ice is given. The ice then "
                       "counts as rock, and Te is wrong on it and near it. Give --ice, such as "
                       "BedMachine's file.",
                       sheet->second),
           Weight::fatal});
    if (map_.metadata.contains(kCaution))
      doubts.push_back({map_.metadata.at(kCaution), Weight::grave});
    if (const std::string text = rows_outside_the_range(recorded_assumptions(map_.metadata));
        !text.empty())
      doubts.push_back({text, Weight::grave});
    const std::optional<NamedArea> area = recorded_area(map_);
    const double missing = area ? 1 - mapped_.total() / area->area.size() : 0;
    if (missing >= kLeastMentioned)
      doubts.push_back({fmt::format("{:.0f}% of the area has no Te, because the data do not cover "
                                    "it. Every figure is of the rest.",
                                    100 * missing),
                        Weight::grave});
  }

  void add_flags() {
    if (flags_ == nullptr) return;
    const int other_noise = (te::Flag::kNoise + te::Flag::kAdmittanceNoise) & ~noise_flag(map_);
    for (const auto& entry : kFlagDoubts) {
      const int bit = entry.first;
      if ((bit & other_noise) != 0) continue;
      add(bit == te::Flag::kPoorFit && is_convolution(map_.metadata) ? kUnknownLoads : entry.second,
          [flags = flags_, bit](std::size_t n) { return has_flag(flags->values[n], bit); });
    }
  }

  void add_open_limits() {
    const TeLimits limits(map_);
    if (!limits.exist()) return;
    add(kOpenBelow,
        [limits](std::size_t n) { return limits.is_open_below(limits.lower->values[n]); });
    add(kOpenAbove,
        [limits](std::size_t n) { return limits.is_open_above(limits.upper->values[n]); });
    if (flags_ == nullptr || map_.find("fit_p_value") == nullptr) return;
    add(kCutOff, [limits, flags = flags_](std::size_t n) {
      return has_flag(flags->values[n], te::Flag::kOpenLimit) &&
             !limits.is_open_below(limits.lower->values[n]) &&
             !limits.is_open_above(limits.upper->values[n]);
    });
  }

  std::vector<Doubt> doubts;

 private:
  void add(const DoubtKind& kind, const MapWeights::Test& holds) {
    const double share = mapped_.share(holds);
    if (share == 0) return;
    const bool has_area = map_.metadata.contains(kAreaName), is_grave = share > kind.most;
    const Weight weight = share > 0.5 && kind.label == kNotMeasured ? Weight::fatal
                          : is_grave                                ? Weight::grave
                          : share >= kLeastMentioned                ? Weight::mentioned
                                                                    : Weight::slight;
    doubts.push_back(
        {fmt::format("In {:.0f}% of the {}{}, {}{}", 100 * share, has_area ? "area" : "map",
                     has_area ? whereabouts(map_.frame, mapped_, holds) : "", kind.sentence,
                     is_grave ? kind.advice : ""),
         weight, kind.label, holds, share});
  }

  const RasterFile& map_;
  const Band* flags_;
  MapWeights mapped_;
};

}  // namespace

std::vector<Doubt> doubts_of(const RasterFile& map, const MapWeights& weights) {
  Assessment assessment(map, weights);
  assessment.add_for_the_whole();
  assessment.add_flags();
  assessment.add_open_limits();
  return std::move(assessment.doubts);
}

std::vector<DoubtLabel> doubt_labels(const std::vector<Doubt>& doubts) {
  std::vector<DoubtLabel> labels;
  for (int number = 0; number < std::ssize(kLabelWords); ++number) {
    std::vector<MapWeights::Test> tests;
    for (const Doubt& doubt : doubts) {
      if (doubt.label == number) tests.push_back(doubt.holds);
    }
    if (tests.empty()) continue;
    labels.push_back({number, kLabelWords.at(number), [tests](std::size_t n) {
                        return std::any_of(tests.begin(), tests.end(),
                                           [n](const auto& holds) { return holds(n); });
                      }});
  }
  return labels;
}

TeLimits::TeLimits(const RasterFile& map)
    : is_a_range(map.find("range_lower") != nullptr),
      lower(map.find(is_a_range ? "range_lower" : "te_lower")),
      upper(map.find(is_a_range ? "range_upper" : "te_upper")) {
  const auto bound = [&](const char* key) {
    const auto found = map.metadata.find(key);
    return found == map.metadata.end() ? te::kNaN : parse_number(found->second).value_or(te::kNaN);
  };
  least_ = bound("parameter_min_te");
  greatest_ = bound("parameter_max_te");
}

int noise_flag(const RasterFile& map) {
  if (is_convolution(map.metadata)) return te::Flag::kPoorFit;
  const auto method = map.metadata.find("parameter_method");
  if (method == map.metadata.end()) return te::Flag::kNoise;
  const te::FittedCurves& fitted = find_method(method->second).fitted;
  return fitted.admittance && !fitted.coherence ? te::Flag::kAdmittanceNoise : te::Flag::kNoise;
}

std::string in_km(double value) { return fmt::format("{:.{}f}", value, value < 9.95 ? 1 : 0); }

}  // namespace temap
