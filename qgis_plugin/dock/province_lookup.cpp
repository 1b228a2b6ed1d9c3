#include "dock/province_lookup.hpp"

#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QRegularExpression>
#include <algorithm>
#include <cmath>

namespace temap::qgis {
namespace {

QgsVectorLayer* province_layer(const QgsMapCanvas& canvas) {
  for (QgsMapLayer* layer : canvas.layers()) {
    auto* vector = qobject_cast<QgsVectorLayer*>(layer);
    if (vector != nullptr && QgsWkbTypes::wkbDimensions(vector->wkbType()) == 2 &&
        layer->customProperty("temap/role", "provinces") == "provinces" &&
        !layer->source().endsWith("=coast"))
      return vector;
  }
  return nullptr;
}

}  // namespace

void name_provinces(const QgsMapCanvas& canvas, const Crs& lonlat, std::vector<Place>& places) {
  QgsVectorLayer* layer = province_layer(canvas);
  if (layer == nullptr) return;
  Path points(places.size());
  std::transform(places.begin(), places.end(), points.begin(),
                 [](const Place& place) { return place.at; });
  const bool has_crs = lonlat.is_on_a_globe() && layer->crs().isValid();
  const Crs own = has_crs ? Crs::parse(layer->crs().toWkt(kPreferredWkt).toStdString()) : lonlat;
  Transformation(lonlat, own).apply(points);
  QPolygonF placed;
  for (Point& point : points) {
    if (own.is_in_degrees())
      point.x -= 360 * std::round((point.x - layer->extent().center().x()) / 360);
    if (!std::isnan(point.x)) placed << QPointF(point.x, point.y);
  }
  const QgsRectangle box(placed.boundingRect());
  const QStringList fields = layer->fields().names();
  const int field = static_cast<int>(
      fields.indexOf(QRegularExpression(".*name.*", QRegularExpression::CaseInsensitiveOption)));
  QgsFeature feature;
  for (QgsFeatureIterator features = layer->getFeatures(box); features.nextFeature(feature);) {
    const QgsGeometry shape = feature.geometry();
    const QgsRectangle bounds = shape.boundingBox();
    for (std::size_t n = 0; n < places.size(); ++n) {
      const QgsPointXY at(points[n].x, points[n].y);
      if (places[n].province.empty() && bounds.contains(at) && shape.contains(&at))
        places[n].province =
            (field >= 0 ? feature.attribute(field).toString() : QString::number(feature.id()))
                .toStdString();
    }
  }
}

}  // namespace temap::qgis
