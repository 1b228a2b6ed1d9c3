#include <utility>

#include "processing/algorithms/list.hpp"
#include "processing/globe/shell_survey.hpp"
#include "processing/results/raster_result.hpp"
#include "processing/results/te_bands.hpp"

namespace temap::shell_algorithm {
namespace {

struct Options {
  OptionReader& in;
  ShellOptions shell = read_shell_options(in);
  int mask = read_mask(in, shell.settings.spectra);
  Given output_crs = read_output_crs(in);
  int threads = in.threads();
  Output output = read_geotiff_output(in, "Elastic thickness");
};

Report run(const Options& options, const Feedback& feedback) {
  PreparedShell shell = prepare_shell(options.shell, feedback.part(0, 0.25));
  const Crs final_crs = output_crs(options.output_crs, shell.prepared.frame.crs);
  RasterFile file =
      estimate_bands(shell.prepared, shell.settings, feedback.progress.part(0.25, 0.97));
  Report report = Report{{"body", shell.facts.at("body")},
                         {"highest_degree", 1.0 * shell.degree},
                         {"columns", 1.0 * file.frame.columns},
                         {"rows", 1.0 * file.frame.rows}} +
                  describe_te(file, options.output, feedback);
  file.metadata.merge(shell.facts);
  write_te_map(options.output, std::move(file), options.mask, final_crs,
               feedback.progress.part(0.97, 1));
  return report;
}

}  // namespace

Algorithm definition() {
  return with_options({.id = "shell",
                       .title = "Estimate on a spherical shell",
                       .group = kMapGroup,
                       .help = "Maps Te over the whole of Mars, Venus, the Moon, Mercury or the "
                               "Earth, with wavelets on the sphere. It fits a thin elastic shell, "
                               "whose membrane stresses hold up the long loads of a small body.\n\n"
                               "Give the models of shape and gravity as they are published, or "
                               "global grids. The result has the estimate's bands, on a "
                               "longitude/latitude grid in the body's CRS.",
                       .tags = "mars, venus, moon, mercury, planet, spherical harmonics, membrane"},
                      run);
}

}  // namespace temap::shell_algorithm
