#pragma once

// The layers of a printed map, styled for print.

#include <QString>
#include <memory>

class QgsMapLayer;
class QgsVectorLayer;

namespace temap::qgis {

/// With the style that its file carries.
std::unique_ptr<QgsMapLayer> open_raster_layer(const QString& path, const QString& name);

/// From the country outlines that QGIS ships, with the borders dissolved. Null if they are missing.
std::unique_ptr<QgsMapLayer> coastline_layer();

/// Restyles polygons as outlines, labelled by a field unless that is empty.
void style_as_outlines(QgsVectorLayer& layer, const QString& label_field);

}  // namespace temap::qgis
