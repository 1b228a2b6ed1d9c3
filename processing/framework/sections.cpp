#include "processing/framework/sections.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "projections/text.hpp"

namespace temap {
namespace {

/// For an algorithm that has data of its own, so that the user's are advanced.
constexpr const char* kOwnData = "Your own data";

/// A companion follows its input, except under the first heading.
constexpr std::pair<const char*, const char*> kTopics[]{
    {kOwnData,
     "topography gravity gravity-kind gravity-height min-wavelength provinces name-field"},
    {"Resolution", "k0 spacing margin step cell-size projection output-crs"},
    {"Crust and plate",
     "moho-depth moho-error load-depth internal-load internal-load-density crust-density "
     "mantle-density crust1 "
     "layer-depths "
     "layer-densities setting marine water-depth youngs-modulus poissons-ratio surface-gravity "
     "radius gm rotation-period"},
    {"Ice, sediments and water",
     "ice ice-layout ice-density sediments sediment-density land-mask water-density "
     "infill-density"},
    {"Reading the inputs",
     "topography-kind topography-datum topography gravity-datum gravity gravity-functional "
     "reduction-density geoid max-degree "
     "input-crs"},
    {"Limits and noise",
     "mask confidence limits min-te max-te noise-threshold admittance-noise-threshold"},
    {"Details of the fit",
     "max-wavelength short-wavelengths minima best-fit fixed-load-ratio load-phase fit-load-phase "
     "fit-unexpressed coherence weights norm"},
    {"Details of the spectra", "estimator window nw tapers scales-per-octave edges"},
    {"This computer", "threads memory"}};

}  // namespace

std::vector<Section> advanced_sections(const Parameters& parameters) {
  Parameters left;
  std::copy_if(parameters.begin(), parameters.end(), std::back_inserter(left),
               [](const Parameter& own) { return own.use == Use::advanced && !own.is_output(); });
  const bool has_own_data = std::any_of(left.begin(), left.end(), [](const Parameter& own) {
    return own.name == "topography" && !own.fallback.empty();
  });
  std::vector<Section> sections{{"More"}};
  for (const auto& [heading, names] : kTopics) {
    if (heading == kOwnData && !has_own_data) continue;
    Section& section = sections.emplace_back(Section{heading});
    for (const std::string& name : split(names, " ")) {
      const auto belongs = [&](const Parameter& own) {
        return own.name == name || (own.parent == name && section.heading != kOwnData);
      };
      std::copy_if(left.begin(), left.end(), std::back_inserter(section.parameters), belongs);
      std::erase_if(left, belongs);
    }
  }
  sections.front().parameters = std::move(left);
  std::erase_if(sections, [](const Section& section) { return section.parameters.empty(); });
  return sections;
}

std::vector<Section> dialog_sections(const Parameters& parameters) {
  std::vector<Section> sections = advanced_sections(parameters);
  Section& first = *sections.emplace(sections.begin());
  std::copy_if(parameters.begin(), parameters.end(), std::back_inserter(first.parameters),
               [](const Parameter& own) { return own.use != Use::advanced || own.is_output(); });
  return sections;
}

}  // namespace temap
