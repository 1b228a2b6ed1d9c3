#include "projections/formats/own_formats.hpp"
namespace temap {
std::shared_ptr<RasterSource> open_own_format(const RasterRequest&, const Feedback&) {
  return nullptr;
}
}  // namespace temap
