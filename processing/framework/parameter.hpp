#pragma once

#include <string>
#include <vector>

#include "libte/core/constants.hpp"

namespace temap {

enum class Type {
  number,
  integer,
  flag,
  choice,
  text,
  region,
  /// A region, polygons, or the names of provinces.
  area,
  /// An attribute of the vector input that `parent` names.
  field,
  /// Text that holds numbers, words or the names of rasters.
  value_or_raster,
  raster,
  vector,
  /// A raster or a vector layer.
  layer,
  file,
  folder,
  raster_output,
  vector_output,
  file_output,
  folder_output,
};

/// What a raster input holds, which gives it its units and its sign.
enum class Measure {
  none,
  /// Positive upwards.
  height,
  /// Positive downwards.
  depth,
  thickness,
  /// An acceleration, or a geoid's height.
  gravity,
  density,
  /// From 0 to 1. Its reverse is the rest.
  share,
  any,
};

enum class Use { required, basic, advanced, hidden };

/// A file in an output folder that a front end offers as an output of its own.
struct FolderFile {
  /// Its key in a run's summary. QGIS has it in capitals.
  std::string name;
  std::string label;
  /// Within the folder. A database's layer follows, as QGIS writes it.
  std::string file;
  /// raster_output, vector_output, or file_output for a web page.
  Type type;
};

/// One parameter of an algorithm. The flags, the dialog, validation and the reference page all come
/// from this. Options declare it: see options.hpp.
struct Parameter {
  /// The flag without its dashes. QGIS has it in capitals, with underscores.
  std::string name;
  Type type = Type::text;
  Measure measure = Measure::none;
  std::string label;
  std::string unit;
  /// The default, as it would be typed. Empty if there is none.
  std::string fallback;
  double minimum = -te::kInfinity;
  double maximum = te::kInfinity;
  /// The words of a choice, or the extensions of an output.
  std::vector<std::string> choices;
  Use use = Use::advanced;
  std::string help;
  /// The input that this is a field or a companion of.
  std::string parent;
  /// What Temap did before it had this parameter, if that is not the default. A result that does
  /// not record the parameter was made so.
  std::string formerly;
  /// Whether its text may hold several values, with commas between.
  bool is_list = false;
  /// What a dialog calls each choice; or empty, if the words will do.
  std::vector<std::string> choice_labels;
  /// Of an output folder, the main one first.
  std::vector<FolderFile> files;

  bool is_output() const { return type >= Type::raster_output; }
  bool is_input_file() const { return type >= Type::raster && type <= Type::folder; }
  bool names_files() const {
    return is_input_file() || type == Type::value_or_raster || type == Type::area;
  }
  /// Such as "0.1 to 500 km" or "auto, lambert"; empty if anything goes.
  std::string allowed() const;
  /// Throws InputError, naming the flag, unless the text is a value of this parameter.
  void check(const std::string& text) const;
};

using Parameters = std::vector<Parameter>;

}  // namespace temap
