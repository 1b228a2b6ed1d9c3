#include <algorithm>
#include <cmath>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/framework/memory.hpp"
#include "processing/planet/mosaic.hpp"
#include "processing/planet/tile_store.hpp"
#include "processing/preparation/analysis_grid.hpp"
#include "processing/results/provenance.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_bands.hpp"
#include "projections/text.hpp"

namespace temap::planet_algorithm {
namespace {

/// The mosaic holds a float for each band, and two of weights.
constexpr double kBytesPerCell = 4 * 16;

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

struct Options {
  OptionReader& in;
  MapOptions map = read_map_options(in.without({"projection", "marine", "water-depth"}));
  std::optional<double> tile_size =
      in.optional_length({.name = "tile-size",
                          .label = "Tile size",
                          .minimum = 1,
                          .help = "By default 1.25 times the body's radius: 8000 km on the Earth."})
          .value;
  Given tile_folder = in.text({.name = "tile-folder",
                               .label = "Folder for the tiles",
                               .help = "By default, the output's name with .tiles added."});
  Given shard = in.text({.name = "shard",
                         .label = "Share of the tiles",
                         .unit = "I/N",
                         .help = "Compute just this share, and write no map. When all are done, "
                                 "run once without it to merge them."});
  int mask = read_mask(in, map.settings.spectra);
  Given output_crs = read_output_crs(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Elastic thickness");
};

Shard parse_shard(const Given& shard) {
  if (!shard.has_value()) return {};
  const std::vector<double> numbers = parse_numbers(shard.text, "/");
  te::require(numbers.size() == 2 && numbers[0] >= 0 && numbers[0] <= numbers[1] &&
                  numbers[1] >= 1 && numbers[1] <= 1e6 &&
                  std::floor(numbers[0]) + std::floor(numbers[1]) == numbers[0] + numbers[1],
              "--shard is '{}', but must be I/N, with I a whole number from 1 to N", shard.text);
  const auto count = static_cast<std::size_t>(numbers[1]);
  return {(static_cast<std::size_t>(numbers[0]) + count - 1) % count, count};
}

/// The region is left out, since a tile does not depend on it.
Arguments tile_arguments(const RunRecord& run, double spacing, double side) {
  // A name says more than its file does, so the two do not share tiles.
  Values values = run.data_names;
  values["spacing"] = fmt::format("{}", spacing / te::kKm);
  values["tile-size"] = fmt::format("{}", side / te::kKm);
  return run.arguments.changed(
      {"region", "mask", "output-crs", "output", "threads", "memory", "shard", "tile-folder"},
      values);
}

RasterFile map_tile(const Tile& tile, double spacing, const MapOptions& options,
                    const Inputs& inputs, const Feedback& feedback) {
  // A tile keeps its warnings, since another run may be the one that makes the map from it.
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& text) {
    warnings.push_back(text);
    feedback.warn(text);
  };
  try {
    const Prepared prepared = prepare(options.survey, options.settings.spectra, inputs,
                                      tile.frame(inputs.lonlat(), spacing),
                                      {feedback.progress.part(0, 0.7), feedback.note, warn});
    // The rest of the tile is margin. The mosaic interpolates, so it needs a few cells beyond.
    const te::SpectralSettings& spectra = options.settings.spectra;
    const double cell = std::max({spacing,
                                  spectra.step.value_or(spectra.estimator == te::Estimator::wavelet
                                                            ? 0
                                                            : spectra.window / 8),
                                  spectra.cell_size.value_or(0)}),
                 reach = tile.reach_on_map(inputs.lonlat()) + 3 * cell;
    RasterFile map =
        estimate_bands(prepared, options.settings, feedback.progress.part(0.7, 1),
                       [reach](double x, double y) { return x * x + y * y < reach * reach; });
    map.metadata[kWarnings] = join(warnings, "\n");
    return map;
  } catch (const te::NoDataError&) {
    return {};
  } catch (const te::InputError& error) {
    te::refuse("in the tile at longitude {:g}, latitude {:g}: {}", tile.centre.x, tile.centre.y,
               error.what());
  }
}

/// Says each thing once, whatever its numbers, and not once for each tile.
Feedback::Sink once(Feedback::Sink sink) {
  return [sink = std::move(sink),
          said = std::make_shared<std::set<std::string>>()](const std::string& text) {
    std::string words = text;
    std::erase_if(words, [](char letter) { return letter < 'A'; });
    if (!said->insert(words).second) return;
    sink(text.find_first_of("0123456789") == std::string::npos ? text : "In one tile: " + text);
  };
}

Report run(const Options& options, const Feedback& feedback) {
  const auto& [survey, settings] = options.map;
  te::require(settings.spectra.mirror, "a tile does not wrap round, so --edges must be mirror");
  const Shard shard = parse_shard(options.shard);
  const Inputs inputs = open_inputs(survey.inputs, feedback);
  const Crs lonlat = inputs.lonlat(),
            final_crs = output_crs(options.output_crs, inputs.topography.source->frame.crs);
  te::require(lonlat.is_on_a_globe(),
              "these inputs lie on a plain Cartesian plane: use the estimate algorithm");
  const double radius = lonlat.equatorial_radius(),
               side = options.tile_size.value_or(1e5 * std::round(1.25 * radius / 1e5 + 0.01));
  te::require(side >= radius / 50 && side <= 2 * radius,
              "--tile-size must be {:.0f} to {:.0f} km on this body", radius / 50 / te::kKm,
              2 * radius / te::kKm);
  const Region region = wanted_region(survey.grid, inputs.grids());
  const double spacing = wanted_spacing(survey.grid, inputs.grids(), region, 2 * side);
  const double cell = std::max(
      {spacing, settings.spectra.step.value_or(0), settings.spectra.cell_size.value_or(0)});
  const Frame frame = Mosaic::frame_over(region, lonlat, cell);
  if (!options.shard.has_value())
    require_memory(survey.memory, frame, [](const Frame& tried) {
      return estimate_bytes({.columns = 1, .rows = 1}, 0, {}) +
             kBytesPerCell * static_cast<double>(tried.shape().size());
    });

  const std::vector<Tile> tiles = plan_tiles(region, lonlat, side);
  const TileStore store(
      options.tile_folder.has_value() ? options.tile_folder.text : options.output.text + ".tiles",
      tile_arguments(*options.output.run, spacing, side));
  const Feedback of_tiles{feedback.progress, once(feedback.note), once(feedback.warn)};
  const auto count = static_cast<double>(tiles.size());
  double computed = 0, reused = 0;
  for (std::size_t n = shard.index; n < tiles.size(); n += shard.count) {
    const bool is_done = store.has(tiles[n]);
    ++(is_done ? reused : computed);
    if (!is_done)
      store.put(tiles[n], map_tile(tiles[n], spacing, options.map, inputs,
                                   of_tiles.part(0.9 * static_cast<double>(n) / count,
                                                 0.9 * static_cast<double>(n + 1) / count)));
  }
  Report report{{"tiles", count},
                {"tiles_computed", computed},
                {"tiles_reused", reused},
                {"tile_folder", store.folder()}};
  if (options.shard.has_value()) return report;

  Mosaic mosaic(frame);
  Metadata metadata{{"tile_size_km", fmt::format("{}", side / te::kKm)},
                    {"tile_spacing_km", fmt::format("{}", spacing / te::kKm)}};
  for (int n = 0; n < count; ++n) {
    const RasterFile map = store.get(tiles[n]);
    if (map.bands.empty()) continue;
    if (map.metadata.contains(kWarnings)) {
      for (const std::string& text : split(map.metadata.at(kWarnings), "\n")) {
        if (!text.empty()) of_tiles.warn(text);
      }
    }
    mosaic.add(tiles[n], map, feedback.progress.part(0.9, 0.98).step(n, static_cast<int>(count)));
    for (const char* key : {"fitted_min_wavelength_km", kCaution, kMohoFromRelief, kGravityKindUsed,
                            kGravityHeightUsed, kReductionDensityUsed, kTerrainCell}) {
      if (map.metadata.contains(key)) metadata[key] = map.metadata.at(key);
    }
  }
  RasterFile file = mosaic.finish(settings);
  file.metadata = metadata;
  report = report + Report{{"columns", 1.0 * frame.columns}, {"rows", 1.0 * frame.rows}} +
           describe_te(file, options.output, feedback);
  write_te_map(options.output, std::move(file), options.mask, final_crs,
               feedback.progress.part(0.98, 1));
  return report;
}

}  // namespace

Algorithm definition() {
  return with_options(
      {.id = "planet",
       .title = "Estimate over a planet",
       .group = kMapGroup,
       .help =
           "Maps Te over the whole globe, or a region too large for one plane. It estimates in "
           "overlapping tiles, each on its own conformal projection, and blends them onto a "
           "longitude/latitude grid with the estimate's bands.\n\n"
           "Finished tiles are kept, so a run that is stopped goes on from there. Tiles of other "
           "inputs or settings are never used. Delete their folder when you have the map.",
       .tags = "global, tiles, mosaic, world"},
      run);
}

}  // namespace temap::planet_algorithm
