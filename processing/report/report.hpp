#pragma once

// The report on a Te map, for report and study.

#include <string>
#include <vector>

#include "processing/report/document.hpp"
#include "processing/report/references.hpp"
#include "processing/report/te_maps.hpp"
#include "processing/results/findings.hpp"

namespace temap {

inline constexpr const char* kUsualTitle = "Effective elastic thickness";

struct ReportWords {
  /// The usual title gets the name of the map's area.
  std::string title = kUsualTitle;
  /// The user's credit for the data.
  std::string sources;
};

class TeReport {
 public:
  /// `map` is what the file at `path` holds. The topography and the provinces may be null. The map
  /// and the provinces must outlive this.
  TeReport(std::string path, const RasterFile& map, const RasterSource* topography,
           const ProvinceOverlay* provinces, const te::Progress& progress);

  const Findings& findings() const { return findings_; }

  /// It opens with the answer. The spectra are computed again from the map's inputs; if those are
  /// gone, it warns and goes without them.
  Document document(const ReportWords& words, const Feedback& feedback) const;
  /// The first figure alone, 180 mm wide.
  Drawing printed_map() const;
  std::vector<Reference> references() const { return references_in(methods()); }

 private:
  std::string methods() const;

  std::string path_;
  const RasterFile& map_;
  const ProvinceOverlay* provinces_;
  Findings findings_;
  TeMaps maps_;
};

}  // namespace temap
