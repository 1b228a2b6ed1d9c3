#include "provider/loaded_layers.hpp"

#include <qgslayertree.h>
#include <qgsmaplayer.h>
#include <qgsprocessingutils.h>
#include <qgsproject.h>

#include <QFileInfo>

#include "compatibility.hpp"
#include "processing/cartography/te_layers.hpp"
#include "processing/inspection/recorded.hpp"
#include "processing/results/flag_layer.hpp"
#include "provider/band_styles.hpp"
#include "provider/layer_sources.hpp"
#include "provider/main_thread.hpp"
#include "provider/te_group.hpp"

namespace temap::qgis {
namespace {

class Presenter : public QgsProcessingLayerPostProcessorInterface {
 public:
  void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& context,
                        QgsProcessingFeedback* feedback) override {
    // Processing loads its layers without the style that their files carry.
    bool found = false;
    layer->loadDefaultStyle(found);
    layer->triggerRepaint();
    QgsProject* project = context.project();
    QgsLayerTreeLayer* node =
        project != nullptr ? project->layerTreeRoot()->findLayer(layer) : nullptr;
    if (node == nullptr) return;
    try {
      if (auto* raster = qobject_cast<QgsRasterLayer*>(layer);
          raster != nullptr && is_te_map(layer->source().toStdString())) {
        add_te_group(*raster, *project, result_group(*project));
      } else {
        result_group(*project).insertChildNode(0, node->clone());
      }
      qobject_cast<QgsLayerTreeGroup*>(node->parent())->removeChildNode(node);
    } catch (const std::exception& error) {
      if (feedback != nullptr) feedback->reportError(error.what());
    }
  }
};

/// Reloads the layers that show a file, or these layers of a database. Returns the sources that
/// need not be loaded again, in the form that Processing would be given them.
QStringList reload(QgsProject& project, const QString& path, const QStringList& names) {
  QStringList shown;
  const bool is_te = is_te_map(path.toStdString());
  for (QgsMapLayer* layer : layers_from(project, path.toStdString())) {
    if (auto* raster = qobject_cast<QgsRasterLayer*>(layer)) {
      reload_raster(*raster);
      QgsLayerTreeGroup* group = is_te ? te_group_of(*layer, project) : nullptr;
      if (group != nullptr) describe_te_group(*group, path.toStdString(), project);
      if (!is_te || group != nullptr) shown << path;
      continue;
    }
    const QString name = layer->source().section("|layername=", 1).section('|', 0, 0);
    if (!name.isEmpty() && !names.contains(name)) continue;
    layer->setDataSource(layer->source(), layer->name(), layer->providerType(),
                         QgsDataProvider::ProviderOptions(), true);
    layer->setCrs(layer->dataProvider()->crs());
    bool found = false;
    layer->loadDefaultStyle(found);
    layer->triggerRepaint();
    shown << (name.isEmpty() ? path : path + "|layername=" + name);
  }
  return shown;
}

}  // namespace

QgsLayerTreeGroup& result_group(QgsProject& project) {
  const QString name = QStringLiteral("Temap");
  QgsLayerTreeGroup* group = project.layerTreeRoot()->findGroup(name);
  return group != nullptr ? *group : *project.layerTreeRoot()->insertGroup(0, name);
}

void present_output(QgsProcessingContext& context, const QString& path, const QString& title,
                    const QStringList& layers) {
  const std::string file = path.toStdString();
  const bool will_load = context.willLoadLayerOnCompletion(path), temporary = is_temporary(file);
  if (will_load && is_te_map(file) && !QFileInfo::exists(qt(flag_layer_path(file))))
    write_flag_layer(file);
  QStringList shown;
  if (QgsProject* project = context.project()) {
    on_main_thread([&] {
      for (const TeLayer& own :
           is_te_map(file) ? te_layers(file, {}).layers : std::vector<TeLayer>()) {
        if (!own.table.empty()) reload(*project, qt(own.file), {qt(own.table)});
      }
      shown = reload(*project, path, layers);
    });
  }
  if (!will_load) return;
  const auto present = [&](QgsProcessingContext::LayerDetails& details, const QString& name) {
    details.name =
        temporary ? name : QStringLiteral("%1 (%2)").arg(name, QFileInfo(path).completeBaseName());
    details.forceName = true;
    details.setPostProcessor(new Presenter);
  };
  if (layers.isEmpty() && shown.isEmpty())
    return present(context.layerToLoadOnCompletionDetails(path), title);

  auto pending = context.layersToLoadOnCompletion();
  const QgsProcessingContext::LayerDetails original = pending.take(path);
  context.setLayersToLoadOnCompletion(pending);
  for (const QString& layer : layers) {
    const QString source = path + "|layername=" + layer;
    if (shown.contains(source)) continue;
    context.addLayerToLoadOnCompletion(source, {title, original.project, original.outputName,
                                                QgsProcessingUtils::LayerHint::Vector});
    QString name = layer == layers.first() ? title : QString(layer).replace('_', ' ');
    present(context.layerToLoadOnCompletionDetails(source),
            name.replace(0, 1, name.left(1).toUpper()));
  }
}

}  // namespace temap::qgis
