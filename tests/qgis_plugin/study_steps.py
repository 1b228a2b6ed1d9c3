"""From an empty QGIS to the report of a study, as docs/tutorial.md says. The downloads go through
the proxy that QGIS is set to use."""

import re

from osgeo import gdal
from processing.gui.ProcessingToolbox import ProcessingToolbox
from processing.gui.ResultsDock import ResultsDock
from qgis.core import QgsProcessingParameterDefinition, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.utils import iface

from tests.qgis_plugin.desktop_tools import (HERE, canvas, choose, dialog_for, field, fill, grouped,
                                             install, pause, picture, processing, project, run, say,
                                             shown, tutorial_table, window, zoom_to)


class Browser(QObject):
    opened = []

    @pyqtSlot(QUrl)
    def open(self, address):
        self.opened.append(address.toLocalFile())


def first_in_the_toolbox():
    toolbox = window.findChild(ProcessingToolbox)
    toolbox.show()
    tree = toolbox.algorithmTree
    model = tree.model()
    (provider,) = [own for own in (model.index(n, 0) for n in range(model.rowCount()))
                   if own.data() == "Temap"]
    tree.expand(provider)
    return tree.algorithmForIndex(model.index(0, 0, provider))


def study_by_name():
    algorithm = first_in_the_toolbox()
    assert algorithm.id() == "temap:study", algorithm
    unseen = QgsProcessingParameterDefinition.FlagAdvanced
    unseen |= QgsProcessingParameterDefinition.FlagHidden
    basic = [own.name() for own in algorithm.parameterDefinitions() if not own.flags() & unseen]
    assert basic == ["AREA", "OUTPUT"], basic
    dialog = processing.createAlgorithmDialog(algorithm.id())
    dialog.resize(860, 520)
    dialog.show()
    # The toolbox's button, Temap, and the algorithm; then the fields, Run and Close.
    clicks = 3 + sum(fill(field(dialog, label), text) for label, text in tutorial_table(1)) + 2
    yield pause(0.2)
    picture(dialog, "study")
    assert not dialog.messageBar().items()
    log, _ = yield from run(dialog)
    assert re.search("Downloading etopo1.*The median Te is", log, re.S), log

    browser, results = Browser(), window.findChild(ResultsDock)
    QDesktopServices.setUrlHandler("file", browser, "open")
    tree = results.treeResults
    assert results.isVisible() and tree.topLevelItemCount() == 1
    at = tree.visualItemRect(tree.topLevelItem(0)).center()
    QTest.mouseClick(tree.viewport(), Qt.LeftButton, pos=at)
    QTest.mouseDClick(tree.viewport(), Qt.LeftButton, pos=at)
    QDesktopServices.unsetUrlHandler("file")
    assert browser.opened == [str(HERE / "kaapvaal/report.html")], browser.opened
    say(f"a study's report takes {clicks + 1} clicks")
    assert clicks + 1 <= 8


def study_again(words):
    """To the same folder, with the area from the field's menu. Gives the area's name."""
    count = len(project.mapLayers())
    dialog = dialog_for("study", SPACING=60, OUTPUT=str(HERE / "kaapvaal"))
    choose(field(dialog, "Area"), words)
    yield from run(dialog)
    yield pause(0.2)
    assert len(project.mapLayers()) == count, list(grouped())
    return gdal.Open(str(HERE / "kaapvaal/te.tif")).GetMetadataItem("area_name")


def steps():
    window.resize(1450, 900)
    install()
    assert not project.mapLayers()
    yield from study_by_name()
    layers = {name.split(":")[0]: layer for name, layer in grouped().items()}
    say(list(layers))
    assert isinstance(layers["Te by province"], QgsVectorLayer)
    assert layers["Te by province"].featureCount() == 1
    assert layers["Te"].renderer().type() == "singlebandpseudocolor"
    yield lambda: iface.activeLayer() is layers["Te"]
    yield from shown("study-group")

    own = project.addMapLayer(QgsVectorLayer(str(HERE / "p.gpkg"), "mine"))
    own.selectByExpression("name = 'Namaqua Belt'")
    assert (yield from study_again("Selected features of mine")) == "Namaqua Belt"
    yield from zoom_to(layers["Te"])
    canvas.zoomByFactor(0.5)
    name = yield from study_again("Use the map canvas")
    assert name == "the area round 20.5°E, 29°S", name
