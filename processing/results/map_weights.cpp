#include "processing/results/map_weights.hpp"

#include <cmath>
#include <numeric>

#include "libte/statistics/weighted.hpp"
#include "processing/results/recorded_area.hpp"

namespace temap {

MapWeights::MapWeights(const RasterFile& map) : weights_(cell_areas(map.frame)) {
  if (const std::optional<NamedArea> area = recorded_area(map)) {
    const te::FloatGrid shares = area->area.shares(map.frame);
    for (std::size_t n = 0; n < weights_.size(); ++n) weights_[n] *= shares[n];
  }
}

double MapWeights::total() const { return std::accumulate(weights_.begin(), weights_.end(), 0.0); }

MapWeights MapWeights::where(const Test& holds) const {
  MapWeights part = *this;
  for (std::size_t n = 0; n < weights_.size(); ++n) part.weights_[n] = holds(n) ? weights_[n] : 0;
  return part;
}

MapWeights MapWeights::where_known(const te::FloatGrid& values) const {
  return where([&](std::size_t n) { return !std::isnan(values[n]); });
}

double MapWeights::share(const Test& holds) const {
  double all = 0, part = 0;
  for (std::size_t n = 0; n < weights_.size(); ++n) {
    all += weights_[n];
    part += weights_[n] > 0 && holds(n) ? weights_[n] : 0;
  }
  return all > 0 ? part / all : 0;
}

double MapWeights::quantile(const te::FloatGrid& values, double share) const {
  return te::weighted_quantile(values, weights_, share);
}

}  // namespace temap
