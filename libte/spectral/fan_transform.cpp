#include "libte/spectral/fan_transform.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>

#include "libte/core/denormals.hpp"
#include "libte/spectral/fan_kernels.hpp"

namespace te {
namespace {

/// Where a cell's centre lies, in nodes from the origin of the spectrum's phases.
double centre_of(int cell, int step, Edges edges) {
  return (cell + 0.5) * step - (edges == Edges::mirrored ? 0 : 0.5);
}

using Buffers = std::array<AlignedVector<ComplexFloat>, 2>;

/// One tile's transform along y, in one of the buffers. `outputs` are those of a spread axis.
const ComplexFloat* transform_tile(const PatchTile& tile, const OutputAxis& y,
                                   const InverseFloatFft& fft, FanTransform::Span outputs,
                                   Buffers& lines) {
  ComplexFloat *first = lines[0].data(), *second = lines[1].data();
  if (!y.is_spread()) {
    fold_tile(tile, tile.first_y, y.length(), first);
    fft(first, second);
    return second;
  }
  const int count = static_cast<int>(tile.along_y.size());
  fold_tile(tile, 0, count, second);
  spread_rows(second, count, tile.first_y, y, first);
  fft(first, second);
  restore_rows(second, outputs.first, outputs.count, y, first);
  return first;
}

}  // namespace

/// One call of for_each_row. To bound memory it takes the rows in several interleaved rounds.
class FanTransform::Sweep {
 public:
  Sweep(const FanTransform& transform, const Request& request)
      : transform_(transform),
        request_(request),
        edges_(transform.layout_.edges),
        columns_(request.lattice.cells(transform.shape_).columns),
        x_(TiledSpectrum::period(transform.shape_.columns, edges_), request.lattice.step_x,
           columns_, OutputAxis::Lines::single) {
    lay_out_rows();
    const int highest = TiledSpectrum::highest_harmonic(transform.shape_.columns, edges_) + kLanes;
    for (int harmonic = -highest; harmonic <= highest; ++harmonic) {
      phases_x_.push_back(x_.phase(harmonic, centre_of(0, request.lattice.step_x, edges_)));
    }
  }

  void run(const std::function<void(int, const RowProducts&)>& visit, const Progress& progress) {
    Pool<RowScratch> scratch([&] {
      const AlignedVector<ComplexFloat> line(x_.length() + OutputAxis::kSpareSlots);
      return std::make_unique<RowScratch>(
          RowScratch{line,
                     {line, line},
                     std::vector<Products>(static_cast<std::size_t>(transform_.directions(0)) *
                                           blocks_for(columns_))});
    });
    const int group = request_.rows_per_task;
    for (int round = 0; round < rounds_; ++round) {
      const Progress part = progress.step(round, rounds_);
      const int rows = (request_.rows.count - round + rounds_ - 1) / rounds_;
      transform_along_y(request_.rows.first + round, rows, part.part(0, 0.2));
      parallel_for((rows + group - 1) / group,
                   [&](int task) {
                     const FlushDenormals guard;
                     scratch.with([&](RowScratch& buffers) {
                       for (int slot = task * group; slot < std::min((task + 1) * group, rows);
                            ++slot) {
                         visit(request_.rows.first + round + slot * rounds_,
                               [&](int scale) { return transform_along_x(slot, scale, buffers); });
                       }
                     });
                   },
                   part.part(0.2, 1));
    }
  }

 private:
  static constexpr int kTilesPerTask = 8;

  struct RowScratch {
    AlignedVector<ComplexFloat> folded;
    std::array<AlignedVector<ComplexFloat>, 2> coefficients;
    std::vector<Products> products;
  };
  /// Some tiles of one patch of one field, and where they go in a stored row.
  struct Strip {
    const Patch* patch;
    int field;
    int first_tile;
    std::size_t offset;
  };

  void lay_out_rows() {
    for (int scale = 0; scale < request_.scales.count; ++scale) {
      scale_offsets_.push_back(row_size_);
      for (const Patch& patch : transform_.patches_[request_.scales.first + scale]) {
        for (const int field : {0, 1}) {
          for (int tile = 0; tile < std::ssize(patch.along_x); tile += kTilesPerTask) {
            strips_.push_back({&patch, field, tile, row_size_ + std::size_t{kLanes} * tile});
          }
          row_size_ += kLanes * patch.along_x.size();
        }
      }
    }
    // Each round reads the patches again, so there are only as many as the budget needs.
    const double budget = std::max(16e6, 64.0 * static_cast<double>(transform_.shape_.size()));
    const double bytes =
        static_cast<double>(row_size_ * sizeof(ComplexFloat)) * request_.rows.count;
    while (request_.rows_per_task == 1 && bytes > budget * rounds_ &&
           2 * rounds_ <= request_.rows.count)
      rounds_ *= 2;
    stored_ = std::make_unique_for_overwrite<Lanes[]>(
        2 * row_size_ / kLanes * ((request_.rows.count + rounds_ - 1) / rounds_));
  }

  ComplexFloat* stored_row(int slot) const {
    return reinterpret_cast<ComplexFloat*>(stored_.get()) + slot * row_size_;
  }

  void transform_along_y(int first_row, int rows, const Progress& progress) {
    const int nodes = transform_.shape_.rows;
    const int period = TiledSpectrum::period(nodes, edges_);
    const OutputAxis y(period, rows == 1 ? period : request_.lattice.step_y * rounds_,
                       (rows + 1) / 2, OutputAxis::Lines::batched);
    // Spread outputs are counted from the middle one.
    const int middle = y.is_spread() ? rows / 2 : 0;
    const int highest = TiledSpectrum::highest_harmonic(nodes, edges_);
    std::vector<ComplexFloat> phases;
    for (int harmonic = -highest; harmonic <= highest; ++harmonic) {
      phases.push_back(y.phase(
          harmonic, centre_of(first_row + middle * rounds_, request_.lattice.step_y, edges_)));
    }
    const InverseFloatFft fft(y.length(), kLanes);
    Pool<Buffers> scratch([&] {
      const AlignedVector<ComplexFloat> lines(
          std::size_t{kLanes} *
          (y.is_spread() ? std::max(y.length() + y.width(), period) : y.length()));
      return std::make_unique<Buffers>(Buffers{lines, lines});
    });

    parallel_for(
        static_cast<int>(strips_.size()),
        [&](int index) {
          const FlushDenormals guard;
          const Strip& strip = strips_[index];
          const Patch& patch = *strip.patch;
          std::vector<ComplexFloat> along(patch.along_y.size()), offset(along.size());
          for (int n = 0; n < std::ssize(along); ++n) {
            along[n] = patch.along_y[n] * phases[highest + patch.first_y + n];
            offset[n] = patch.offset_y[n] * phases[highest + patch.first_y + n];
          }
          const int tiles =
              std::min(kTilesPerTask, static_cast<int>(patch.along_x.size()) - strip.first_tile);
          scratch.with([&](Buffers& lines) {
            for (int n = 0; n < tiles; ++n) {
              const int local = strip.first_tile + n, tile = patch.first_tile + local;
              const ComplexFloat* outputs =
                  transform_tile({transform_.spectra_[strip.field], tile, patch.first_y,
                                  patch.along_x[local], patch.offset_x[local], along, offset},
                                 y, fft, {-middle, rows}, lines);
              copy_with_phase(outputs, std::ptrdiff_t{kLanes} * y.stride(),
                              &phases_x_[std::ssize(phases_x_) / 2 + std::ptrdiff_t{kLanes} * tile],
                              rows, stored_row(0) + strip.offset + std::ptrdiff_t{kLanes} * n,
                              static_cast<std::ptrdiff_t>(row_size_));
            }
          });
        },
        progress);
  }

  const Products* transform_along_x(int slot, int scale, RowScratch& scratch) const {
    const ComplexFloat* stored = stored_row(slot) + scale_offsets_[scale - request_.scales.first];
    const std::ptrdiff_t blocks = blocks_for(columns_);
    const ComplexFloat* gravity = scratch.coefficients[0].data();
    const ComplexFloat* topography = scratch.coefficients[1].data();
    for (const Patch& patch : transform_.patches_[scale]) {
      const std::size_t width = kLanes * patch.along_x.size();
      for (auto& coefficients : scratch.coefficients) {
        if (x_.is_spread()) {
          spread_line({stored, width}, kLanes * patch.first_tile, x_, scratch.folded.data());
        } else {
          fold_line({stored, width}, kLanes * patch.first_tile, x_.length(), scratch.folded.data());
        }
        fft_x_(scratch.folded.data(), coefficients.data());
        if (x_.is_spread()) restore_line(x_, coefficients.data());
        stored += width;
      }
      multiply_coefficients(gravity, topography, x_.stride(), columns_,
                            &scratch.products[patch.direction * blocks]);
      if (patch.mirror_direction < 0) continue;
      const int last = x_.length() - x_.stride();
      multiply_coefficients(gravity + last, topography + last, -x_.stride(), columns_,
                            &scratch.products[patch.mirror_direction * blocks]);
    }
    return scratch.products.data();
  }

  const FanTransform& transform_;
  Request request_;
  Edges edges_;
  int columns_;
  OutputAxis x_;
  InverseFloatFft fft_x_{x_.length(), 1};
  std::vector<ComplexFloat> phases_x_;
  std::vector<Strip> strips_;
  std::vector<std::size_t> scale_offsets_;
  std::size_t row_size_ = 0;
  int rounds_ = 1;
  std::unique_ptr<Lanes[]> stored_;
};

FanTransform::FanTransform(const Grid& gravity, const Grid& topography, FanLayout layout,
                           const Progress& progress)
    : layout_(std::move(layout)),
      shape_(gravity.shape()),
      spectra_{
          TiledSpectrum(gravity, kMilligal, layout_.edges, layout_.cutoff, progress.part(0, 0.45)),
          TiledSpectrum(topography, 1, layout_.edges, layout_.cutoff, progress.part(0.45, 0.9))},
      direction_counts_(layout_.wavenumbers.size()),
      patches_(layout_.wavenumbers.size()) {
  const auto mirror_of = [&](const std::vector<double>& directions, double direction) {
    const auto found = std::find_if(directions.begin(), directions.end(), [&](double other) {
      return std::abs(direction + other - kPi) < 1e-9 && std::abs(direction - other) > 1e-9;
    });
    return layout_.edges == Edges::mirrored && found != directions.end()
               ? static_cast<int>(found - directions.begin())
               : -1;
  };
  parallel_for(
      static_cast<int>(patches_.size()),
      [&](int scale) {
        const std::vector<double> directions = layout_.directions_at(layout_.wavenumbers[scale]);
        direction_counts_[scale] = static_cast<int>(directions.size());
        for (int direction = 0; direction < std::ssize(directions); ++direction) {
          const int mirror = mirror_of(directions, directions[direction]);
          if (mirror >= 0 && mirror < direction) continue;
          patches_[scale].push_back(make_patch(layout_.wavenumbers[scale], directions[direction]));
          patches_[scale].back().direction = direction;
          patches_[scale].back().mirror_direction = mirror;
        }
      },
      progress.part(0.9, 1));
}

FanTransform::Patch FanTransform::make_patch(double wavenumber, double direction) const {
  const double k0 = layout_.wavelet_at(wavenumber).k0(), scale = k0 / wavenumber;
  // The Gaussian is cut at 4.5 standard deviations. Spectra are red, so towards the origin it is
  // followed further.
  const auto harmonics = [&](double centre, double step, int count) {
    const double inner = centre * (1 - 5.7 / k0);
    const double limit = std::min<double>(TiledSpectrum::highest_harmonic(count, layout_.edges),
                                          1.1 * layout_.cutoff * scale / step);
    return std::pair(
        static_cast<int>(std::clamp(std::min(centre - 4.5, inner - 0.7) / step, -limit, limit)),
        static_cast<int>(std::clamp(std::max(centre + 4.5, inner + 0.7) / step, -limit, limit)));
  };
  const auto gaussian = [](double u) { return std::abs(u) < 9 ? std::exp(-u * u / 2) : 0; };
  const double centre_x = k0 * std::cos(direction);
  const double centre_y = k0 * std::sin(direction);
  const double step_x =
      scale * 2 * kPi / (TiledSpectrum::period(shape_.columns, layout_.edges) * shape_.dx);
  const double step_y =
      scale * 2 * kPi / (TiledSpectrum::period(shape_.rows, layout_.edges) * shape_.dy);
  const auto [first_x, last_x] = harmonics(centre_x, step_x, shape_.columns);
  const auto [first_y, last_y] = harmonics(centre_y, step_y, shape_.rows);

  Patch patch;
  patch.first_tile = TiledSpectrum::tile_of(first_x);
  patch.first_y = first_y;
  for (int tile = patch.first_tile; tile <= TiledSpectrum::tile_of(last_x); ++tile) {
    Lanes& along = patch.along_x.emplace_back();
    Lanes& offset = patch.offset_x.emplace_back();
    for (int lane = 0; lane < kLanes; ++lane) {
      const double u = (tile * kLanes + lane) * step_x;
      along[lane] = static_cast<float>(gaussian(u - centre_x));
      offset[lane] = static_cast<float>(gaussian(u));
    }
  }
  const double to_density = std::sqrt(4 * kPi) * scale / kKm;
  for (int y = first_y; y <= last_y; ++y) {
    patch.along_y.push_back(static_cast<float>(to_density * gaussian(y * step_y - centre_y)));
    patch.offset_y.push_back(static_cast<float>(to_density * gaussian(y * step_y) * gaussian(k0)));
  }
  return patch;
}

void FanTransform::for_each_row(const Request& request,
                                const std::function<void(int, const RowProducts&)>& visit,
                                const Progress& progress) const {
  Sweep(*this, request).run(visit, progress);
}

}  // namespace te
