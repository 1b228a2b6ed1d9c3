#include "processing/inspection/recorded.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "libte/core/require.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/recorded_area.hpp"
#include "projections/crs/map_factors.hpp"
#include "projections/text.hpp"

namespace temap {

bool is_te_map(const std::string& path) {
  if (!lowercase(path).ends_with(".tif") && !lowercase(path).ends_with(".tiff")) return false;
  try {
    const auto algorithm = open_raster({.path = path, .band = "1"})->states("temap_algorithm");
    return makes_te_map(algorithm.value_or(""));
  } catch (const te::InputError&) {
    return false;
  }
}

RecordedResult::RecordedResult(const std::string& path) {
  te::require(is_te_map(path),
              "'{}' is not a Te map from Temap's estimate, so it does not record its spectra",
              path);
  const auto result = open_raster({.path = path, .band = "1"});
  te::require(!is_convolution(result->stated), "'{}' was made by convolution, which has no spectra",
              path);
  lonlat_ = result->frame.crs.lonlat();
  if (result->states("temap_algorithm") == "shell") {
    shell_ = recorded_options(
        path, [](OptionReader& in) { return read_shell_options(in.without({"memory"})); });
    return;
  }
  options_ = recorded_options(
      path, [](OptionReader& in) { return read_map_options(in.without({"memory"})); });
  frame_ = recorded_analysis_frame(result->stated);
  if (result->states("temap_algorithm") != "planet") return;
  const auto length = [&](const char* key) {
    return parse_number(result->states(key).value_or("")).value_or(0) * te::kKm;
  };
  tile_spacing_ = length("tile_spacing_km");
  te::require(tile_spacing_ > 0 && length("tile_size_km") >= lonlat_.equatorial_radius() / 50,
              "'{}' does not record its tiles", path);
  tiles_ = plan_tiles({-180, 180, -90, 90}, lonlat_, length("tile_size_km"));
}

std::size_t RecordedResult::tile_at(Point at) const {
  return std::min_element(tiles_.begin(), tiles_.end(),
                          [&](const Tile& a, const Tile& b) {
                            return ground_distance(lonlat_, a.centre, at) <
                                   ground_distance(lonlat_, b.centre, at);
                          }) -
         tiles_.begin();
}

std::string RecordedResult::disagreement(const Place& place, double stored_km) const {
  const double found_km = place.found[&te::TeMap::te] / te::kKm;
  // Processors round differently. A mosaic also blends tiles, which may differ within their limits.
  const bool agrees = !(std::abs(std::log(stored_km / found_km)) > 0.05) ||
                      (!tiles_.empty() && stored_km > place.found[&te::TeMap::te_lower] / te::kKm &&
                       stored_km < place.found[&te::TeMap::te_upper] / te::kKm);
  return agrees ? ""
                : fmt::format(
                      "The map does not agree with its inputs: at {} it holds {:.3g} km, but "
                      "its recorded inputs and settings give {:.3g} km. The file may have "
                      "been changed. Make the map again.",
                      place.name, stored_km, found_km);
}

const Inspection& RecordedResult::at(Point at, const Feedback& feedback) {
  if (is_loaded_at(at)) return *inspection_;
  inspection_.reset();
  loaded_tile_ = tile_at(at);
  inspection_ =
      shell_
          ? std::make_unique<Inspection>(*shell_, feedback)
          : std::make_unique<Inspection>(
                options_, feedback,
                tiles_.empty() ? frame_
                               : std::optional(tiles_[loaded_tile_].frame(lonlat_, tile_spacing_)));
  return *inspection_;
}

}  // namespace temap
