#include <qgisinterface.h>
#include <qgslayertree.h>
#include <qgsmapcanvas.h>
#include <qgsmaplayer.h>
#include <qgsproject.h>

#include <QAction>
#include <QDockWidget>
#include <QFileDialog>
#include <QLabel>
#include <QMainWindow>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>
#include <QVBoxLayout>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "compatibility.hpp"
#include "dock/figure_view.hpp"
#include "dock/inspection_worker.hpp"
#include "dock/pick_tool.hpp"
#include "dock/province_lookup.hpp"
#include "processing/inspection/presentation.hpp"
#include "processing/results/provenance.hpp"

namespace temap::qgis {
namespace {

/// The dock that shows the spectra under a click.
class Inspector : public QDockWidget {
 public:
  Inspector(QgisInterface& desktop, const QIcon& icon)
      : QDockWidget(translated("Te inspector"), desktop.mainWindow()),
        desktop_(desktop),
        tool_(new PickTool(desktop.mapCanvas(),
                           [this](const std::vector<QgsPointXY>& points) {
                             report_errors([&] { ask(points); });
                           })),
        action_(new QAction(icon, translated("Inspect Te"), this)),
        worker_(*this, [this](const InspectionWorker::Answer& answer) {
          report_errors([&] { present(answer); });
        }) {
    setObjectName(QStringLiteral("TemapInspector"));
    build_widgets();
    action_->setObjectName(QStringLiteral("TemapInspect"));
    action_->setCheckable(true);
    tool_->setAction(action_);
    connect(action_, &QAction::triggered, this, [this] {
      show();
      raise();
      desktop_.mapCanvas()->setMapTool(tool_);
      action_->setChecked(true);
    });
    desktop.addDockWidget(Qt::RightDockWidgetArea, this);
    desktop.addToolBarIcon(action_);
    desktop.addPluginToRasterMenu(QStringLiteral("Temap"), action_);
    hide();
    connect(QgsProject::instance()->layerTreeRoot(), &QgsLayerTreeNode::addedChildren, this,
            [this](const QgsLayerTreeNode* parent, int first) {
              select_te(*parent->children().at(first));
            });
  }

  /// Must come before the dock is deleted, while the desktop is still whole.
  void leave_desktop() {
    desktop_.removePluginRasterMenu(QStringLiteral("Temap"), action_);
    desktop_.removeToolBarIcon(action_);
    desktop_.removeDockWidget(this);
    delete tool_.data();
  }

 private:
  static bool shows_te(const QgsMapLayer* layer) {
    return layer != nullptr && layer->customProperty("temap/role") == "te";
  }

  /// If the node is that of a new Te map. The next dialog then starts with that map.
  void select_te(QgsLayerTreeNode& node) {
    const auto* own = qobject_cast<QgsLayerTreeLayer*>(&node);
    if (QgsMapLayer* layer = own != nullptr ? own->layer() : nullptr; shows_te(layer))
      QTimer::singleShot(0, layer, [&desktop = desktop_, layer] { desktop.setActiveLayer(layer); });
  }

  void build_widgets() {
    auto* body = new QWidget(this);
    layer_ = new QLabel(body);
    layer_->setObjectName(QStringLiteral("TemapLayer"));
    layer_->setTextFormat(Qt::PlainText);
    layer_->setWordWrap(true);
    layer_->setStyleSheet(QStringLiteral("font-weight: bold"));
    status_ = new QLabel(
        translated("Click on a Te map for its spectra there, or drag a line for a transect."),
        body);
    status_->setObjectName(QStringLiteral("TemapStatus"));
    status_->setTextFormat(Qt::PlainText);
    status_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    status_->setWordWrap(true);
    view_ = new FigureView(body);
    auto* scrolled = new QScrollArea(body);
    scrolled->setWidget(view_);
    scrolled->setWidgetResizable(true);
    scrolled->setFrameShape(QFrame::NoFrame);
    scrolled->setMinimumWidth(440);
    buttons_ = new QWidget(body);
    buttons_->setEnabled(false);
    auto* row = new QHBoxLayout(buttons_);
    row->setContentsMargins(0, 0, 0, 0);
    row->addStretch();
    const auto add_export = [&](const QString& label, const QString& filters,
                                const std::function<void(const std::string&)>& write) {
      auto* button = new QPushButton(label, buttons_);
      row->addWidget(button);
      connect(button, &QPushButton::clicked, this,
              [this, filters, write] { report_errors([&] { export_as(filters, write); }); });
    };
    add_export(translated("Export figure…"), "PNG (*.png);;SVG (*.svg)",
               [this](const std::string& path) { write_drawing(path, drawing_of(figure_)); });
    add_export(translated("Export numbers…"), "CSV (*.csv);;GeoPackage (*.gpkg)",
               [this](const std::string& path) {
                 write_tables(path, place_tables(answer_.places, answer_.lonlat),
                              provenance({"spectra"}, path));
               });
    auto* column = new QVBoxLayout(body);
    column->addWidget(layer_);
    column->addWidget(status_);
    column->addWidget(scrolled, 1);
    column->addWidget(buttons_);
    setWidget(body);
  }

  /// An exception that reached Qt would end QGIS.
  template <class Work>
  void report_errors(const Work& work) {
    try {
      work();
    } catch (const std::exception& error) {
      status_->setText(error.what());
    }
  }

  void export_as(const QString& filters, const std::function<void(const std::string&)>& write) {
    QString filter = filters.section(";;", 0, 0);
    QString path =
        QFileDialog::getSaveFileName(this, translated("Export"), QString(), filters, &filter);
    if (path.isEmpty()) return;
    if (!filters.contains("*." + QFileInfo(path).suffix().toLower() + ")"))
      path += filter.section('*', 1).chopped(1);
    write(path.toStdString());
  }

  /// The layer that is selected if it is a Te map, or else the topmost that is.
  QgsMapLayer* te_layer() const {
    QList<QgsMapLayer*> layers = desktop_.mapCanvas()->layers();
    layers.prepend(desktop_.activeLayer());
    const auto found = std::find_if(layers.begin(), layers.end(), [](const QgsMapLayer* layer) {
      return layer != nullptr && layer->providerType() == "gdal" &&
             is_te_map(layer->source().toStdString());
    });
    if (found == layers.end()) return nullptr;
    for (QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
      if (shows_te(layer) && layer->source() == (*found)->source()) return layer;
    }
    return *found;
  }

  void ask(const std::vector<QgsPointXY>& points) {
    const QgsMapLayer* layer = te_layer();
    if (layer == nullptr)
      return status_->setText(translated(
          "No Te map is shown: run “Estimate elastic thickness”, or add one of its results."));
    const QgsCoordinateReferenceSystem shown = desktop_.mapCanvas()->mapSettings().destinationCrs(),
                                       crs = shown.isValid() ? shown : layer->crs();
    InspectionWorker::Question question{
        layer->source().toStdString(),
        crs.isValid() ? Crs::parse(crs.toWkt(kPreferredWkt).toStdString()) : Crs()};
    for (const QgsPointXY& point : points) question.points.push_back({point.x(), point.y()});
    question.layer = layer->name().toStdString();
    worker_.ask(std::move(question));
  }

  void present(const InspectionWorker::Answer& answer) {
    answer_ = answer;
    if (answer.places.size() > 1)
      name_provinces(*desktop_.mapCanvas(), answer.lonlat, answer_.places);
    figure_ = answer.places.empty() ? Figure()
                                    : (answer.places.size() == 1 ? place_figure(answer.places[0])
                                                                 : transect_figure(answer_.places));
    view_->show_figure(figure_);
    buttons_->setEnabled(!answer.places.empty());
    status_->setText(QString::fromStdString(figure_.title + "\n" + answer.message).trimmed());
    layer_->setText(QString::fromStdString(answer.layer));
    std::vector<QgsPointXY> outline;
    for (const Point& point : answer.footprint) {
      if (!std::isnan(point.x)) outline.emplace_back(point.x, point.y);
    }
    if (!outline.empty() && tool_ != nullptr && tool_->isActive()) tool_->show_outline(outline);
  }

  QgisInterface& desktop_;
  QPointer<PickTool> tool_;
  QAction* action_;
  QLabel* layer_ = nullptr;
  QLabel* status_ = nullptr;
  FigureView* view_ = nullptr;
  QWidget* buttons_ = nullptr;
  InspectionWorker::Answer answer_;
  Figure figure_;
  InspectionWorker worker_;
};

}  // namespace
}  // namespace temap::qgis

/// The Python loader calls these. It passes its QgisInterface, and gets a handle.
extern "C" [[gnu::visibility("default")]] void* temap_open_inspector(void* desktop,
                                                                     const char* icon_path) {
  return new temap::qgis::Inspector(*static_cast<QgisInterface*>(desktop),
                                    QIcon(QFile::decodeName(icon_path)));
}

extern "C" [[gnu::visibility("default")]] void temap_close_inspector(void* handle) {
  const std::unique_ptr<temap::qgis::Inspector> inspector(
      static_cast<temap::qgis::Inspector*>(handle));
  inspector->leave_desktop();
}
