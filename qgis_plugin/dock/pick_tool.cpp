#include "dock/pick_tool.hpp"

#include <qgsmapmouseevent.h>

#include <utility>
#include <vector>

namespace temap::qgis {

PickTool::PickTool(QgsMapCanvas* canvas, Receiver receive)
    : QgsMapTool(canvas), receive_(std::move(receive)) {
  setCursor(Qt::CrossCursor);
}

void PickTool::canvasPressEvent(QgsMapMouseEvent* event) {
  if (event->button() == Qt::LeftButton) pressed_ = event->pos();
}

void PickTool::canvasMoveEvent(QgsMapMouseEvent* event) {
  if (pressed_) show_outline({toMapCoordinates(*pressed_), event->mapPoint()});
}

void PickTool::canvasReleaseEvent(QgsMapMouseEvent* event) {
  if (!pressed_) return;
  std::vector points{event->mapPoint()};
  if ((event->pos() - *pressed_).manhattanLength() > 6)
    points.insert(points.begin(), toMapCoordinates(*pressed_));
  pressed_.reset();
  show_outline(points);
  receive_(points);
}

void PickTool::deactivate() {
  band_.reset();
  QgsMapTool::deactivate();
}

void PickTool::show_outline(const std::vector<QgsPointXY>& points) {
  band_.reset(new QgsRubberBand(canvas()));
  band_->setStrokeColor(QColor(213, 94, 0));
  band_->setSecondaryStrokeColor(Qt::white);
  band_->setWidth(2);
  for (const QgsPointXY& point : points) band_->addPoint(point);
}

}  // namespace temap::qgis
