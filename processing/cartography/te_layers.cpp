#include "processing/cartography/te_layers.hpp"

#include <algorithm>
#include <filesystem>

#include "processing/cartography/caption.hpp"
#include "processing/cartography/styles.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/flag_layer.hpp"
#include "processing/results/recorded_area.hpp"
#include "processing/results/recorded_settings.hpp"
#include "processing/results/te_result.hpp"
#include "processing/study/study_folder.hpp"

namespace temap {

TeLayers te_layers(const std::string& path, const std::vector<std::string>& others) {
  const auto source = open_raster({.path = path, .band = "1"});
  const RasterFile header{source->frame.upright(), {}, source->stated};
  std::vector<Metadata> stated;
  for (const std::string& other : others) {
    if (other != path && is_te_map(other))
      stated.push_back(open_raster({.path = other, .band = "1"})->stated);
  }
  const Metadata& metadata = header.metadata;
  const std::filesystem::path file = std::filesystem::absolute(path);
  const bool is_study = source->states("temap_algorithm") == "study";
  TeLayers shown{
      is_study ? source->states(kAreaName).value_or("study") : run_title(metadata, stated),
      methods_paragraph(header), (is_study ? file.parent_path().filename() : file.stem()).string()};
  if (const std::string doubts = source->states(kQuality).value_or(""); !doubts.empty())
    shown.methods += "\n\nWhat to distrust:\n" + doubts;

  const std::string provinces = (file.parent_path() / kStudyDatabase).string();
  if (metadata.contains(kAreaName))
    shown.layers.push_back({"area", "Area", flag_layer_path(path), "area", true});
  if (is_study && std::filesystem::exists(provinces))
    shown.layers.push_back({"provinces", "Te by province", provinces, "provinces", true});
  shown.layers.push_back({"flags", "Flags", flag_layer_path(path), "flags"});
  const int noise = noise_flag(header);
  std::vector<std::string> bands{"limits_width"};
  if (is_study) bands = {"range_upper", "range_lower"};
  bands.insert(bands.end(), {noise == te::Flag::kNoise     ? "noise"
                             : noise == te::Flag::kPoorFit ? "load_ratio"
                                                           : "admittance_noise",
                             "resolution"});
  for (const std::string& band : bands) shown.layers.push_back({band, band_title(band), path});
  shown.layers.push_back({"te", "Te", path, "", true});
  return shown;
}

std::string band_style(const std::string& path, const std::string& band) {
  const std::vector<std::string> names = open_raster({.path = path, .band = "1"})->bands;
  const auto found = std::find(names.begin(), names.end(), band);
  const int number = found == names.end() ? 1 : 1 + static_cast<int>(found - names.begin());
  return raster_style(
      read_whole(*open_raster({.path = path, .band = std::to_string(number)})).bands[0], number);
}

}  // namespace temap
