#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "projections/crs/frame.hpp"
#include "projections/feedback.hpp"

namespace temap {

using Metadata = std::map<std::string, std::string>;

/// What a file can say of a band, so that the user need not: keys of RasterSource::stated.
namespace stated {
inline constexpr const char* kGravityKind = "gravity_kind";
inline constexpr const char* kGravityHeight = "gravity_height";  ///< "surface", or km
inline constexpr const char* kDisturbance =
    "is_disturbance";  ///< present if no geoid is to be added
inline constexpr const char* kTopographyKind = "topography_kind";
inline constexpr const char* kMinWavelength = "min_wavelength";  ///< km
inline constexpr const char* kReductionDensity = "reduction_density";
inline constexpr const char* kHeightsBand = "heights_band";  ///< the band of observation heights
/// A word of --gravity-functional; or the name of a quantity that is not gravity.
inline constexpr const char* kFunctional = "gravity_functional";
/// Of equivalent topography: "flooded" if it was sea wherever it is below zero, or "continental" if
/// it has no sea and one Moho.
inline constexpr const char* kSetting = "topography_setting";
/// "up" or "down": the way in which a height or a depth grows.
inline constexpr const char* kPositive = "positive";
/// "geoid" or "sphere": what heights are above, or gravity lies parallel to.
inline constexpr const char* kDatum = "datum";
inline constexpr const char* kMaxDegree = "max_degree";
/// The first degree at which a model's errors are as large as it is.
inline constexpr const char* kNoiseDegree = "noise_degree";
/// "FROM/TO": the values at the two ends of the band's colour ramp.
inline constexpr const char* kRamp = "colour_ramp";
/// The band to read if the user names none.
inline constexpr const char* kMainBand = "main_band";
}  // namespace stated

/// One band of a grid file, read by windows.
class RasterSource {
 public:
  virtual ~RasterSource() = default;

  /// The cells of a box inside the frame, unpacked, with NaN for no data. Thread-safe.
  virtual te::Grid read(const te::NodeBox& box) const = 0;

  std::string path;
  std::string band;
  /// The names of all the file's bands, if it has several.
  std::vector<std::string> bands;
  /// As the file spells it; empty if it names none.
  std::string unit;
  Frame frame;
  /// The metres in a unit of the frame's coordinates, if the file says so apart from any CRS; or 0.
  double axis_unit = 0;
  /// Temporary files that must last as long as this.
  std::shared_ptr<const void> scratch;
  /// The band's metadata over the file's.
  Metadata stated;
  /// The heights of the observations, in m above sea level, if the file holds them.
  std::shared_ptr<const RasterSource> heights;

  std::optional<std::string> states(const std::string& key) const {
    const auto found = stated.find(key);
    return found == stated.end() ? std::nullopt : std::optional(found->second);
  }
};

class MemorySource : public RasterSource {
 public:
  explicit MemorySource(Raster raster) : values(std::move(raster.values)) {
    frame = std::move(raster.frame);
  }
  te::Grid read(const te::NodeBox& box) const override { return te::crop(values, box); }

  te::Grid values;
};

/// A source whose values are `factor` times another's, plus `offset`; and `missing` where that has
/// no data.
std::shared_ptr<RasterSource> rescaled(std::shared_ptr<const RasterSource> source, double factor,
                                       double offset = 0, double missing = te::kNaN);

/// Values that stand for no data, besides those that the file marks.
struct NoData {
  /// From "-9999", or ranges such as "-9999:-9000,32767"; "none" unmarks the file's own value.
  static NoData parse(const std::string& text);

  bool holds(double value) const;

  std::vector<std::pair<double, double>> ranges;
  bool ignore_file = false;
};

struct RasterRequest {
  /// As GDAL takes it. Open options may follow, as QGIS writes them: path|option:KEY=VALUE.
  std::string path;
  /// A number from 1, a band's name, or a netCDF variable's name, standard name or long name. If
  /// empty, `likely_bands` choose.
  std::string band;
  /// Names, best first, of the band to take from a file that has several.
  std::vector<std::string> likely_bands;
  /// Replaces the file's own.
  Crs crs;
  /// For a file that has none.
  Crs fallback_crs;
  NoData no_data;
  /// For a file of spherical harmonic coefficients. If empty, all of them.
  std::optional<int> max_degree;
  /// For a table: X,Y or X,Y,VALUE, by name or by number from 1.
  std::string columns;
  /// The way in which the values are wanted to grow, "up" or "down"; or empty.
  std::string positive;
  /// `automatic` reverses the values if the file says that they grow the other way.
  enum class Sign { automatic, keep, reverse } sign = Sign::automatic;
  /// The parameter that names the file, for messages.
  std::string flag = "input";
  /// What is known of the file from elsewhere. It counts as if the file had said it.
  Metadata stated;
};

/// Opens any grid that Temap reads. Throws InputError, naming the file, if it cannot be read right.
std::shared_ptr<RasterSource> open_raster(const RasterRequest& request,
                                          const Feedback& feedback = {});

/// Which of a file's bands a request means. `meanings` are, for each band, other words that say
/// what it is. One of those serves if just one band has it.
int choose_band(const std::vector<std::string>& names, const RasterRequest& request,
                const Feedback& feedback,
                const std::vector<std::vector<std::string>>& meanings = {});

}  // namespace temap
