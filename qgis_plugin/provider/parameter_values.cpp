#include "provider/parameter_values.hpp"

#include <qgsprocessingcontext.h>
#include <qgsprocessingutils.h>
#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <algorithm>
#include <cmath>

#include "libte/core/require.hpp"
#include "projections/region.hpp"
#include "projections/text.hpp"

namespace temap::qgis {
namespace {

std::string wkt_of(const QgsCoordinateReferenceSystem& crs) {
  return crs.toWkt(QgsCoordinateReferenceSystem::WKT_PREFERRED).toStdString();
}

std::string no_data_of(const QgsRasterLayer& layer, const std::string& band_text) {
  const QgsRasterDataProvider& provider = *layer.dataProvider();
  int band = static_cast<int>(parse_number(band_text).value_or(1));
  for (int n = 1; n <= layer.bandCount() && !band_text.empty(); ++n) {
    if (layer.bandName(n).endsWith(": " + qt(band_text))) band = n;
  }
  if (band < 1 || band > layer.bandCount()) return "";
  std::vector<std::string> pieces;
  if (provider.sourceHasNoDataValue(band) && !provider.useSourceNoDataValue(band))
    pieces.emplace_back("none");
  for (const QgsRasterRange& range : provider.userNoDataValues(band)) {
    pieces.push_back(fmt::format("{}:{}", std::isnan(range.min()) ? -1e300 : range.min(),
                                 std::isnan(range.max()) ? 1e300 : range.max()));
  }
  return join(pieces, ",");
}

std::string file_of(const QgsRasterLayer& layer) {
  te::require(layer.providerType() == "gdal",
              "the layer '{}' is not a file: export it to a GeoTIFF first",
              layer.name().toStdString());
  return layer.source().toStdString();
}

class Reader {
 public:
  Reader(const QgsProcessingAlgorithm& algorithm, const QVariantMap& given,
         QgsProcessingContext& context, QgsProcessingFeedback* feedback)
      : algorithm_(algorithm), given_(given), context_(context), feedback_(feedback) {}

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
        text = region(definition);
        break;
      case Type::raster:
        read_raster(parameter.name, values);
        break;
      case Type::vector:
        read_vector(parameter.name, values);
        break;
      case Type::value_or_raster:
        text = with_layers_as_files(string(parameter.name));
        break;
      case Type::raster_output:
      case Type::vector_output:
        text = QgsProcessingParameters::parameterAsOutputLayer(definition, given_, context_)
                   .toStdString();
        break;
      case Type::file_output:
        text = QgsProcessingParameters::parameterAsFileOutput(definition, given_, context_)
                   .toStdString();
        break;
      default:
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

  void read_raster(const std::string& name, Values& values) const {
    const QString reference = qt(string(name));
    const bool plain_file = QFileInfo::exists(reference) && loaded_raster(reference) == nullptr;
    const QgsRasterLayer* layer =
        plain_file ? nullptr
                   : QgsProcessingParameters::parameterAsRasterLayer(
                         algorithm_.parameterDefinition(key_of(name)), given_, context_);
    values[name] = layer != nullptr ? file_of(*layer) : reference.toStdString();
    if (layer == nullptr || !layer->isValid()) return;
    if (layer->crs().isValid() && layer->crs() != layer->dataProvider()->crs())
      set_companion(name + "-crs", wkt_of(layer->crs()), values);
    set_companion(name + "-nodata", no_data_of(*layer, string(name + "-band")), values);
  }

  void read_vector(const std::string& name, Values& values) const {
    const QgsProcessingParameterDefinition* definition =
        algorithm_.parameterDefinition(key_of(name));
    QString layer_name;
    // Selections, filters and layers that are not files are copied to a temporary file.
    values[name] = QgsProcessingParameters::parameterAsCompatibleSourceLayerPathAndLayerName(
                       definition, given_, context_, {"gpkg", "shp", "sqlite", "geojson", "csv"},
                       "gpkg", feedback_, &layer_name)
                       .toStdString();
    set_companion(name + "-layer", layer_name.toStdString(), values);
    const std::unique_ptr<QgsProcessingFeatureSource> source(
        QgsProcessingParameters::parameterAsSource(definition, given_, context_));
    if (source && source->sourceCrs().isValid())
      set_companion(name + "-crs", wkt_of(source->sourceCrs()), values);
  }

  std::string with_layers_as_files(const std::string& text) const {
    if (const QgsRasterLayer* layer = parse_number(text) ? nullptr : loaded_raster(qt(text))) {
      // The default words of these parameters must not be taken for a layer of the same name.
      if (text != "auto" && text != "moho") return file_of(*layer);
    }
    if (!contains(text, ",") || QFileInfo::exists(qt(text))) return text;
    std::vector<std::string> pieces = split(text, ",");
    for (std::string& piece : pieces) piece = with_layers_as_files(piece);
    return join(pieces, ",");
  }

  std::string region(const QgsProcessingParameterDefinition* definition) const {
    std::string text = given_.value(definition->name()).toString().toStdString();
    if (parse_numbers(text, "/").size() == 4) return text;
    const QgsRectangle extent =
        QgsProcessingParameters::parameterAsExtent(definition, given_, context_);
    Region box{extent.xMinimum(), extent.xMaximum(), extent.yMinimum(), extent.yMaximum()};
    // QGIS would sort the ends of an extent that crosses 180°, and so take the rest of the world.
    if (const std::vector<double> typed = parse_numbers(text.substr(0, text.find('[')), ",");
        typed.size() == 4)
      box = {typed[0], typed[1], typed[2], typed[3]};

    const QgsCoordinateReferenceSystem system =
        QgsProcessingParameters::parameterAsExtentCrs(definition, given_, context_);
    const Crs crs = system.isValid() ? Crs::parse(wkt_of(system)) : Crs();
    if (crs.kind() == Crs::Kind::projected) {
      box = Region::around({crs, {box.west, box.width(), 0, box.south, 0, box.height()}, 1, 1},
                           crs.lonlat());
    } else if (crs.is_in_degrees()) {  // A canvas can show more than the globe.
      box = {box.west, std::min(box.east, box.west + 360), std::max(box.south, -90.0),
             std::min(box.north, 90.0)};
    }
    return fmt::format("{}/{}/{}/{}", box.west, box.east, box.south, box.north);
  }

  const QgsProcessingAlgorithm& algorithm_;
  const QVariantMap& given_;
  QgsProcessingContext& context_;
  QgsProcessingFeedback* feedback_;
};

}  // namespace

Values read_values(const QgsProcessingAlgorithm& algorithm, const Parameters& parameters,
                   const QVariantMap& given, QgsProcessingContext& context,
                   QgsProcessingFeedback* feedback) {
  const Reader reader(algorithm, given, context, feedback);
  Values values;
  for (const Parameter& parameter : parameters) reader.read(parameter, values);
  return values;
}

}  // namespace temap::qgis
