#include "processing/cartography/te_layers.hpp"

#include <algorithm>

#include "processing/cartography/caption.hpp"
#include "processing/cartography/styles.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/results/band_table.hpp"
#include "processing/results/recorded_settings.hpp"
#include "processing/results/te_result.hpp"

namespace temap {

TeLayers te_layers(const std::string& path, const std::vector<std::string>& others) {
  const auto source = open_raster({.path = path, .band = "1"});
  const RasterFile header{source->frame.upright(), {}, source->stated};
  std::vector<Metadata> stated;
  for (const std::string& other : others) {
    if (other != path && is_te_map(other))
      stated.push_back(open_raster({.path = other, .band = "1"})->stated);
  }
  const int noise = noise_flag(header);
  return {run_title(header.metadata, stated),
          methods_paragraph(header),
          {"limits_width",
           noise == te::Flag::kNoise     ? "noise"
           : noise == te::Flag::kPoorFit ? "load_ratio"
                                         : "admittance_noise",
           "resolution", "te"}};
}

std::string layer_title(const std::string& band) { return band == "te" ? "Te" : band_title(band); }

std::string band_style(const std::string& path, const std::string& band) {
  const std::vector<std::string> names = open_raster({.path = path, .band = "1"})->bands;
  const auto found = std::find(names.begin(), names.end(), band);
  const int number = found == names.end() ? 1 : 1 + static_cast<int>(found - names.begin());
  return raster_style(
      read_whole(*open_raster({.path = path, .band = std::to_string(number)})).bands[0], number);
}

}  // namespace temap
