#include "provider/te_group.hpp"

#include <qgslayertree.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <algorithm>
#include <string>
#include <vector>

#include "compatibility.hpp"
#include "processing/cartography/te_layers.hpp"
#include "provider/band_styles.hpp"
#include "provider/layer_sources.hpp"

namespace temap::qgis {
namespace {

/// It marks the group, and says what each layer shows. The dock reads it too.
constexpr const char* kRole = "temap/role";

}  // namespace

void add_te_group(QgsRasterLayer& thickness, QgsProject& project, QgsLayerTreeGroup& parent) {
  const std::string path = thickness.source().toStdString();
  auto group = std::make_unique<QgsLayerTreeGroup>();
  group->setCustomProperty(kRole, "te");
  for (const TeLayer& shown : te_layers(path, {}).layers) {
    QgsMapLayer* layer = &thickness;
    if (!shown.table.empty()) {
      layer = project.addMapLayer(new QgsVectorLayer(qt(shown.source())), false);
    } else if (shown.role != "te") {
      layer = project.addMapLayer(new QgsRasterLayer(qt(shown.source())), false);
    }
    if (layer == nullptr) continue;
    if (auto* raster = qobject_cast<QgsRasterLayer*>(layer)) show_band(*raster, shown.role);
    layer->setCustomProperty(kRole, qt(shown.role));
    QgsLayerTreeLayer* node = group->addLayer(layer);
    node->setItemVisibilityChecked(shown.is_visible);
    node->setExpanded(layer == &thickness);
  }
  describe_te_group(*group, path, project);
  parent.insertChildNode(0, group.release());
}

QgsLayerTreeGroup* te_group_of(const QgsMapLayer& layer, const QgsProject& project) {
  QgsLayerTreeLayer* node = project.layerTreeRoot()->findLayer(layer.id());
  return node != nullptr && node->parent()->customProperty(kRole).isValid()
             ? qobject_cast<QgsLayerTreeGroup*>(node->parent())
             : nullptr;
}

void describe_te_group(QgsLayerTreeGroup& group, const std::string& path,
                       const QgsProject& project) {
  std::vector<std::string> others;
  for (const QgsMapLayer* layer : project.mapLayers()) {
    if (layer->customProperty(kRole) == "te") others.push_back(layer->source().toStdString());
  }
  const TeLayers shown = te_layers(path, others);
  const QString run = qt(shown.title) + (is_temporary(path) ? "" : " (" + qt(shown.place) + ")");
  group.setName(run);
  for (const QgsLayerTreeLayer* node : group.findLayers()) {
    QgsMapLayer* layer = node->layer();
    if (layer == nullptr) continue;
    const auto own = std::find_if(
        shown.layers.begin(), shown.layers.end(),
        [&](const TeLayer& one) { return layer->customProperty(kRole) == qt(one.role); });
    if (own == shown.layers.end()) continue;
    layer->setName(translated(own->title) + ": " + run);
    QgsLayerMetadata metadata = layer->metadata();
    metadata.setTitle(layer->name());
    metadata.setAbstract(qt(shown.methods));
    layer->setMetadata(metadata);
    if (own->role == "flags") qobject_cast<QgsVectorLayer*>(layer)->setDisplayExpression("meaning");
  }
}

}  // namespace temap::qgis
