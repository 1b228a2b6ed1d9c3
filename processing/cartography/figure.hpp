// What a figure shows, apart from how it is drawn: Cairo draws files, and Qwt the QGIS dock.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "libte/core/constants.hpp"
#include "libte/grid/grid.hpp"
#include "processing/cartography/drawing.hpp"
#include "processing/cartography/styles.hpp"

namespace temap {

/// Colours that stay apart for colour-blind readers (Okabe & Ito 2008).
inline constexpr std::array<std::uint32_t, 6> kInks{0x0072b2, 0xd55e00, 0x009e73,
                                                    0xcc79a7, 0xe69f00, 0x56b4e9};
inline constexpr std::uint32_t kGreyInk = 0x707070;

/// Values along an axis, each with its words.
using Marks = std::vector<std::pair<double, std::string>>;

struct Axis {
  std::string label;
  bool logarithmic = false;
  /// Taken from the data where NaN.
  double from = te::kNaN;
  double to = te::kNaN;
  /// If given, these stand in place of numbers.
  std::optional<Marks> marks;
};

struct Series {
  enum class Style { line, dashes, points, specks, area };

  /// For the legend, if not empty.
  std::string label;
  Style style = Style::line;
  std::uint32_t colour = kInks[0];
  /// A NaN breaks a line. An area is the polygon that these outline.
  std::vector<double> x;
  std::vector<double> y;
  /// Half the length of each point's error bar; or empty.
  std::vector<double> errors;
};

/// Cells that fill a panel evenly, from its lower left.
struct Image {
  te::Grid values;
  Ramp ramp;
};

struct Panel {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::optional<Image> image;
  /// A rose has square units, and no frame or ticks.
  bool is_rose = false;
  /// Text at points of the panel.
  std::vector<std::tuple<double, double, std::string>> notes;

  /// The axes with their ranges filled in.
  std::pair<Axis, Axis> axes() const;
};

struct Figure {
  std::string title;
  int columns = 2;
  /// Of each panel, in points.
  double panel_width = 255;
  double panel_height = 185;
  std::vector<Panel> panels;
};

/// Round values along an axis whose range is known.
std::vector<double> ticks(const Axis& axis);

Drawing drawing_of(Figure figure);

}  // namespace temap
