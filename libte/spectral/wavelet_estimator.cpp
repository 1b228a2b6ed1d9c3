#include "libte/spectral/wavelet_estimator.hpp"

#include <algorithm>
#include <utility>

namespace te {

WaveletEstimator::WaveletEstimator(FanTransform transform, Lattice lattice, CoherenceKind kind)
    : transform_(std::move(transform)), lattice_(lattice), kind_(kind) {}

double WaveletEstimator::footprint(double wavelength) const {
  return transform_.layout().wavelet.footprint(wavelength);
}

void WaveletEstimator::for_each_block(const Visitor& visit, const Progress& progress) const {
  const GridShape cells = lattice_.cells(transform_.shape());
  const int scales = static_cast<int>(wavenumbers().size());
  const int directions = static_cast<int>(transform_.layout().directions.size());
  const int blocks = blocks_for(cells.columns);
  using Row = std::vector<SpectraBlock>;
  Pool<Row> rows([&] {
    return std::make_unique<Row>(blocks, SpectraBlock{.scales = std::vector<ScaleSpectra>(scales)});
  });

  transform_.for_each_row(
      {lattice_, {0, cells.rows}, {0, scales}},
      [&](int row, const FanTransform::RowProducts& products_at) {
        rows.with([&](Row& spectra) {
          for (int scale = 0; scale < scales; ++scale) {
            const Products* products = products_at(scale);
            for (int block = 0; block < blocks; ++block) {
              spectra[block].scales[scale] = jackknife(products + block, directions, blocks, kind_);
            }
          }
          for (int block = 0; block < blocks; ++block) {
            spectra[block].column = block * kLanes;
            spectra[block].row = row;
            spectra[block].count = std::min(kLanes, cells.columns - block * kLanes);
            visit(spectra[block]);
          }
        });
      },
      progress);
}

}  // namespace te
