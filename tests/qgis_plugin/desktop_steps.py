"""A visit on a small screen, in a dark theme, and with a decimal comma."""

import locale
import os
import shutil
import time

from osgeo import gdal
from processing.tools.dataobjects import createContext
from qgis.core import QgsProcessingParameters, QgsRasterLayer
from qgis.PyQt.QtCore import QMetaObject, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (QFileDialog, QGroupBox, QLabel, QLineEdit, QPushButton,
                                 QScrollArea, QWidget)
from qgis.utils import iface

from tests.qgis_plugin.desktop_tools import (HERE, canvas, choose, click_on, dialog_for, field,
                                             fill, grouped, install, open_inspector, pause, picture,
                                             pixel, project, run, say, shown, start, window,
                                             zoom_to)


def export(dock, button, name):
    def choose():
        chooser = dock.findChild(QFileDialog)
        chooser.findChild(QLineEdit, "fileNameEdit").setText(str(HERE / name))
        QMetaObject.invokeMethod(chooser, "accept")

    QTimer.singleShot(50, choose)
    dock.findChildren(QPushButton)[button].click()


def inspect(te):
    dock, status = open_inspector()
    yield from zoom_to(te)
    for place in ((-90.93, 59.53), (-112.08, 40.52)):
        yield from click_on(te, place)
    yield pause(0.1)
    assert window.width() <= 1366 and window.height() <= 768, window.size()
    title = dock.findChild(QWidget, "QwtPlotTitle").grab().toImage()
    greys = [title.pixelColor(x, title.height() // 2).lightness() for x in range(title.width())]
    assert min(greys) < 80 and greys[0] == 255
    yield from shown("dark")
    export(dock, 0, "figure")
    export(dock, 1, "numbers.csv")
    assert (HERE / "figure.png").exists() and "coherence" in (HERE / "numbers.csv").read_text()

    shutil.copy(HERE / "te.tif", HERE / "later.tif")
    os.rename(HERE / "egm96.gtx", HERE / "elsewhere.gtx")
    iface.setActiveLayer(project.addMapLayer(QgsRasterLayer(str(HERE / "later.tif"), "later")))
    QTest.mouseClick(canvas.viewport(), Qt.LeftButton, pos=pixel(-100, 50))
    yield lambda: "has moved" in status.text()


def take_regions_from_the_canvas(te):
    yield from zoom_to(te)
    dialog = dialog_for("estimate")
    region = dialog.mainWidget().wrappers["REGION"]

    def taken():
        return QgsProcessingParameters.parameterAsExtent(
            region.parameterDefinition(), {"REGION": region.parameterValue()}, createContext(),
            te.crs())

    choose(field(dialog, "Region"), "Use the map canvas")
    assert abs(taken().width() - canvas.extent().width()) < 1e3
    choose(field(dialog, "Region"), "Draw on the canvas")
    QTest.mousePress(canvas.viewport(), Qt.LeftButton, pos=QPoint(100, 200))
    QTest.mouseRelease(canvas.viewport(), Qt.LeftButton, pos=QPoint(300, 350))
    assert abs(taken().width() / canvas.mapUnitsPerPixel() - 200) < 2 and dialog.isVisible()
    dialog.findChild(QGroupBox, "grpAdvanced").setProperty("collapsed", False)
    yield pause(0.1)
    dialog.mainWidget().findChild(QScrollArea).ensureWidgetVisible(field(dialog, "Crustal density"))
    yield pause(0.1)
    picture(dialog, "advanced")
    dialog.close()


def use_the_fields(layers):
    inputs = {"TOPOGRAPHY": layers[0], "GRAVITY": layers[1], "GRAVITY_KIND": "geoid",
              "REGION": "0/30/0/30", "OUTPUT": str(HERE / "fields.tif")}
    dialog = dialog_for("estimate", **inputs)
    headings = [label.text()[4:].split("<")[0] for label in dialog.findChildren(QLabel)
                if label.text().startswith("<h3>")]
    assert headings[:2] == ["Resolution", "Crust and plate"], headings
    for label, text in (("Region", "115,5/150/-38/-12"), ("Moho depth", "37,5"),
                        ("Grid spacing", "60,5"), ("Bases of upper layers", "10,5; 20"),
                        ("Densities of upper layers", "2700,2750")):
        fill(field(dialog, label), text)
    choose(field(dialog, "Mantle density"), "EGM96")
    assert dialog.mainWidget().wrappers["MANTLE_DENSITY"].parameterValue() == layers[1].source()
    fill(field(dialog, "Mantle density"), "auto")
    yield from run(dialog)
    recorded = gdal.Open(str(HERE / "fields.tif")).GetMetadata()
    assert [recorded[f"parameter_{name}"] for name in
            ("region", "moho_depth", "spacing", "layer_depths", "layer_densities")] == [
                "115.5/150/-38/-12", "37.5", "60.5", "10.5,20", "2700,2750"], recorded

    # The last region must not be used in place of one that is mistyped.
    dialog = dialog_for("estimate", **inputs)
    fill(field(dialog, "Region"), "115/150/-38")
    fits, why = dialog.algorithm().checkParameterValues(dialog.createProcessingParameters(),
                                                        createContext())
    assert not fits and "REGION" in why, why
    dialog.close()


def steps():
    assert locale.localeconv()["decimal_point"] == ","
    iface.mainWindow().resize(1366, 768)
    install()
    install()

    shutil.copy("/usr/share/proj/egm96_15.gtx", HERE / "egm96.gtx")
    layers = [project.addMapLayer(QgsRasterLayer(path, name)) for path, name in (
        ("/usr/share/ferret-vis/data/etopo5.cdf", "ETOPO5"), (str(HERE / "egm96.gtx"), "EGM96"))]
    for layer in layers:
        project.layerTreeRoot().findLayer(layer).setItemVisibilityChecked(False)
    inputs = {"TOPOGRAPHY": layers[0], "GRAVITY": layers[1], "GRAVITY_KIND": "geoid",
              "MIN_WAVELENGTH": 115, "REGION": "-135,-60,25,75 [EPSG:4326]"}
    slow = dialog_for("estimate", **inputs, SPACING=4, METHOD="joint",
                      OUTPUT=str(HERE / "slow.tif"))
    quick = dialog_for("estimate", **inputs, SPACING=32.5, OUTPUT=str(HERE / "te.tif"))
    slow.runButton().click()
    finished = start(quick)
    yield lambda: finished
    assert finished == [True] and not slow.runButton().isEnabled()
    asked = time.monotonic()
    slow.cancelButton().click()
    yield lambda: slow.runButton().isEnabled()
    say(f"cancelled in {time.monotonic() - asked:.3f} s")
    assert not (HERE / "slow.tif").exists() and not list(HERE.glob(".temap-partial*"))
    for dialog in (slow, quick):
        dialog.close()
    te = grouped()["Te: bcd, spacing 32.5 km (te)"]
    yield from take_regions_from_the_canvas(te)
    yield from use_the_fields(layers)
    yield lambda: iface.activeLayer() and iface.activeLayer().name().endswith("(fields)")
    iface.setActiveLayer(te)
    yield from inspect(te)
