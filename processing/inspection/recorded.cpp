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
  stored_ = {result->frame, result->read(te::whole(result->frame.shape()))};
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

te::Summary RecordedResult::stored_round(Point at) const {
  const Frame& frame = stored_.frame;
  const Point pixel = frame.locate(Transformation(lonlat_, frame.crs)(at));
  if (!frame.holds(pixel)) return {};
  return te::summarise(
      te::crop(stored_.values,
               te::moved_within({static_cast<int>(pixel.x) - 1, static_cast<int>(pixel.y) - 1,
                                 std::min(3, frame.columns), std::min(3, frame.rows)},
                                frame.shape())));
}

std::string RecordedResult::disagreement(const std::vector<Place>& places) const {
  // Processors round differently, and a map in another CRS has the Te of a node nearby.
  constexpr double kRounding = 1.05;
  std::vector<std::string> cases;
  for (const Place& place : places) {
    const te::Summary stored = stored_round(place.at);
    const auto found = [&](te::FloatGrid te::TeMap::*band) { return place.found[band] / te::kKm; };
    const auto reaches = [&](double low, double high) {
      return stored.minimum < kRounding * high && kRounding * stored.maximum > low;
    };
    const double own = found(&te::TeMap::te), other = found(&te::TeMap::te_alternative);
    // A mosaic blends tiles, which may differ within their limits.
    if (stored.count == 0 || std::isnan(own) || reaches(own, own) || reaches(other, other) ||
        (is_a_mosaic() && reaches(found(&te::TeMap::te_lower), found(&te::TeMap::te_upper))))
      continue;
    cases.push_back(
        fmt::format("at {} it holds about {:.3g} km, but its recorded inputs and "
                    "settings give {:.3g} km",
                    place.name, stored.mean, own));
  }
  return cases.empty() ? ""
                       : "The map does not agree with its inputs: " + cases.front() +
                             ". The file may have been changed. Make the map again.";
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
