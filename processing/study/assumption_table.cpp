#include "processing/study/assumption_table.hpp"

#include <fmt/format.h>

#include "processing/results/quality.hpp"
#include "processing/results/recorded_area.hpp"
#include "projections/text.hpp"

namespace temap {

void record_assumptions(Metadata& metadata, const std::vector<AssumptionRow>& rows) {
  std::vector<std::string> lines;
  lines.reserve(rows.size());
  for (const AssumptionRow& row : rows)
    lines.push_back(fmt::format("{};{};{:.7g};{:.7g};{:.7g};{:d}", row.id, row.words, row.te,
                                row.misfit, row.share_outside, row.is_median_outside));
  metadata[kAssumptions] = join(lines, "\n");
}

std::vector<AssumptionRow> recorded_assumptions(const Metadata& metadata) {
  std::vector<AssumptionRow> rows;
  if (!metadata.contains(kAssumptions)) return rows;
  for (const std::string& line : split(metadata.at(kAssumptions), "\n")) {
    const std::vector<std::string> cells = split(line, ";");
    const auto number = [&](std::size_t n) { return parse_number(cells[n]).value_or(te::kNaN); };
    if (cells.size() >= 6)
      rows.push_back({cells[0], cells[1], number(2), number(3), number(4), cells[5] == "1"});
  }
  return rows;
}

std::string rows_outside_the_range(const std::vector<AssumptionRow>& rows) {
  std::vector<std::string> cases;
  for (const AssumptionRow& row : rows) {
    if (row.leaves_the_range())
      cases.push_back(fmt::format(
          "{} km with {}{}", in_km(row.te), row.words,
          row.is_median_outside ? ""
                                : fmt::format(", which leaves the range in {:.0f}% of the area",
                                              100 * row.share_outside)));
  }
  if (cases.empty()) return "";
  return fmt::format(
      "Other assumptions take Te out of the range. The median becomes {}. Report {} too.",
      join(cases, "; "), cases.size() > 1 ? "these values" : "this value");
}

}  // namespace temap
