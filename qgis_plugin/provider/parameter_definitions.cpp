#include "provider/parameter_definitions.hpp"

#include <algorithm>
#include <limits>
#include <string>

#include "processing/catalogue/named_inputs.hpp"
#include "projections/files/file_reference.hpp"
#include "projections/text.hpp"

namespace temap::qgis {
namespace {

/// Also takes the files that Temap reads and QGIS does not, such as ICGEM's, and names of data.
template <class Layer>
class OrFile : public Layer {
 public:
  using Layer::Layer;
  QgsProcessingParameterDefinition* clone() const override { return new OrFile(*this); }
  bool checkValueIsAcceptable(const QVariant& input, QgsProcessingContext* context) const override {
    const QStringList names = this->metadata().value("temap_names").toStringList();
    return FileReference::parse(input.toString().toStdString()) ||
           names.contains(input.toString(), Qt::CaseInsensitive) ||
           Layer::checkValueIsAcceptable(input, context);
  }
};

/// Also takes W/E/S/N, as the command does.
class ExtentOrRegion : public QgsProcessingParameterExtent {
 public:
  using QgsProcessingParameterExtent::QgsProcessingParameterExtent;
  QgsProcessingParameterDefinition* clone() const override { return new ExtentOrRegion(*this); }
  bool checkValueIsAcceptable(const QVariant& input, QgsProcessingContext* context) const override {
    return parse_numbers(input.toString().toStdString(), "/").size() == 4 ||
           QgsProcessingParameterExtent::checkValueIsAcceptable(input, context);
  }
};

/// Text, as the command takes it; or a layer, some of its features, or an extent.
class AreaText : public QgsProcessingParameterString {
 public:
  using QgsProcessingParameterString::QgsProcessingParameterString;
  QgsProcessingParameterDefinition* clone() const override { return new AreaText(*this); }
  bool checkValueIsAcceptable(const QVariant& input, QgsProcessingContext* context) const override {
    return (input.isValid() && input.userType() != QMetaType::QString) ||
           QgsProcessingParameterString::checkValueIsAcceptable(input, context);
  }
};

QStringList words_of(const Parameter& parameter) {
  QStringList words;
  for (const std::string& word : parameter.choices) words << qt(word);
  return words;
}

std::unique_ptr<QgsProcessingParameterDefinition> define_number(const Parameter& parameter,
                                                                const QString& key,
                                                                const QString& label,
                                                                bool optional) {
  const bool whole = parameter.type == Type::integer;
  const double largest =
      whole ? std::numeric_limits<int>::max() : std::numeric_limits<double>::max();
  QVariant fallback;
  if (const auto value = parse_number(parameter.fallback))
    fallback = whole ? QVariant(static_cast<int>(*value)) : QVariant(*value);
  auto number = std::make_unique<QgsProcessingParameterNumber>(
      key, label, whole ? kInteger : kDouble, fallback, optional,
      std::max(parameter.minimum, -largest), std::min(parameter.maximum, largest));
  if (!whole) number->setMetadata({{"widget_wrapper", QVariantMap{{"decimals", 3}}}});
  return number;
}

std::unique_ptr<QgsProcessingParameterDefinition> define_type(const Parameter& parameter) {
  const QString key = key_of(parameter.name);
  const bool shows_unit = !parameter.unit.empty() && parameter.type != Type::region;
  const QString label =
      translated(parameter.label) + qt(shows_unit ? " (" + parameter.unit + ")" : "");
  const QVariant fallback = parameter.fallback.empty() ? QVariant() : qt(parameter.fallback);
  // The designer wants a value for whatever is not optional, even if it has a default. A model
  // would then be invalid as soon as its algorithm gained a parameter.
  const bool optional = parameter.use != Use::required;
  switch (parameter.type) {
    case Type::number:
    case Type::integer:
      return define_number(parameter, key, label, optional);
    case Type::flag:
      return std::make_unique<QgsProcessingParameterBoolean>(key, label, false, optional);
    case Type::choice:
      return std::make_unique<QgsProcessingParameterEnum>(key, label, words_of(parameter), false,
                                                          fallback, optional, true);
    case Type::region:
      return std::make_unique<ExtentOrRegion>(key, label, fallback, optional);
    case Type::area:
      return std::make_unique<AreaText>(key, label, fallback, false, optional);
    case Type::raster:
      return std::make_unique<OrFile<QgsProcessingParameterRasterLayer>>(key, label, fallback,
                                                                         optional);
    case Type::vector:
      return std::make_unique<OrFile<QgsProcessingParameterFeatureSource>>(
          key, label, QList<int>{static_cast<int>(kAnyVector)}, fallback, optional);
    case Type::layer:
      return std::make_unique<OrFile<QgsProcessingParameterMapLayer>>(key, label, fallback,
                                                                      optional);
    case Type::field:
      return std::make_unique<QgsProcessingParameterField>(
          key, label, fallback, key_of(parameter.parent), kAnyField, false, optional);
    case Type::file:
    case Type::folder:
      return std::make_unique<QgsProcessingParameterFile>(
          key, label, parameter.type == Type::file ? kFile : kFolder, QString(), fallback,
          optional);
    case Type::raster_output:
      return std::make_unique<QgsProcessingParameterRasterDestination>(
          key, label, fallback, optional, parameter.use != Use::advanced);
    case Type::vector_output:
      return std::make_unique<QgsProcessingParameterVectorDestination>(
          key, label, kAnyGeometry, fallback, optional, parameter.use != Use::advanced);
    case Type::file_output: {
      QStringList filters;
      for (const QString& extension : words_of(parameter))
        filters << QStringLiteral("%1 files (*.%2)").arg(extension.toUpper(), extension);
      return std::make_unique<QgsProcessingParameterFileDestination>(
          key, label, filters.join(";;"), fallback, optional, parameter.use != Use::advanced);
    }
    case Type::folder_output:
      return std::make_unique<QgsProcessingParameterFolderDestination>(key, label, fallback,
                                                                       optional);
    case Type::text:
    case Type::value_or_raster:
      break;
  }
  return std::make_unique<QgsProcessingParameterString>(key, label, fallback, false, optional);
}

/// Which of the fields in widgets.py it gets; or null, for QGIS's own.
const char* field_kind(const Parameter& parameter) {
  switch (parameter.type) {
    case Type::region:
      return "region";
    case Type::area:
      return "area";
    case Type::choice:
      return "choice";
    case Type::value_or_raster:
      return "value or raster";
    case Type::text:
      return parameter.unit.starts_with("km") || parameter.unit == "kg/m³" ? "value" : nullptr;
    default:
      return nullptr;
  }
}

}  // namespace

std::unique_ptr<QgsProcessingParameterDefinition> define(const Parameter& parameter,
                                                         const std::string& heading) {
  auto definition = define_type(parameter);
  definition->setHelp(translated(parameter.help).toHtmlEscaped());
  QVariantMap& metadata = definition->metadata();
  if (!heading.empty()) metadata["temap_heading"] = translated(heading);
  QStringList names;
  for (const std::string& name : data_names_for(parameter)) names << qt(name);
  if (!names.isEmpty()) metadata["temap_names"] = names;
  if (const char* kind = field_kind(parameter)) {
    QStringList labels;
    for (const std::string& label : parameter.choice_labels) labels << translated(label);
    metadata["widget_wrapper"] = QVariantMap{{"class", "temap.widgets.Chooser"}};
    metadata["temap_field"] =
        QVariantMap{{"kind", kind}, {"labels", labels}, {"is_list", parameter.is_list}};
  }
  if (parameter.use == Use::advanced && !parameter.is_output())
    definition->setFlags(definition->flags() | kAdvanced);
  if (parameter.use == Use::hidden) definition->setFlags(definition->flags() | kHidden);
  return definition;
}

std::unique_ptr<QgsProcessingOutputDefinition> define(const FolderFile& file) {
  const QString key = key_of(file.name), label = translated(file.label);
  if (file.type == Type::raster_output)
    return std::make_unique<QgsProcessingOutputRasterLayer>(key, label);
  if (file.type == Type::vector_output)
    return std::make_unique<QgsProcessingOutputVectorLayer>(key, label);
  return std::make_unique<QgsProcessingOutputHtml>(key, label);
}

}  // namespace temap::qgis
