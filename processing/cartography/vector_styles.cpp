#include "processing/cartography/vector_styles.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <string>

#include "processing/cartography/qml.hpp"
#include "processing/results/band_table.hpp"

namespace temap {
namespace {

struct Look {
  std::string colour;
  double width = 0.3;
  /// Qt's name for the brush, or "no".
  std::string fill = "solid";
  const char* line = "solid";
};

std::string symbol(const std::string& name, int dimension, const Look& look) {
  constexpr std::array kTypes{"marker", "line", "fill"},
      kClasses{"SimpleMarker", "SimpleLine", "SimpleFill"};
  using qml::option;
  const bool is_solid = look.fill == "solid";
  const std::string width = fmt::format("{}", look.width);
  const std::string options =
      dimension == 1 ? option("line_color", look.colour) + option("line_width", width) +
                           option("capstyle", "round")
                     : option("color", look.colour) + option("style", look.fill) +
                           option("size", "2.2") + option("outline_style", look.line) +
                           option("outline_color", is_solid ? "40,40,40,255" : look.colour) +
                           option("outline_width", is_solid ? "0.1" : width);
  return fmt::format(
      R"(<symbol name="{}" type="{}" alpha="1"><layer class="{}" enabled="1"><Option type="Map">{}</Option></layer></symbol>)"
      "\n",
      name, kTypes.at(dimension), kClasses.at(dimension), options);
}

std::string symbol(int number, int dimension, const Look& look) {
  return symbol(std::to_string(number), dimension, look);
}

constexpr int kColourClasses = 8;

struct ColourClass {
  double low, high;
  std::string label, colour;
};

ColourClass colour_class(const Ramp& ramp, int n, const std::string& unit) {
  const double low = std::lerp(ramp.from, ramp.to, 1.0 * n / kColourClasses),
               high = std::lerp(ramp.from, ramp.to, (n + 1.0) / kColourClasses);
  const bool is_last = n + 1 == kColourClasses;
  return {low, is_last ? 1e6 : high,
          is_last ? fmt::format("over {:g}{}", low, unit)
                  : fmt::format("{:g} to {:g}{}", low, high, unit),
          qml::rgba(colour_at(ramp.palette, (n + 0.5) / kColourClasses))};
}

std::string single_symbol(int dimension, const Look& look) {
  return fmt::format("<renderer-v2 type=\"singleSymbol\"><symbols>{}</symbols></renderer-v2>\n",
                     symbol(0, dimension, look));
}

/// The style of a renderer, with labels unless `label_field` is empty.
std::string labelled(const std::string& renderer, int dimension, const std::string& label_field) {
  if (label_field.empty()) return qml::document("Symbology", renderer);
  return qml::document(
      "Symbology|Labeling",
      renderer +
          fmt::format(
              R"(<labeling type="simple"><settings><text-style fieldName="{}" isExpression="0" fontSize="7" textColor="0,0,0,255" textOpacity="1">)"
              R"(<text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,255" bufferOpacity="0.8"/></text-style>)"
              R"(<placement placement="{}" placementFlags="9"/><rendering drawLabels="1" minFeatureSize="15"/></settings></labeling>)"
              "\n",
              xml_escaped(label_field), dimension == 1 ? 2 : 4));
}

/// A renderer that draws a feature by each rule that it meets.
class Rules {
 public:
  /// The next rule's symbol must have this name.
  int next() const { return count_; }
  void add(const std::string& filter, const std::string& label, const std::string& symbol) {
    rules_ += fmt::format(R"(<rule key="rule{0}" symbol="{0}" filter="{1}" label="{2}"/>)",
                          count_++, xml_escaped(filter), xml_escaped(label));
    symbols_ += symbol;
  }
  std::string style(const std::string& label_field = "") const {
    return labelled(
        fmt::format(
            R"(<renderer-v2 type="RuleRenderer"><rules key="rules">{}</rules><symbols>{}</symbols></renderer-v2>)"
            "\n",
            rules_, symbols_),
        2, label_field);
  }

 private:
  int count_ = 0;
  std::string rules_, symbols_;
};

/// A disc inside a polygon, which is small if the polygon is unresolved.
std::string disc(int number, const std::string& colour) {
  using qml::option;
  return fmt::format(
      R"(<symbol name="{0}" type="fill" alpha="1"><layer class="CentroidFill" enabled="1"><Option type="Map">{1}</Option>)"
      R"(<symbol name="@{0}@0" type="marker" alpha="1"><layer class="SimpleMarker" enabled="1"><Option type="Map">{2}</Option>)"
      R"(<data_defined_properties><Option type="Map"><Option name="properties" type="Map"><Option name="size" type="Map">)"
      R"(<Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>{3}</Option></Option>)"
      R"(</Option></data_defined_properties></layer></symbol></layer></symbol>)"
      "\n",
      number, option("point_on_surface", "1") + option("point_on_all_parts", "0"),
      option("color", colour) + option("size", "4") + option("outline_color", "255,255,255,255") +
          option("outline_width", "0.3"),
      option("expression", "if(unresolved, 2.2, 5)"));
}

}  // namespace

std::string graduated_style(int dimension, const std::string& field, const Ramp& ramp,
                            const std::string& unit) {
  std::string ranges, symbols;
  for (int n = 0; n < kColourClasses; ++n) {
    const ColourClass own = colour_class(ramp, n, unit);
    ranges += fmt::format(R"(<range symbol="{}" lower="{}" upper="{}" label="{}" render="true"/>)"
                          "\n",
                          n, own.low, own.high, own.label);
    symbols += symbol(n, dimension, {own.colour, 0.25 + 0.15 * n});
  }
  return qml::document("Symbology", fmt::format("<renderer-v2 type=\"graduatedSymbol\" attr=\"{}\" "
                                                "graduatedMethod=\"GraduatedColor\">\n<ranges>{}</"
                                                "ranges><symbols>{}</symbols></renderer-v2>\n",
                                                field, ranges, symbols));
}

std::string outline_style(int dimension, const std::string& label_field) {
  return labelled(single_symbol(dimension, {"0,0,0,255", 0.17, "no"}), dimension, label_field);
}

std::string area_style() { return labelled(single_symbol(1, {"215,25,28,255", 0.6}), 1, ""); }

std::string axes_style(int dimension, double level) {
  Rules rules;
  rules.add(fmt::format("p_value < {}", level), fmt::format("p < {}", level),
            symbol(0, dimension, {"215,25,28,255", 0.6, "no"}));
  rules.add("ELSE", "could be chance", symbol(1, dimension, {"60,60,60,150", 0.3, "no"}));
  return rules.style();
}

std::string province_style(const Ramp& ramp, const std::string& unit,
                           const std::string& label_field) {
  const std::string mapped = fmt::format("coverage >= {}", kLeastCoverage);
  Rules rules;
  rules.add(mapped + " AND NOT coalesce(unresolved, false)", "resolved",
            symbol(0, 2, {"0,0,0,255", 0.5, "no"}));
  rules.add(mapped + " AND unresolved", "unresolved: narrower than the wavelet (small disc)",
            symbol(1, 2, {"0,0,0,255", 0.2, "no", "dash"}));
  rules.add("NOT " + mapped, "under half has a Te (no disc)",
            symbol(2, 2, {"130,130,130,255", 0.15, "no", "dot"}));
  for (int n = 0; n < kColourClasses; ++n) {
    const ColourClass own = colour_class(ramp, n, unit);
    rules.add(fmt::format("{} AND te_median >= {} AND te_median < {}", mapped,
                          n == 0 ? -1e6 : own.low, own.high),
              own.label, disc(rules.next(), own.colour));
  }
  return rules.style(label_field);
}

std::string area_fit_style(const Ramp& ramp) {
  Rules rules;
  for (int n = 0; n < kColourClasses; ++n) {
    const ColourClass own = colour_class(ramp, n, " km");
    rules.add(fmt::format("te >= {} AND te < {}", own.low, own.high), own.label,
              symbol(rules.next(), 2, {own.colour}));
  }
  rules.add("flags > 0", "flagged: do not quote",
            symbol(rules.next(), 2, {"255,255,255,255", 0.2, "diagonal_x"}));
  rules.add("te IS NULL", "too small",
            symbol(rules.next(), 2, {"130,130,130,255", 0.15, "no", "dot"}));
  return rules.style();
}

std::string flag_style(const std::vector<int>& bits) {
  constexpr std::array kBrushes{"diagonal_x", "b_diagonal", "dense6", "f_diagonal", "horizontal",
                                "cross",      "vertical",   "dense4", "b_diagonal", "dense5",
                                "horizontal", "f_diagonal", "cross"};
  constexpr std::array kColours{0xd7191cU, 0xe8e8e8U, 0x000000U, 0xff7f00U, 0xf781bfU,
                                0xa65628U, 0x00b0ffU, 0xd7191cU, 0xe000e0U, 0xc0c0c0U,
                                0x000000U, 0xc9a27eU, 0x2b2b7aU};
  Rules rules;
  for (const int bit : bits) {
    const std::size_t look = std::countr_zero(static_cast<unsigned>(bit)) % kBrushes.size();
    rules.add(fmt::format("flag = {}", bit), te_flag(bit).words,
              symbol(rules.next(), 2, {qml::rgba(kColours.at(look)), 0.2, kBrushes.at(look)}));
  }
  return rules.style();
}

}  // namespace temap
