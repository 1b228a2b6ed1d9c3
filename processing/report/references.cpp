#include "processing/report/references.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "processing/framework/version.hpp"
#include "projections/text.hpp"

namespace temap {
namespace {

constexpr const char* kKirbyAndSwain = "Kirby, J. F. and Swain, C. J.";

constexpr Reference kReferences[]{
    {"Eakins 2009", "amante2009", "Amante, C. and Eakins, B. W.", 2009,
     "ETOPO1 1 arc-minute global relief model: procedures, data sources and analysis",
     "NOAA Technical Memorandum NESDIS NGDC-24", "", "", "10.7289/V5C8276M"},
    {"Audet 2011", "audet2011", "Audet, P.", 2011,
     "Directional wavelet analysis on the sphere: application to gravity and topography of the "
     "terrestrial planets",
     "J. Geophys. Res.", "116", "E01003", "10.1029/2010JE003710"},
    {"Audet 2011, 2014", "audet2014", "Audet, P.", 2014,
     "Toward mapping the effective elastic thickness of planetary lithospheres from a spherical "
     "wavelet analysis of gravity and topography",
     "Phys. Earth Planet. Inter.", "226", "48–82", "10.1016/j.pepi.2013.09.011"},
    {"Braitenberg et al. 2002", "braitenberg2002",
     "Braitenberg, C. and Ebbing, J. and Götze, H.-J.", 2002,
     "Inverse modelling of elastic thickness by convolution method: the Eastern Alps as a case "
     "example",
     "Earth Planet. Sci. Lett.", "202", "387–404"},
    {"Förste et al. 2014", "foerste2014",
     "Förste, C. and Bruinsma, S. L. and Abrikosov, O. and Lemoine, J.-M. and Marty, J. C. and "
     "Flechtner, F. and Balmino, G. and Barthelmes, F. and Biancale, R.",
     2014,
     "EIGEN-6C4: the latest combined global gravity field model including GOCE data up to degree "
     "and order 2190 of GFZ Potsdam and GRGS Toulouse",
     "GFZ Data Services", "", "", "10.5880/icgem.2015.1"},
    {"Forsyth (1985)", "forsyth1985", "Forsyth, D. W.", 1985,
     "Subsurface loading and estimates of the flexural rigidity of continental lithosphere",
     "J. Geophys. Res.", "90", "12623–12632", "10.1029/JB090iB14p12623"},
    {"Hasterok et al. 2022", "hasterok2022",
     "Hasterok, D. and Halpin, J. A. and Collins, A. S. and Hand, M. and Kreemer, C. and Gard, M. "
     "G. and Glorie, S.",
     2022, "New maps of global geological provinces and tectonic plates", "Earth-Sci. Rev.", "231",
     "104069", "10.1016/j.earscirev.2022.104069"},
    {"Kirby (2014)", "kirby2014", "Kirby, J. F.", 2014,
     "Estimation of the effective elastic thickness of the lithosphere using inverse spectral "
     "methods: the state of the art",
     "Tectonophysics", "631", "87–116", "10.1016/j.tecto.2014.04.021"},
    {"Swain 2008", "kirby2008", kKirbyAndSwain, 2008,
     "An accuracy assessment of the fan wavelet coherence method for elastic thickness estimation",
     "Geochem. Geophys. Geosyst.", "9", "Q03022", "10.1029/2007GC001773"},
    {"Swain (2009)", "kirby2009", kKirbyAndSwain, 2009,
     "A reassessment of spectral Te estimation in continental interiors: the case of North America",
     "J. Geophys. Res.", "114", "B08401", "10.1029/2009JB006356"},
    {"2008, 2011", "kirby2011", kKirbyAndSwain, 2011,
     "Improving the spatial resolution of effective elastic thickness estimation with the fan "
     "wavelet transform",
     "Comput. Geosci.", "37", "1345–1354", "10.1016/j.cageo.2010.10.008"},
    {"Lowry & Smith 1994", "lowry1994", "Lowry, A. R. and Smith, R. B.", 1994,
     "Flexural rigidity of the Basin and Range–Colorado Plateau–Rocky Mountain transition from "
     "coherence analysis of gravity and topography",
     "J. Geophys. Res.", "99", "20123–20140"},
    {"Watts 1978", "watts1978", "Watts, A. B.", 1978,
     "An analysis of isostasy in the world's oceans: 1. Hawaiian-Emperor seamount chain",
     "J. Geophys. Res.", "83", "5989–6004"},
    {"Wessel & Smith 1996", "wessel1996", "Wessel, P. and Smith, W. H. F.", 1996,
     "A global, self-consistent, hierarchical, high-resolution shoreline database",
     "J. Geophys. Res.", "101", "8741–8743", "10.1029/96JB00104"},
    {"Phillips (1998)", "wieczorek1998", "Wieczorek, M. A. and Phillips, R. J.", 1998,
     "Potential anomalies on a sphere: applications to the thickness of the lunar crust",
     "J. Geophys. Res.", "103", "1715–1724", "10.1029/97JE03136"}};

std::string bibtex_field(const char* name, const std::string& value) {
  return value.empty() ? ""
                       : fmt::format("  {} = {{{}}},\n", name,
                                     replaced(replaced(value, "ö", R"({\"o})"), "–", "--"));
}

}  // namespace

std::string Reference::text() const {
  std::string names = authors;
  if (const std::size_t last = names.rfind(" and "); last != std::string::npos)
    names.replace(last, 5, " & ");
  return fmt::format("{} ({}). {}. {}{}.", replaced(names, " and ", ", "), year, title, source,
                     *volume == 0 ? "" : fmt::format(" {}, {}", volume, pages));
}

std::vector<Reference> references_in(const std::string& text) {
  std::vector<Reference> cited;
  std::copy_if(std::begin(kReferences), std::end(kReferences), std::back_inserter(cited),
               [&](const Reference& own) { return contains(text, own.cited_as); });
  return cited;
}

std::string as_bibtex(const std::vector<Reference>& references) {
  std::string text;
  for (const Reference& own : references) {
    const bool is_article = *own.volume != 0;
    // The inner braces keep a title's capitals.
    text += fmt::format("@{}{{{},\n", is_article ? "article" : "misc", own.key) +
            bibtex_field("author", own.authors) +
            bibtex_field("title", fmt::format("{{{}}}", own.title)) +
            bibtex_field(is_article ? "journal" : "howpublished", own.source) +
            bibtex_field("year", std::to_string(own.year)) + bibtex_field("volume", own.volume) +
            bibtex_field("pages", own.pages) + bibtex_field("doi", own.doi) + "}\n\n";
  }
  return text + "@misc{temap,\n" + bibtex_field("author", "{The Temap project}") +
         bibtex_field("title",
                      "{Temap: the effective elastic thickness of the lithosphere from "
                      "gravity and topography}") +
         bibtex_field("note", fmt::format("Version {}", version())) + "}\n";
}

}  // namespace temap
