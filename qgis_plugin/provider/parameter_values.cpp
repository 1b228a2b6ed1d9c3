#include "provider/parameter_values.hpp"

#include <qgsreferencedgeometry.h>

#include <QFileInfo>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/catalogue/catalogue.hpp"
#include "projections/text.hpp"
#include "provider/layer_sources.hpp"

namespace temap::qgis {
namespace {

QgsMapLayer* layer_in(const QVariant& value) {
  return qobject_cast<QgsMapLayer*>(qvariant_cast<QObject*>(value));
}

const QgsRasterLayer& as_raster(const QgsMapLayer& layer, const std::string& name) {
  const auto* raster = qobject_cast<const QgsRasterLayer*>(&layer);
  te::require(raster != nullptr, "--{} is the layer '{}', which is not a raster", name,
              layer.name().toStdString());
  return *raster;
}

/// Whether it takes a selection, a limit or a filter of its layer.
bool is_a_part(const QgsProcessingFeatureSourceDefinition& source) {
  return source != QgsProcessingFeatureSourceDefinition(source.source, false, -1, source.flags,
                                                        source.geometryCheck);
}

class Reader {
 public:
  Reader(const QgsProcessingAlgorithm& algorithm, const QVariantMap& given,
         QgsProcessingContext& context)
      : algorithm_(algorithm), given_(given), context_(context) {}

  void read(const Parameter& parameter, Values& values) const {
    const QgsProcessingParameterDefinition* definition =
        algorithm_.parameterDefinition(key_of(parameter.name));
    const QVariant value = given_.value(definition->name());
    if (!value.isValid() || value.isNull() ||
        (value.userType() == QMetaType::QString && value.toString().isEmpty()))
      return;
    std::string& text = values[parameter.name];
    if (!text.empty()) return;  // A layer has given it already.
    switch (parameter.type) {
      case Type::flag:
        text = QgsProcessingParameters::parameterAsBoolean(definition, given_, context_) ? "true"
                                                                                         : "false";
        break;
      case Type::region:
        read_region(parameter.name, values);
        break;
      case Type::area:
        read_area(parameter.name, value, values);
        break;
      case Type::raster:
      case Type::file:
        read_raster(parameter, value, values);
        break;
      case Type::vector:
        read_vector(parameter.name, value, values);
        break;
      case Type::layer:
        if (qobject_cast<QgsVectorLayer*>(layer_in(value) != nullptr
                                              ? layer_in(value)
                                              : QgsProcessingUtils::mapLayerFromString(
                                                    qt(string(parameter.name)), context_, false)) !=
            nullptr) {
          read_vector(parameter.name, value, values);
        } else {
          read_raster(parameter, value, values);
        }
        break;
      case Type::value_or_raster:
        read_values_or_rasters(parameter, value, values);
        break;
      case Type::raster_output:
      case Type::vector_output:
        text = QgsProcessingParameters::parameterAsOutputLayer(definition, given_, context_)
                   .toStdString();
        break;
      case Type::file_output:
      case Type::folder_output:
        text = QgsProcessingParameters::parameterAsFileOutput(definition, given_, context_)
                   .toStdString();
        break;
      default:
        te::require(layer_in(value) == nullptr, "--{} is a layer, but cannot be one here",
                    parameter.name);
        text = string(parameter.name);
    }
  }

 private:
  std::string string(const std::string& name) const {
    return QgsProcessingParameters::parameterAsString(algorithm_.parameterDefinition(key_of(name)),
                                                      given_, context_)
        .toStdString();
  }

  QgsRasterLayer* loaded_raster(const QString& reference) const {
    return qobject_cast<QgsRasterLayer*>(QgsProcessingUtils::mapLayerFromString(
        reference, context_, false, QgsProcessingUtils::LayerHint::Raster));
  }

  /// What the user typed for a companion outranks what the layer says.
  void set_companion(const std::string& name, const std::string& text, Values& values) const {
    if (string(name).empty() && !text.empty()) values[name] = text;
  }

  /// One set of companions serves every raster of a parameter.
  void read_settings(const std::string& name,
                     const std::vector<std::pair<const QgsRasterLayer*, std::string>>& rasters,
                     Values& values) const {
    std::set<std::pair<std::string, std::string>> settings;
    for (const auto& [layer, band] : rasters) {
      const bool is_open = layer != nullptr && layer->isValid();
      settings.emplace(
          is_open ? crs_of(*layer) : "",
          is_open ? no_data_of(*layer, band.empty() ? string(name + "-band") : band) : "");
    }
    te::require(
        settings.size() <= 1,
        "the layers of --{} differ in the CRS or the no-data values that are set on them: set "
        "the same on each, or export them first",
        name);
    for (const auto& [crs, no_data] : settings) {
      set_companion(name + "-crs", crs, values);
      set_companion(name + "-nodata", no_data, values);
    }
  }

  void read_raster(const Parameter& parameter, const QVariant& value, Values& values) const {
    const std::string& name = parameter.name;
    const QString reference = qt(string(name));
    const QgsRasterLayer* layer =
        layer_in(value) != nullptr ? &as_raster(*layer_in(value), name) : loaded_raster(reference);
    if (layer == nullptr && parameter.type == Type::raster && !QFileInfo::exists(reference) &&
        find_data_set(reference.toStdString()) == nullptr)
      layer = QgsProcessingParameters::parameterAsRasterLayer(
          algorithm_.parameterDefinition(key_of(name)), given_, context_);
    values[name] = layer != nullptr ? file_of(*layer) : reference.toStdString();
    read_settings(name, {{layer, ""}}, values);
  }

  /// A number, a word, a layer or a file; or several, as a list or with commas between.
  void read_values_or_rasters(const Parameter& parameter, const QVariant& value,
                              Values& values) const {
    const bool is_list =
        value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
    QVariantList items = is_list ? value.toList() : QVariantList{value};
    if (!is_list && layer_in(value) == nullptr) {
      const std::string text = string(parameter.name);
      te::require(!text.empty() || value.canConvert<QgsProperty>(),
                  "--{} must be a number, a word, a raster layer or a file", parameter.name);
      const bool is_one = QFileInfo::exists(qt(text)) || loaded_raster(qt(text)) != nullptr;
      items.clear();
      for (const std::string& piece : is_one ? std::vector{text} : split(text, ","))
        items << qt(piece);
    }
    std::vector<std::string> pieces;
    std::vector<std::pair<const QgsRasterLayer*, std::string>> rasters;
    for (const QVariant& item : items) {
      const std::string text = item.toString().toStdString();
      // A parameter's own word must not be taken for a layer of that name.
      if (layer_in(item) == nullptr &&
          (text.empty() || parse_number(text) || text == parameter.fallback)) {
        pieces.push_back(text);
        continue;
      }
      const QgsRasterLayer* layer = layer_in(item) != nullptr
                                        ? &as_raster(*layer_in(item), parameter.name)
                                        : loaded_raster(qt(text));
      std::string band;
      if (const std::size_t hash = text.rfind('#'); layer == nullptr && hash != std::string::npos) {
        layer = loaded_raster(qt(text.substr(0, hash)));
        band = text.substr(hash + 1);
      }
      pieces.push_back(layer == nullptr ? text
                                        : file_of(*layer) + (band.empty() ? "" : "#" + band));
      rasters.emplace_back(layer, band);
    }
    values[parameter.name] = join(pieces, ",");
    read_settings(parameter.name, rasters, values);
  }

  bool names_a_vector_layer(const QString& text) const {
    return qobject_cast<QgsVectorLayer*>(QgsProcessingUtils::mapLayerFromString(
               text, context_, false, QgsProcessingUtils::LayerHint::Vector)) != nullptr;
  }

  void read_area(const std::string& name, const QVariant& value, Values& values) const {
    const QString text = qt(string(name)), selected = QStringLiteral("|selected"),
                  layer = text.left(text.size() - selected.size());
    if (text.endsWith(selected) && names_a_vector_layer(layer))
      return read_vector(
          name, QVariant::fromValue(QgsProcessingFeatureSourceDefinition(layer, true)), values);
    if (layer_in(value) != nullptr || value.canConvert<QgsProcessingFeatureSourceDefinition>() ||
        names_a_vector_layer(text))
      return read_vector(name, value, values);
    if (value.canConvert<QgsRectangle>() || value.canConvert<QgsReferencedRectangle>() ||
        (text.endsWith(']') &&
         parse_numbers(text.section('[', 0, 0).toStdString(), ",").size() == 4))
      return read_region(name, values);
    values[name] = text.toStdString();
  }

  void read_vector(const std::string& name, const QVariant& value, Values& values) const {
    if (const QString text = value.toString();
        !names_a_vector_layer(text) &&
        (named_data_set(text.toStdString()) != nullptr || text == kNoProvinces)) {
      values[name] = text.toStdString();
      return;
    }
    const QgsProcessingParameterDefinition* definition =
        algorithm_.parameterDefinition(key_of(name));
    const std::unique_ptr<QgsProcessingFeatureSource> source(
        QgsProcessingParameters::parameterAsSource(definition, value, context_));
    if (!source) {  // A table that only Temap reads.
      values[name] = string(name);
      return;
    }
    const bool is_defined = value.canConvert<QgsProcessingFeatureSourceDefinition>();
    const QgsVectorLayer* layer = QgsProcessingParameters::parameterAsVectorLayer(
        definition,
        is_defined ? QVariant(value.value<QgsProcessingFeatureSourceDefinition>().source) : value,
        context_);
    if (layer == nullptr || differs_from_file(*layer) ||
        (is_defined && is_a_part(value.value<QgsProcessingFeatureSourceDefinition>()))) {
      values[name] = exported(*source, context_);
    } else {
      const QStringList parts = layer->source().split(QStringLiteral("|layername="));
      values[name] = parts.first().toStdString();
      set_companion(name + "-layer", parts.value(1).toStdString(), values);
    }
    if (source->sourceCrs().isValid())
      set_companion(name + "-crs", wkt_of(source->sourceCrs()), values);
  }

  void read_region(const std::string& name, Values& values) const {
    const QgsProcessingParameterDefinition* definition =
        algorithm_.parameterDefinition(key_of(name));
    const std::string text = values[name] =
        given_.value(definition->name()).toString().toStdString();
    if (parse_numbers(text, "/").size() == 4) return;
    te::require(!contains(text.substr(0, text.find('[')), "/") || QFileInfo::exists(qt(text)),
                "--{} is '{}', but must be four numbers, as W/E/S/N", name, text);
    // QGIS would sort the ends of an extent that crosses 180°, and so take the rest of the world.
    std::vector<double> ends = parse_numbers(text.substr(0, text.find('[')), ",");
    if (ends.size() != 4) {
      const QgsRectangle box =
          QgsProcessingParameters::parameterAsExtent(definition, given_, context_);
      ends = {box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()};
    }
    values[name] = fmt::format("{}/{}/{}/{}", ends[0], ends[1], ends[2], ends[3]);
    const QgsCoordinateReferenceSystem system =
        QgsProcessingParameters::parameterAsExtentCrs(definition, given_, context_);
    if (system.isValid()) set_companion(name + "-crs", wkt_of(system), values);
  }

  const QgsProcessingAlgorithm& algorithm_;
  const QVariantMap& given_;
  QgsProcessingContext& context_;
};

}  // namespace

Values read_values(const QgsProcessingAlgorithm& algorithm, const Parameters& parameters,
                   const QVariantMap& given, QgsProcessingContext& context) {
  const Reader reader(algorithm, given, context);
  Values values;
  for (const Parameter& parameter : parameters) reader.read(parameter, values);
  return values;
}

}  // namespace temap::qgis
