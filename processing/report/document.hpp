// A report, apart from how it is written. All its text is plain text.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "processing/cartography/drawing.hpp"

namespace temap {

struct Document {
  struct Heading {
    std::string text;
  };
  struct Paragraph {
    std::string text;
    /// If given, it follows as a link.
    std::string doi;
  };
  /// The sentence that a reader must not miss.
  struct Lead {
    std::string text;
  };
  /// A list with bullets.
  struct Points {
    std::vector<std::string> items;
  };
  struct Plate {
    Drawing figure;
    std::string caption;
  };
  struct Listing {
    /// The share of the page's width that each column has.
    std::vector<double> widths;
    /// The first is the header.
    std::vector<std::vector<std::string>> rows;
    /// Whether a screen shows its first rows only, with a scroll bar for the rest.
    bool scrolls = false;
  };
  using Block = std::variant<Heading, Paragraph, Lead, Points, Plate, Listing>;

  std::string title;
  std::vector<Block> blocks;
};

/// One file, with its pictures inside it.
void write_html(const std::string& path, const Document& document);

/// On A4 pages.
void write_pdf(const std::string& path, const Document& document);

}  // namespace temap
