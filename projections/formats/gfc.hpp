#pragma once

#include <memory>
#include <string>

#include "libte/gravity/harmonic_model.hpp"
#include "projections/raster_source.hpp"

namespace temap {

/// The highest degree that is read. The largest published models reach 5540.
inline constexpr int kHighestDegree = 10'800;

/// A gravity model's disturbance in mGal. As a raster it is that on the ellipsoid, on a global grid
/// that just holds its degree; `on` gives it on any nodes, at any height.
class HarmonicSource : public RasterSource {
 public:
  explicit HarmonicSource(te::HarmonicModel model);

  te::Grid read(const te::Window& window) const override;

  /// Degrees that the frame's spacing cannot hold are left out, so that they do not alias.
  te::Grid on(const Frame& nodes, double height, const te::Progress& progress) const;

 private:
  te::HarmonicModel model_;
};

/// An ICGEM coefficient file, up to the request's degree.
std::shared_ptr<HarmonicSource> parse_gfc(std::string bytes, const RasterRequest& request,
                                          const Feedback& feedback);

}  // namespace temap
