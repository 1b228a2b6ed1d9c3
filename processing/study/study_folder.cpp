#include "processing/study/study_folder.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "libte/core/require.hpp"
#include "processing/cartography/styles.hpp"
#include "processing/report/references.hpp"
#include "processing/report/report.hpp"
#include "processing/results/flag_layer.hpp"
#include "processing/results/provenance.hpp"
#include "processing/study/repeat_command.hpp"
#include "projections/files/staged_file.hpp"
#include "projections/formats/file_bytes.hpp"

namespace temap {
namespace {

constexpr const char *kTeFile = "te.tif", *kReportFile = "report.html",
                     *kCommandFile = "command.txt";
/// The database is not among them, since it only gains a layer.
constexpr std::array kReplacedFiles{kTeFile,   "te.qml",    "provinces.csv",  "map.pdf",
                                    "map.png", kReportFile, "references.bib", kCommandFile};
/// What journals ask of a picture.
constexpr double kPrintDotsPerInch = 300;

bool holds_a_study(const std::filesystem::path& folder) {
  if (read_start((folder / kCommandFile).string()).starts_with("temap study ")) return true;
  try {
    return open_raster({.path = (folder / kTeFile).string(), .band = "1"})
               ->states("temap_algorithm") == "study";
  } catch (const te::InputError&) {
    return false;
  }
}

}  // namespace

std::vector<FolderFile> study_files() {
  return {{"te_map", "Elastic thickness", kTeFile, Type::raster_output},
          {"province_table", "Te by province", std::string(kStudyDatabase) + "|layername=provinces",
           Type::vector_output},
          {"report", "Report", kReportFile, Type::file_output}};
}

void require_room_for_study(const Output& folder) {
  const std::filesystem::path path = folder.text;
  for (const char* name : kReplacedFiles) {
    if (!std::filesystem::exists(path / name)) continue;
    require_replaceable(path / name);
    te::require(holds_a_study(path),
                "'{}' exists, but no study wrote it, and it would be lost: choose another folder",
                (path / name).string());
  }
  require_room_for((path / kStudyDatabase).string(), {"provinces"});
}

void write_study(const Output& folder, RasterFile map, const RasterSource& topography,
                 const ProvinceOverlay& provinces, const Feedback& feedback) {
  const std::filesystem::path path = folder.text;
  StagedFolder staged(path);
  const Metadata recorded = provenance(*folder.run, (path / kTeFile).string());
  map.metadata.insert(recorded.begin(), recorded.end());
  write_geotiff(staged.path(kTeFile), map, feedback.progress.part(0, 0.05));
  write_text_file(staged.path("te.qml"), raster_style(map.bands.front()));
  write_text_file(staged.path("provinces.csv"), csv_text(provinces.table));
  write_text_file(staged.path(kCommandFile), repeat_command(*folder.run) + "\n");

  const TeReport report(staged.path(kTeFile), map, &topography, &provinces,
                        feedback.progress.part(0.05, 0.2));
  const Document document = report.document({}, feedback.part(0.2, 0.5));
  write_text_file(staged.path("references.bib"), as_bibtex(report.references()));
  const Drawing printed = report.printed_map();
  te::parallel_for(
      2,
      [&](int n) {
        if (n == 0) return write_html(staged.path(kReportFile), document);
        for (const char* name : {"map.pdf", "map.png"})
          write_drawing(staged.path(name), printed, kPrintDotsPerInch);
      },
      feedback.progress.part(0.5, 1));

  // This is the last chance to cancel. The database is changed in place, in one transaction, since
  // QGIS may have it open and the user may have added layers to it.
  feedback.progress.report(1);
  staged.require_replaceable();
  write_tables((path / kStudyDatabase).string(), {provinces.table}, recorded);
  staged.commit();
  update_flag_layer((path / kTeFile).string());
}

}  // namespace temap
