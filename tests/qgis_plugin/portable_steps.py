"""A visit with the portable plugin, which starts without the command."""

import os
import shutil

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsApplication, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtWidgets import QProgressBar
from qgis.utils import iface

from tests.qgis_plugin.desktop_tools import (HERE, dialog_for, field, fill, grouped, install,
                                             look_at_the_group, pause, picture, project, run, shown,
                                             start, zoom_to)
from tests.support import ROOT, TEMAP


def give_the_command():
    provider = QgsApplication.processingRegistry().providerById("temap")
    assert any("was not found" in item.text() for item in iface.messageBar().items())
    can_run, why = provider.algorithm("estimate").canExecute()
    assert not can_run and "Options → Processing" in why, why
    yield from shown("no-command")
    os.mkdir("ein Ördner")
    ProcessingConfig.setSettingValue("TEMAP_COMMAND", shutil.copy(TEMAP, HERE / "ein Ördner"))
    provider.refreshAlgorithms()  # As the dialog of options does.
    assert not any("was not found" in item.text() for item in iface.messageBar().items())


def cancel(inputs):
    slow = dialog_for("estimate", **inputs, SPACING=4, METHOD="joint",
                      OUTPUT=str(HERE / "slow.tif"))
    finished = start(slow)
    yield lambda: slow.findChild(QProgressBar).value() > 0
    slow.cancelButton().click()
    yield lambda: finished
    assert finished == [False] and not list(HERE.glob("*slow*")) + list(HERE.glob(".temap-*"))
    slow.close()


def steps():
    install()
    yield from give_the_command()
    inputs = {"TOPOGRAPHY": "/usr/share/ferret-vis/data/etopo5.cdf", "GRAVITY_KIND": "geoid",
              "GRAVITY": "/usr/share/proj/egm96_15.gtx", "MIN_WAVELENGTH": 115,
              "REGION": "10/40/-35/-10"}
    yield from cancel(inputs)
    yield from run(dialog_for("estimate", **inputs, SPACING=60, OUTPUT=str(HERE / "te.tif")))
    te, count = grouped()["Te: bcd, spacing 60 km (te)"], len(project.mapLayers())

    dialog = dialog_for("estimate", **inputs, SPACING=40, OUTPUT=str(HERE / "te.tif"))
    fill(field(dialog, "Region"), "-135/-60/25/75")
    yield pause(0.1)
    picture(dialog, "portable-estimate")
    log, _ = yield from run(dialog)
    assert "The median Te is" in log, log
    yield lambda: te.name() == "Te: bcd, spacing 40 km (te)"
    fresh = QgsRasterLayer(te.source())
    assert len(project.mapLayers()) == count
    for layer in grouped().values():
        assert layer.crs().toProj() == fresh.crs().toProj(), layer.name()
    centre = fresh.extent().center()
    assert te.dataProvider().sample(centre, 1) == fresh.dataProvider().sample(centre, 1)
    yield from zoom_to(te)
    yield from look_at_the_group(te)

    shapes = project.addMapLayer(QgsVectorLayer(str(ROOT / "docs/example/provinces.geojson"), "p"))
    yield from run(dialog_for("provinces", TE=te, PROVINCES=shapes, OUTPUT=str(HERE / "p.gpkg")))
    legend = grouped()["Te by province (p)"].renderer().legendSymbolItems()
    assert "resolved" in [item.label() for item in legend]
    yield from shown("portable")
