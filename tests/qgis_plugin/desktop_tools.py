"""For scripts that run inside the QGIS desktop. Each yield of a step waits for its condition."""

import os
import re
import sys
import time
from pathlib import Path

import processing
import pyplugin_installer
from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY,
                       QgsProject, QgsRasterLayer)
from qgis.gui import QgsMapToolIdentify
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (QAction, QApplication, QCheckBox, QComboBox, QDockWidget, QLabel,
                                 QLineEdit, QTextEdit, QToolButton)
from qgis.utils import iface

HERE, ROOT = Path.cwd(), Path(__file__).resolve().parents[2]
SECTIONS = re.split(r"^## ", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), flags=re.M)
project, window, canvas = QgsProject.instance(), iface.mainWindow(), iface.mapCanvas()


def pause(seconds):
    end = time.monotonic() + seconds
    return lambda: time.monotonic() > end


def say(text):
    print(text, flush=True, file=sys.__stdout__)


def picture(widget, name):
    if os.environ.get("TEMAP_PICTURES"):
        widget.grab().save(f"{os.environ['TEMAP_PICTURES']}/{name}.png")


def install():
    QApplication.setAttribute(Qt.AA_DontUseNativeDialogs)
    window.findChild(QDockWidget, "Browser").hide()
    pyplugin_installer.instance().installFromZipFile(os.environ["TEMAP_ZIP"])


def dialog_for(name, **values):
    dialog = processing.createAlgorithmDialog(f"temap:{name}", values)
    output = dialog.mainWidget().wrappers.get("OUTPUT")
    for tick in output.wrappedWidget().findChildren(QCheckBox) if output else ():
        tick.setChecked(True)
    dialog.resize(860, 700)
    dialog.show()
    return dialog


def start(dialog):
    finished = []
    dialog.algorithmFinished.connect(lambda succeeded, results: finished.append(succeeded))
    dialog.runButton().click()
    return finished


def run(dialog):
    """Gives the log, and the longest that the desktop did not answer meanwhile."""
    ticks = [time.monotonic()]
    finished = start(dialog)
    yield lambda: ticks.append(time.monotonic()) or finished
    log = dialog.findChild(QTextEdit, "txtLog").toPlainText()
    assert finished == [True], log
    dialog.close()
    return log, max(later - earlier for earlier, later in zip(ticks, ticks[1:]))


def fill(widget, text):
    """As a user would. Gives the clicks that it takes."""
    def part(kind):
        return widget if isinstance(widget, kind) else widget.findChild(kind)

    if isinstance(widget, QCheckBox):
        widget.setChecked(text == "on")
        return 1
    if box := part(QComboBox):
        items = [box.itemText(n).split(" [")[0] for n in range(box.count())]
        assert text in items, (text, items)
        box.setCurrentIndex(items.index(text))
        box.activated.emit(items.index(text))
        return 2
    part(QLineEdit).selectAll()
    QTest.keyClicks(part(QLineEdit), text)
    QTest.keyClick(part(QLineEdit), Qt.Key_Tab)
    return 1


def choose(widget, words):
    """From the menu beside a field."""
    menu = widget.findChild(QToolButton).menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text() == words).trigger()


def tutorial_table(section):
    """The label and the value of each field."""
    return re.findall(r"^\| (.*?) \| `(.*?)` \|", SECTIONS[section], flags=re.M)


def field(dialog, label):
    (wrapper,) = [own for own in dialog.mainWidget().wrappers.values()
                  if own.parameterDefinition().description().split(" (")[0] == label]
    return wrapper.wrappedWidget()


def grouped():
    group = project.layerTreeRoot().findGroup("Temap")
    return {node.name(): node.layer() for node in group.findLayers()} if group else {}


def pixel(longitude, latitude):
    to_canvas = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), project.crs(),
                                       project)
    at = canvas.getCoordinateTransform().transform(
        to_canvas.transform(QgsPointXY(longitude, latitude)))
    return QPoint(round(at.x()), round(at.y()))


def open_inspector():
    window.findChild(QAction, "TemapInspect").trigger()
    return window.findChild(QDockWidget, "TemapInspector"), window.findChild(QLabel, "TemapStatus")


def click_on(te, place):
    status = window.findChild(QLabel, "TemapStatus")
    before, clicked, at = status.text(), time.monotonic(), pixel(*place)
    QTest.mouseClick(canvas.viewport(), Qt.LeftButton, pos=at)
    yield lambda: "Te =" in status.text() and status.text() != before
    say(f"inspector answered in {time.monotonic() - clicked:.3f} s")
    mapped = te.dataProvider().sample(canvas.getCoordinateTransform().toMapCoordinates(at), 1)[0]
    assert f"Te = {mapped:.0f} km" in status.text(), (mapped, status.text())
    assert window.findChild(QLabel, "TemapLayer").text() == te.name()


def zoom_to(layer):
    project.setCrs(layer.crs())
    yield pause(0.3)
    canvas.setExtent(layer.extent())
    canvas.refresh()


def shown(name):
    """Pictures the window, if pictures are wanted."""
    if os.environ.get("TEMAP_PICTURES"):
        yield pause(1)
        yield lambda: not canvas.isDrawing()
        picture(window, name)


def look_at_the_group(te):
    layers = {name.split(":")[0]: layer for name, layer in grouped().items()}
    assert list(layers) == ["Flags", "Width of the limits", "Coherency noise", "Resolution", "Te"]
    assert "load deconvolution" in te.metadata().abstract() and "geoid" in te.metadata().abstract()
    noise = layers["Coherency noise"]
    assert noise.bandName(noise.renderer().band()).endswith("noise")
    assert noise.renderer().classificationMax() == 1
    flags = layers["Flags"]
    assert "near the edge" in [item.label() for item in flags.renderer().legendSymbolItems()]
    corner = canvas.getCoordinateTransform().transform(te.extent().xMinimum() + 5e4,
                                                       te.extent().center().y())
    project.layerTreeRoot().findLayer(flags).setItemVisibilityChecked(True)
    found = QgsMapToolIdentify(canvas).identify(round(corner.x()), round(corner.y()), [flags])
    assert "near the edge" in [result.mFeature["meaning"] for result in found]
    yield from shown("flags")
    project.layerTreeRoot().findLayer(flags).setItemVisibilityChecked(False)

    # As the symbology tab does, when only the band is changed.
    other = project.addMapLayer(QgsRasterLayer(te.source(), "again"))
    renderer = other.renderer().clone()
    renderer.setBand(noise.renderer().band())
    other.setRenderer(renderer)
    yield lambda: other.renderer().classificationMax() == 1
    assert other.renderer().shader().rasterShaderFunction().legendSettings().suffix() == ""
    project.removeMapLayer(other)
