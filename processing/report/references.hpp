#pragma once

#include <string>
#include <vector>

namespace temap {

struct Reference {
  /// Such as "Kirby, J. F. & Swain, C. J. (2008). An accuracy assessment ...", without the DOI.
  std::string text() const;

  /// A text cites it if it has these words.
  const char* cited_as;
  /// BibTeX's key.
  const char* key;
  /// With " and " between them, as BibTeX has them.
  const char* authors;
  int year;
  const char* title;
  /// The journal; or if there is no volume, the publisher.
  const char* source;
  const char* volume = "";
  const char* pages = "";
  const char* doi = "";
};

/// Those that a text cites, by author.
std::vector<Reference> references_in(const std::string& text);

/// The references, and then Temap itself.
std::string as_bibtex(const std::vector<Reference>& references);

}  // namespace temap
