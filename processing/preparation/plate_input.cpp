#include "processing/preparation/plate_input.hpp"

#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "libte/grid/holes.hpp"
#include "processing/preparation/crust.hpp"
#include "processing/results/te_result.hpp"
#include "projections/resampling/resample.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr ValueRange kGivenThickness{"km", te::kKm, 0, 1000};

}  // namespace

PlateInput::PlateInput(const RasterInput& thickness, const Feedback& feedback) : input_(thickness) {
  if (parse_number(thickness.text)) return;
  // It says what is wrong with a value that names nothing.
  open_named_raster(thickness, thickness.text, {});
  map_ = open_te_result(thickness, feedback);
  te::require(holds_te(*map_), "--te must be a Te, but its band is {}", map_->bands.front().name);
  std::erase_if(map_->bands, [first = map_->bands.front().name](const Band& band) {
    return band.name != first &&
           (first != "te" || (band.name != "te_lower" && band.name != "te_upper"));
  });
}

te::Elasticity PlateInput::elasticity(te::Elasticity asked, const Feedback& feedback) const {
  if (!map_) return asked;
  const auto settle = [&](double te::Elasticity::*member, const std::string& flag, double unit) {
    const Metadata& facts = map_->metadata;
    // A shell states the gravity that it found.
    const std::string key = replaced(flag, "-", "_");
    const auto found = facts.find(facts.contains(key) ? key : "parameter_" + key);
    const std::optional<double> own = parse_number(found == facts.end() ? "" : found->second);
    if (!own || std::abs(*own * unit - asked.*member) <= 1e-6 * asked.*member) return;
    if (asked.*member != te::Elasticity().*member)
      return feedback.warn(fmt::format("--{} is {:g}, but '{}' was made with {:g}.", flag,
                                       asked.*member / unit, input_.text, *own));
    feedback.note(fmt::format("Taking --{} {:g} from '{}'.", flag, *own, input_.text));
    asked.*member = *own * unit;
  };
  settle(&te::Elasticity::youngs_modulus, "youngs-modulus", 1e9);
  settle(&te::Elasticity::poissons_ratio, "poissons-ratio", 1);
  settle(&te::Elasticity::surface_gravity, "surface-gravity", 1);
  return asked;
}

double PlateInput::thickest() const {
  if (!map_) return read_value_or_raster(input_, input_.text, kGivenThickness, {}, {})[0];
  double most = 0;
  for (const Band& band : map_->bands)
    most = std::max(most, te::summarise(te::Grid(band.values)).maximum);
  return most * te::kKm;
}

double PlateInput::cell() const { return map_ ? map_->frame.shape().dy : 0; }

std::vector<std::pair<std::string, te::Field>> PlateInput::on(const Frame& frame,
                                                              const Feedback& feedback) const {
  if (!map_) return {{"te", thickest()}};
  std::vector<std::pair<std::string, te::Field>> fields;
  for (const Band& band : map_->bands) {
    te::Grid values = te::scaled(
        sample({map_->frame, te::Grid(band.values)}, frame, Kernel::linear, feedback.progress),
        te::kKm);
    te::require(te::summarise(values).count > 0, "--te '{}' has no data where the load is",
                input_.text);
    fields.emplace_back(band.name, continued(std::move(values), input_.name,
                                             fields.empty() ? feedback : Feedback{}));
  }
  return fields;
}

}  // namespace temap
