#include "provider/layout_algorithm.hpp"

#include <qgslayertree.h>
#include <qgslayoutexporter.h>
#include <qgslayoutmanager.h>
#include <qgsprintlayout.h>
#include <qgsprocessingcontext.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QFileInfo>

#include <filesystem>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "libte/core/require.hpp"
#include "processing/algorithms/list.hpp"
#include "processing/caption.hpp"
#include "processing/geology/outlines.hpp"
#include "processing/provenance.hpp"
#include "processing/te_result.hpp"
#include "projections/staged_file.hpp"
#include "projections/text.hpp"
#include "provider/loaded_layers.hpp"
#include "provider/map_layers.hpp"
#include "provider/print_layout.hpp"
#include "provider/table_algorithm.hpp"

namespace temap::qgis {
namespace {

const Algorithm& description() {
  static const Algorithm algorithm{
      .id = "layout",
      .title = "Print map",
      .group = kGeologyGroup,
      .help =
          "Makes a map for a paper from a Te result. It has a graticule, a colour bar, a scale, "
          "coastlines, province outlines with labels, and a caption that states the method and the "
          "sources.\n\n"
          "The map is exported to PDF and PNG, and is added to the project as a print layout that "
          "you can edit.",
      .parameters = concatenate({
          te_result_input(),
          {{.name = "title",
            .label = "Title",
            .use = Use::basic,
            .help = "Printed above the map, and the layout's name."},
           {.name = "sources",
            .label = "Sources",
            .use = Use::basic,
            .help = "The credit for your data. By default the caption names the input files."}},
          vector_input({.name = "provinces",
                        .type = Type::vector,
                        .label = "Provinces",
                        .use = Use::basic,
                        .help = "Polygons to outline."}),
          {{.name = "label-field",
            .type = Type::field,
            .label = "Label provinces by",
            .use = Use::basic,
            .help = "Only labels that fit inside their province are drawn.",
            .parent = "provinces"}},
          drape_parameters(),
          vector_input({.name = "overlay",
                        .type = Type::vector,
                        .label = "Overlay",
                        .help = "A further layer, such as weak axes, drawn in its own style."}),
          {{.name = "dpi",
            .type = Type::integer,
            .label = "Resolution",
            .unit = "dpi",
            .fallback = "300",
            .minimum = 50,
            .maximum = 1200,
            .help = "Of the PNG, and of the raster in the PDF."},
           {.name = "output",
            .type = Type::file_output,
            .label = "Map as PDF",
            .choices = {"pdf", "png"},
            .use = Use::required,
            .help = "Its layers are written beside it, as NAME-drape.tif and NAME-lines.gpkg."},
           {.name = "png",
            .type = Type::file_output,
            .label = "Map as PNG",
            .choices = {"png"},
            .use = Use::basic,
            .help = "The same page as a picture."}},
      })};
  return algorithm;
}

std::unique_ptr<QgsVectorLayer> open_vector_layer(const Arguments& arguments,
                                                  const std::string& name, const QString& title) {
  const std::string sublayer = arguments.text(name + "-layer");
  auto layer = std::make_unique<QgsVectorLayer>(
      qt(arguments.text(name) + (sublayer.empty() ? "" : "|layername=" + sublayer)), title);
  te::require(layer->isValid(), "QGIS cannot open '{}'", arguments.text(name));
  if (arguments.has(name + "-crs"))
    layer->setCrs(QgsCoordinateReferenceSystem::fromWkt(qt(arguments.text(name + "-crs"))));
  return layer;
}

void export_page(QgsPrintLayout& layout, const std::string& path, int dpi) {
  StagedFile staged(path);
  QgsLayoutExporter exporter(&layout);
  QgsLayoutExporter::PdfExportSettings pdf;
  pdf.dpi = dpi;
  pdf.appendGeoreference = pdf.exportMetadata = false;
  const bool as_pdf = lowercase(path).ends_with(".pdf");
  const bool done = as_pdf
                        ? exporter.exportToPdf(qt(staged.path()), pdf) == QgsLayoutExporter::Success
                        : exporter.renderPageToImage(0, QSize(), dpi).save(qt(staged.path()));
  if (!done) throw std::runtime_error(fmt::format("QGIS could not export the map to '{}'", path));
  staged.commit();
}

std::string beside_output(const Arguments& arguments, const char* ending) {
  return std::filesystem::absolute(arguments.text("output")).replace_extension().string() + ending;
}

/// Provinces over coastlines.
std::vector<std::unique_ptr<QgsMapLayer>> outline_layers(const Arguments& arguments,
                                                         const Frame& frame,
                                                         const Feedback& feedback) {
  std::vector<Table> tables;
  if (arguments.has("provinces")) tables.push_back(province_outlines(arguments, frame, feedback));
  if (frame.crs.is_on_earth() && !countries_file().empty())
    tables.push_back(coast_outlines(countries_file(), frame));
  const std::string path = beside_output(arguments, "-lines.gpkg");
  if (!tables.empty()) write_tables(path, tables, provenance("layout", arguments, path));
  std::vector<std::unique_ptr<QgsMapLayer>> layers;
  for (const Table& table : tables) {
    auto layer = std::make_unique<QgsVectorLayer>(
        qt(path + "|layername=" + table.name),
        table.name == "coast" ? "Coastlines" : "Province outlines");
    if (table.name != "coast")
      style_as_outlines(*layer, arguments.has("label-field") ? "label" : "");
    layers.push_back(std::move(layer));
  }
  return layers;
}

std::unique_ptr<QgsMapLayer> te_layer(const Arguments& arguments, const Feedback& feedback) {
  const std::string path = beside_output(arguments, "-drape.tif");
  Values values{{"output", path}};
  for (const Parameter& parameter : concatenate({te_result_input(), drape_parameters()}))
    values[parameter.name] = arguments.text(parameter.name);
  execute(find_algorithm("drape"), values, feedback);
  return open_raster_layer(qt(path), QStringLiteral("Te for print"));
}

Report print_map(const Arguments& arguments, QgsProject& project, const Feedback& feedback) {
  const RasterFile result = read_te_result(arguments, feedback);
  MapSheet sheet{.frame = result.frame,
                 .highest_te = top_of_ramp(result, arguments),
                 .greys_noise = greys_noise(result, arguments),
                 .title = qt(arguments.text("title"))};
  sheet.caption = qt(map_caption(result, sheet.greys_noise, arguments.text("sources")));

  std::vector<std::unique_ptr<QgsMapLayer>> layers =
      outline_layers(arguments, result.frame, feedback.part(0, 0));
  if (arguments.has("overlay")) {
    auto overlay = open_vector_layer(arguments, "overlay", QStringLiteral("Overlay"));
    if (overlay->fields().indexOf("weak_azimuth") >= 0 &&
        overlay->fields().indexOf("te_max") >= 0) {
      sheet.caption += QStringLiteral(
          " Symbols show mechanical anisotropy (Kirby & Swain 2006): bars lie along the weak axis, "
          "and are red where it is significant.");
    }
    layers.insert(layers.begin(), std::move(overlay));
  }
  layers.push_back(te_layer(arguments, feedback.part(0, 0.4)));

  const QString stem = sheet.title.isEmpty() ? QStringLiteral("Te map") : sheet.title;
  QString name = stem;
  for (int copy = 2; project.layoutManager()->layoutByName(name) != nullptr; ++copy)
    name = QStringLiteral("%1 %2").arg(stem, QString::number(copy));
  for (const auto& layer : layers) sheet.layers << layer.get();
  std::unique_ptr<QgsPrintLayout> layout = compose(sheet, project);
  layout->setName(name);
  for (const char* output : {"output", "png"}) {
    feedback.progress.report(0.6);
    if (arguments.has(output))
      export_page(*layout, arguments.text(output), arguments.integer("dpi"));
  }

  QgsLayerTreeGroup* group = result_group(project).addGroup("Print map: " + name);
  for (auto& layer : layers) group->addLayer(project.addMapLayer(layer.release(), false));
  group->setItemVisibilityChecked(false);
  group->setExpanded(false);
  project.layoutManager()->addLayout(layout.release());
  return {{"layout", name.toStdString()}};
}

class LayoutAlgorithm : public TableAlgorithm {
 public:
  LayoutAlgorithm() : TableAlgorithm(description()) {}
  AlgorithmFlags flags() const override { return TableAlgorithm::flags() | kNoThreading; }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new LayoutAlgorithm; }

  Algorithm bound(QgsProcessingContext& context) const override {
    Algorithm algorithm = description();
    QgsProject* project = context.project() != nullptr ? context.project() : QgsProject::instance();
    algorithm.run = [project](const Arguments& arguments, const Feedback& feedback) {
      return print_map(arguments, *project, feedback);
    };
    return algorithm;
  }
};

}  // namespace

std::unique_ptr<QgsProcessingAlgorithm> make_layout_algorithm() {
  return std::make_unique<LayoutAlgorithm>();
}

}  // namespace temap::qgis
