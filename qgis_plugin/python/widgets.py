"""The fields that Temap's dialogs have in place of QGIS's own. Each gives plain text."""

from __future__ import annotations

import html
import re
from typing import Any, Optional

from qgis.core import (QgsCoordinateReferenceSystem, QgsMapLayer, QgsProcessingContext,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingParameterDefinition,
                       QgsProcessingParameters, QgsProject, QgsRasterLayer, QgsRectangle,
                       QgsVectorLayer, QgsWkbTypes)
from qgis.gui import (QgsAbstractProcessingParameterWidgetWrapper, QgsGui, QgsMapLayerComboBox,
                      QgsMapToolExtent, QgsProcessingGui)
from qgis.PyQt.QtCore import QLocale
from qgis.PyQt.QtWidgets import (QComboBox, QFileDialog, QHBoxLayout, QLineEdit, QMenu, QToolButton,
                                 QWidget)

from .words import translated


def with_point(text: str) -> str:
    """A number as the locale writes it gets a decimal point. Any other text stays."""
    number, is_number = QLocale().toDouble(text.strip())
    return repr(number) if is_number and "," in text else text.strip()


def _offer_names(widget: Optional[QWidget], names: Optional[list[str]]) -> None:
    """Adds the names of the catalogue's data to a list of layers, and keeps what was chosen."""
    box = None if widget is None else widget.findChild(QgsMapLayerComboBox)
    if box is None or not names or set(names) <= set(box.additionalItems()):
        return
    chosen = box.currentText() if box.currentIndex() >= 0 and box.currentLayer() is None else None
    box.setAdditionalItems(list(dict.fromkeys([*box.additionalItems(), *names])))
    if chosen is not None:
        box.setCurrentIndex(box.findText(chosen))


class Field(QgsAbstractProcessingParameterWidgetWrapper):  # type: ignore[misc]
    def __init__(self, parameter: QgsProcessingParameterDefinition, kind: int) -> None:
        super().__init__(parameter, kind)
        self.settings = parameter.metadata()["temap_field"]
        # QGIS may ask for the value when the widget is gone.
        self.text = ""

    def change(self, text: str) -> None:
        self.text = text
        self.widgetValueHasChanged.emit(self)

    def parts(self) -> list[QWidget]:
        raise NotImplementedError

    def createWidget(self) -> QWidget:
        """Python loses its hold on the widget that this returns, so that only holds the parts."""
        widget = QWidget()
        row = QHBoxLayout(widget)
        row.setContentsMargins(0, 0, 0, 0)
        for part in self.parts():
            row.addWidget(part)
        return widget

    def postInitialize(self, wrappers: list[QgsAbstractProcessingParameterWidgetWrapper]) -> None:
        """A dialog has no sections, so the label of each one's first field gets its heading."""
        for wrapper in wrappers:
            parameter, label = wrapper.parameterDefinition(), wrapper.wrappedLabel()
            heading, text = parameter.metadata().get("temap_heading"), parameter.description()
            if label is not None and heading:
                label.setText(f"<h3>{html.escape(heading)}</h3>{html.escape(text)}")
            elif label is not None and parameter.defaultValue() is not None:
                label.setText(text)
            _offer_names(wrapper.wrappedWidget(), parameter.metadata().get("temap_names"))


class Choice(Field):
    def parts(self) -> list[QWidget]:
        self.box = QComboBox()
        self.box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        words = self.parameterDefinition().options()
        for word, label in zip(words, self.settings["labels"] or words):
            self.box.addItem(label, word)
        self.text = words[0]
        self.box.currentIndexChanged.connect(lambda index: self.change(words[index]))
        return [self.box]

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        self.box.setCurrentIndex(max(self.box.findData(value), 0))

    def widgetValue(self) -> str:
        return self.text


class Value(Field):
    """Numbers or words. Where the comma is decimal, a list can have semicolons."""

    def parts(self) -> list[QWidget]:
        self.line = QLineEdit()
        self.line.textChanged.connect(self.change)
        return [self.line]

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        items = value if isinstance(value, list) else [value]
        self.line.setText(",".join(item.source() if isinstance(item, QgsMapLayer) else str(item)
                                   for item in items if item or item == 0))

    def widgetValue(self) -> Optional[str]:
        text = self.text
        if not self.settings["is_list"]:
            return with_point(text) or None
        return ",".join(map(with_point, text.split(";"))) if ";" in text else text.strip() or None


class ValueWithMenu(Value):
    def parts(self) -> list[QWidget]:
        button = QToolButton()
        self.menu = QMenu(button)
        self.menu.aboutToShow.connect(self.refill)
        button.setMenu(self.menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setText("…")
        return [*super().parts(), button]

    def refill(self) -> None:
        self.menu.clear()


def _layers() -> list[QgsMapLayer]:
    return sorted(QgsProject.instance().mapLayers().values(), key=lambda layer: str(layer.name()))


class ValueOrRaster(ValueWithMenu):
    def refill(self) -> None:
        super().refill()
        for layer in _layers():
            if isinstance(layer, QgsRasterLayer):
                self.menu.addAction(layer.name().replace("&", "&&"),
                                    lambda source=layer.source(): self.take(source))
        self.menu.addSeparator()
        self.menu.addAction(translated("Choose a file…"),
                            lambda: self.take(QFileDialog.getOpenFileName(self.line)[0]))

    def take(self, source: str) -> None:
        """After a list's comma or semicolon it is the next item."""
        text = self.line.text().rstrip()
        if source:
            self.line.setText(text + source if text.endswith((",", ";")) else source)


class Region(ValueWithMenu):
    """QGIS's own field drops slashes, and then keeps its last value without a word."""

    def parts(self) -> list[QWidget]:
        parts = super().parts()
        self.line.setPlaceholderText(translated("west/east/south/north, in degrees"))
        return parts

    def refill(self) -> None:
        super().refill()
        canvas = self.widgetContext().mapCanvas()
        if canvas is not None:
            self.menu.addAction(translated("Use the map canvas"), lambda: self.take(
                canvas.extent(), canvas.mapSettings().destinationCrs()))
            self.menu.addAction(translated("Draw on the canvas"), self.draw)
        self.offer_layers()

    def offer_layers(self) -> None:
        of_layers = self.menu.addMenu(translated("Use a layer"))
        for layer in _layers():
            of_layers.addAction(layer.name().replace("&", "&&"),
                                lambda box=layer.extent(), crs=layer.crs(): self.take(box, crs))

    def draw(self) -> None:
        canvas, window = self.widgetContext().mapCanvas(), self.line.window()
        self.tool = QgsMapToolExtent(canvas)
        self.tool.extentChanged.connect(
            lambda box: self.take(box, canvas.mapSettings().destinationCrs()))
        self.tool.extentChanged.connect(lambda: canvas.unsetMapTool(self.tool))
        self.tool.deactivated.connect(window.show)
        canvas.setMapTool(self.tool)
        window.hide()

    def take(self, box: QgsRectangle, crs: QgsCoordinateReferenceSystem) -> None:
        ends = (box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum())
        name = crs.authid() or ("WKT:" + crs.toWkt() if crs.isValid() else "")
        self.line.setText(",".join(f"{end:.9g}" for end in ends) + (f" [{name}]" if name else ""))

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        if not value or isinstance(value, str):
            super().setWidgetValue(value, context)
            return
        parameter = self.parameterDefinition()
        given = {parameter.name(): value}
        self.take(QgsProcessingParameters.parameterAsExtent(parameter, given, context),
                  QgsProcessingParameters.parameterAsExtentCrs(parameter, given, context))

    def widgetValue(self) -> Optional[str]:
        """Four bare numbers are degrees, whatever the project's CRS."""
        text = self.text.strip().replace("−", "-")
        ends = re.split("[/;]" if re.search("[/;]", text) else r"[,\s]+", text)
        if "[" in text or len(ends) != 4:
            return text or None
        return "/".join(map(with_point, ends))


class Area(Region):
    """A region, the names of provinces, or a layer's polygons."""

    def parts(self) -> list[QWidget]:
        parts = super().parts()
        self.line.setPlaceholderText(translated("Kaapvaal Craton, or 15/35/-35/-20"))
        return parts

    def offer_layers(self) -> None:
        for layer in _layers():
            if (not isinstance(layer, QgsVectorLayer)
                    or layer.geometryType() != QgsWkbTypes.GeometryType.PolygonGeometry):
                continue
            is_unique = len(QgsProject.instance().mapLayersByName(layer.name())) == 1
            text, title = layer.name() if is_unique else layer.id(), layer.name().replace("&", "&&")
            if layer.selectedFeatureCount() > 0:
                self.menu.addAction(translated("Selected features of %1").replace("%1", title),
                                    lambda text=text: self.line.setText(f"{text}|selected"))
            self.menu.addAction(translated("All features of %1").replace("%1", title),
                                lambda text=text: self.line.setText(text))
        self.menu.addAction(translated("Choose a file…"), lambda: self.line.setText(
            QFileDialog.getOpenFileName(self.line)[0] or self.text))

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source.staticValue() + "|selected" * value.selectedFeaturesOnly
        super().setWidgetValue(value.id() if isinstance(value, QgsMapLayer) else value, context)

    def widgetValue(self) -> Optional[str]:
        is_a_box = re.fullmatch(r"[-−+\d.,;/\s]+", self.text)
        return super().widgetValue() if is_a_box else self.text.strip() or None


class Chooser:
    """Processing makes one of these, and gets a field. The designer keeps QGIS's own, which can
    take a model's inputs."""

    def __new__(cls, parameter: QgsProcessingParameterDefinition, dialog: QWidget, row: int = 0,
                column: int = 0) -> Any:
        window = type(dialog).__name__
        if window == "ModelerParametersDialog":
            wrapper = QgsGui.processingGuiRegistry().createModelerParameterWidget(
                dialog.model, dialog.childId, parameter, dialog.context)
        else:
            field = {"choice": Choice, "value": Value, "value or raster": ValueOrRaster,
                     "region": Region, "area": Area}[parameter.metadata()["temap_field"]["kind"]]
            kinds = QgsProcessingGui.WidgetType
            wrapper = field(parameter, kinds.Batch if "Batch" in window else kinds.Standard)
        wrapper.setDialog(dialog)
        return wrapper
