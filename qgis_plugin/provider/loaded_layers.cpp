#include "provider/loaded_layers.hpp"

#include <qgslayertree.h>
#include <qgsmaplayer.h>
#include <qgsprocessingutils.h>
#include <qgsproject.h>

#include <QFileInfo>

namespace temap::qgis {
namespace {

class Presenter : public QgsProcessingLayerPostProcessorInterface {
 public:
  void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& context,
                        QgsProcessingFeedback* /*feedback*/) override {
    // Processing loads its layers without the style that their files carry.
    bool found = false;
    layer->loadDefaultStyle(found);
    layer->triggerRepaint();
    QgsLayerTreeLayer* node = context.project() != nullptr
                                  ? context.project()->layerTreeRoot()->findLayer(layer)
                                  : nullptr;
    if (node == nullptr) return;
    result_group(*context.project()).insertChildNode(0, node->clone());
    qobject_cast<QgsLayerTreeGroup*>(node->parent())->removeChildNode(node);
  }
};

}  // namespace

QgsLayerTreeGroup& result_group(QgsProject& project) {
  const QString name = QStringLiteral("Temap");
  QgsLayerTreeGroup* group = project.layerTreeRoot()->findGroup(name);
  return group != nullptr ? *group : *project.layerTreeRoot()->insertGroup(0, name);
}

void present_output(QgsProcessingContext& context, const QString& path, const QString& title,
                    const QStringList& layers) {
  if (!context.willLoadLayerOnCompletion(path)) return;
  const bool temporary = path.startsWith(QgsProcessingUtils::tempFolder());
  const auto present = [&](QgsProcessingContext::LayerDetails& details, const QString& name) {
    details.name =
        temporary ? name : QStringLiteral("%1 (%2)").arg(name, QFileInfo(path).completeBaseName());
    details.forceName = true;
    details.setPostProcessor(new Presenter);
  };
  if (layers.isEmpty()) return present(context.layerToLoadOnCompletionDetails(path), title);

  auto pending = context.layersToLoadOnCompletion();
  const QgsProcessingContext::LayerDetails original = pending.take(path);
  context.setLayersToLoadOnCompletion(pending);
  for (const QString& layer : layers) {
    const QString source = path + "|layername=" + layer;
    context.addLayerToLoadOnCompletion(source, {title, original.project, original.outputName,
                                                QgsProcessingUtils::LayerHint::Vector});
    QString name = layer == layers.first() ? title : QString(layer).replace('_', ' ');
    present(context.layerToLoadOnCompletionDetails(source),
            name.replace(0, 1, name.left(1).toUpper()));
  }
}

}  // namespace temap::qgis
