"""Follows docs/tutorial.md in the desktop, and then tries what a user does next."""

import os
import re
import shutil
from pathlib import Path

from osgeo import gdal
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerDialog import ModelerDialog
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from processing.tools.dataobjects import createContext
from qgis.core import (QgsApplication, QgsLayoutItemLabel, QgsProcessingModelAlgorithm, QgsProject,
                       QgsRasterLayer)
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QScrollArea, QWidget
from qgis.utils import iface

from tests.qgis_plugin.desktop_tools import (HERE, ROOT, SECTIONS, canvas, click_on, dialog_for,
                                             field, fill, grouped, install, look_at_the_group,
                                             open_inspector, pause, picture, pixel, processing,
                                             project, run, say, shown, tutorial_table, window,
                                             zoom_to)


def filled_in(section):
    """The section's dialog, and the clicks that it takes to open, fill, run and close it."""
    group, title = re.search(r"Toolbox → Temap → (.*) → (.*?)\*\*", SECTIONS[section]).groups()
    (algorithm,) = [own for own in QgsApplication.processingRegistry().algorithms()
                    if (own.group(), own.displayName()) == (group, title)]
    dialog = processing.createAlgorithmDialog(algorithm.id())
    dialog.resize(900, 720)
    dialog.show()
    return dialog, 4 + sum(fill(field(dialog, label), value)
                           for label, value in tutorial_table(section))


def load_and_estimate():
    for path, kind in re.findall(r"^- `(.*?)`.* as a (raster|vector)", SECTIONS[2], flags=re.M):
        add = iface.addRasterLayer if kind == "raster" else iface.addVectorLayer
        layer = add(str(ROOT / path), Path(path).stem, "gdal" if kind == "raster" else "ogr")
        project.layerTreeRoot().findLayer(layer).setItemVisibilityChecked(kind == "vector")
    dialog, clicks = filled_in(3)
    yield pause(0.2)
    picture(dialog, "estimate")
    log, _ = yield from run(dialog)
    assert "The median Te is" in log.split("Execution completed")[0].strip().splitlines()[-1], log
    yield lambda: iface.activeLayer() is grouped()["Te: bcd (te)"]

    # With the report's defaults, that is all that is needed.
    report = processing.createAlgorithmDialog("temap:report")
    chosen = report.mainWidget().wrappers["TE"].parameterValue()
    assert chosen == grouped()["Te: bcd (te)"].id(), (chosen, iface.activeLayer())
    say(f"a report takes {clicks + 3} clicks")
    assert clicks + 3 <= 15


def inspect(te):
    dock, status = open_inspector()
    yield from zoom_to(te)
    yield from click_on(te, (-93.37, 45.68))
    yield from shown("inspector")
    QTest.mousePress(canvas.viewport(), Qt.LeftButton, pos=pixel(-123, 40))
    QTest.mouseRelease(canvas.viewport(), Qt.LeftButton, pos=pixel(-70, 55))
    yield lambda: status.text().startswith("From")
    titles = {label.property("plainText") for label in dock.findChildren(QWidget, "QwtPlotTitle")}
    assert titles >= {"Provinces", "Equivalent topography", "Bouguer gravity"}, titles
    yield from shown("transect")
    dock.hide()
    iface.actionPan().trigger()


def overlay_print_and_report(te):
    log, _ = yield from run(filled_in(5)[0])
    assert "1 of the 4 provinces that have a Te are unresolved" in log, log
    legend = grouped()["Te by province (overlay)"].renderer().legendSymbolItems()
    assert any("unresolved" in item.label() for item in legend)
    yield from zoom_to(te)
    yield from shown("provinces")

    _, longest = yield from run(filled_in(6)[0])
    say(f"printing held the desktop for {longest:.2f} s at most")
    pdf = (HERE / "map.pdf").read_bytes()
    assert b"/Subtype /Image" in pdf and b"DCTDecode" not in pdf
    if os.environ.get("TEMAP_PICTURES"):
        shutil.copy(HERE / "map.png", Path(os.environ["TEMAP_PICTURES"], "print.png"))
    layout = project.layoutManager().layoutByName("North America")
    assert layout.referenceMap().extent().width() < 0.9 * te.extent().width()
    assert words_of(layout) >= {"Coastlines", "Province outlines", "Flags: near the edge",
                                "Longitude and latitude", "Noisy coherency"}, words_of(layout)

    yield from run(filled_in(7)[0])
    assert "Canadian Shield" in (HERE / "report.html").read_text(encoding="utf-8")


def words_of(layout):
    return {item.text() for item in layout.items() if isinstance(item, QgsLayoutItemLabel)}


def inputs():
    return {"TOPOGRAPHY": project.mapLayersByName("etopo5")[0], "GRAVITY_KIND": "geoid",
            "GRAVITY": project.mapLayersByName("egm96_15")[0], "SPACING": 60}


def run_again(te):
    """To the same files, in another region, and then to temporary ones."""
    first = project.layoutManager().layoutByName("North America").referenceMap().layers()[-1]
    drape, count = Path(first.source()).read_bytes(), len(project.mapLayers())
    yield from run(dialog_for("estimate", **inputs(), REGION="10/40/-35/-10", METHOD="fqu",
                              K0=3.081, OUTPUT=te.source()))
    fresh = QgsRasterLayer(te.source())
    name = "fqu, spacing 60 km, k0 3.081 (te)"
    assert len(project.mapLayers()) == count and te.name() == f"Te: {name}", te.name()
    for node in project.layerTreeRoot().findGroup(name).findLayers():
        assert node.layer().crs().toProj() == fresh.crs().toProj(), node.layer().crs().toProj()
        assert fresh.extent().buffered(1).contains(node.layer().extent()), node.name()
    centre = fresh.extent().center()
    assert te.dataProvider().sample(centre, 1) == fresh.dataProvider().sample(centre, 1)
    assert te.renderer().classificationMax() == fresh.renderer().classificationMax()

    quick = {"TE": te, "DPI": 60, "RELIEF": "none", "PNG": None}
    yield from run(dialog_for("layout", **quick, TITLE="Again", OUTPUT=str(HERE / "map.pdf")))
    assert Path(first.source()).read_bytes() == drape
    assert "Noisy admittance" in words_of(project.layoutManager().layoutByName("Again"))
    processing.run("temap:layout", {**quick, "TITLE": "Passing", "TE_BAND": "load_ratio",
                                    "OUTPUT": "TEMPORARY_OUTPUT"})
    assert "Load ratio F" in words_of(project.layoutManager().layoutByName("Passing"))


def use_batch_mode():
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("temap:estimate")
    dialog = BatchAlgorithmDialog(algorithm, parent=window)
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow()
    for row, method in enumerate(("Bouguer coherency by load deconvolution (bcd)",
                                  "Temap's own band-averaged likelihood (likelihood)")):
        cells = panel.wrappers[row]
        for name, value in inputs().items():
            cells[panel.parameter_to_column[name]].setParameterValue(value, createContext())
        fill(cells[panel.parameter_to_column["METHOD"]].wrappedWidget(), method)
        fill(cells[panel.parameter_to_column["REGION"]].wrappedWidget(), "115/150/-38/-12")
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(HERE / f"batch{row}.tif"))
    dialog.mainWidget().checkLoadLayersOnCompletion.setChecked(True)
    dialog.runButton().click()
    yield lambda: any(name.startswith("Te: likelihood") for name in grouped())
    yield lambda: dialog.runButton().isEnabled()
    assert [gdal.Open(str(HERE / f"batch{row}.tif")).GetMetadataItem("parameter_method")
            for row in (0, 1)] == ["bcd", "likelihood"]
    dialog.close()


def use_the_designer():
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "sample_projects/prepare-estimate-overlay.model3"))
    assert model.validate() == (True, []), model.validate()
    designer = ModelerDialog.create(model)
    designer.show()
    child = model.childAlgorithm("estimate")
    form = ModelerParametersDialog(child.algorithm(), designer.model(), "estimate",
                                   child.configuration())
    form.show()
    yield pause(0.2)
    picture(designer, "designer")
    assert form.createAlgorithm().parameterSources()["GRAVITY"][0].outputChildId() == "bouguer"
    form.close()
    designer.close()


def look_at_every_dialog():
    too_tall = []
    for algorithm in QgsApplication.processingRegistry().providerById("temap").algorithms():
        dialog = dialog_for(algorithm.name())
        yield pause(0.05)
        picture(dialog, f"dialog-{algorithm.name()}")
        # The output is the last field that must be filled.
        output = dialog.mainWidget().wrappers.get("OUTPUT") or dialog.mainWidget().wrappers["FETCH"]
        output = output.wrappedWidget()
        view = dialog.mainWidget().findChild(QScrollArea).viewport()
        if output.mapTo(view, QPoint(0, output.height())).y() > view.height():
            too_tall.append(algorithm.name())
        dialog.close()
    assert not too_tall, too_tall


def save():
    """test_desktop.py opens it again, when the temporary files are gone."""
    assert QgsProject.instance().write(str(HERE / "saved.qgz"))


def steps():
    window.resize(1450, 900)
    install()
    yield from load_and_estimate()
    te = grouped()["Te: bcd (te)"]
    yield from zoom_to(te)
    yield from look_at_the_group(te)
    yield from inspect(te)
    yield from overlay_print_and_report(te)
    yield from run_again(te)
    yield from use_batch_mode()
    yield from use_the_designer()
    yield from look_at_every_dialog()
    save()
