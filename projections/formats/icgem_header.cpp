#include "projections/formats/icgem_header.hpp"

#include "libte/core/require.hpp"
#include "projections/formats/file_bytes.hpp"
#include "projections/formats/text_table.hpp"
#include "projections/text.hpp"

namespace temap {

IcgemHeader::IcgemHeader(std::string_view& text, const std::string& name) {
  for (;;) {
    te::require(!text.empty(), "'{}' has no end_of_head line, so it is cut short or not from ICGEM",
                name);
    const std::string entry = lowercase(trimmed(take_line(text)));
    ++line_count_;
    if (entry.starts_with("end_of_head")) return;
    // What comes before begin_of_head is prose.
    if (entry.starts_with("begin_of_head")) entries_.clear();
    const std::size_t blank = entry.find_first_of(" \t");
    if (blank != std::string::npos) entries_[entry.substr(0, blank)] = trimmed(entry.substr(blank));
  }
}

std::string IcgemHeader::line(const std::string& keyword) const {
  return entries_.contains(keyword) ? entries_.at(keyword) : "";
}

std::string IcgemHeader::word(const std::string& keyword) const {
  const std::string rest = line(keyword);
  return rest.substr(0, rest.find_first_of(" \t"));
}

double IcgemHeader::number(const std::string& keyword) const {
  return parse_table_number(word(keyword)).value_or(te::kNaN);
}

}  // namespace temap
