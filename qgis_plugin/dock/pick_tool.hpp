#pragma once

#include <qgsmaptool.h>
#include <qgsrubberband.h>
#include <qobjectuniqueptr.h>

#include <functional>
#include <optional>
#include <vector>

namespace temap::qgis {

/// A click picks a point, and a drag picks a line. It shows the pick and a footprint on the canvas.
class PickTool : public QgsMapTool {
 public:
  /// Takes one point or two, in the canvas's CRS.
  using Receiver = std::function<void(const std::vector<QgsPointXY>&)>;

  PickTool(QgsMapCanvas* canvas, Receiver receive);

  void canvasPressEvent(QgsMapMouseEvent* event) override;
  void canvasMoveEvent(QgsMapMouseEvent* event) override;
  void canvasReleaseEvent(QgsMapMouseEvent* event) override;
  void deactivate() override;

  void show_outline(const std::vector<QgsPointXY>& points);

 private:
  Receiver receive_;
  std::optional<QPoint> pressed_;
  QObjectUniquePtr<QgsRubberBand> band_;
};

}  // namespace temap::qgis
