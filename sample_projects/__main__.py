"""Builds a sample with the QGIS provider, as a user's own PyQGIS script would."""

import argparse
import shutil
import sys
from pathlib import Path

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsMapLayer,
                       QgsProcessingContext, QgsProcessingFeedback, QgsProject, QgsRasterLayer,
                       QgsReferencedRectangle, QgsVectorLayer)

from .recipes import RECIPES, Data, Recipe, Settings, real_data

HERE = Path(__file__).resolve().parent


class Messages(QgsProcessingFeedback):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.notes: list[str] = []

    def pushInfo(self, info: str) -> None:
        self.notes.append(info)

    def pushWarning(self, warning: str) -> None:
        print(f"warning: {warning}", file=sys.stderr)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        print(error, file=sys.stderr)


def run(name: str, settings: Settings) -> list[str]:
    """Returns the lines of the log."""
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"temap:{name}")
    values = {key: str(value) if isinstance(value, Path) else value
              for key, value in settings.items()}
    messages = Messages()
    if not algorithm.run(values, context, messages)[1]:
        raise SystemExit(f"temap:{name} failed.")
    return messages.notes


def missing_data() -> list[str]:
    (line,) = [own for own in run("data", {}) if own.startswith("missing: ")]
    return line.removeprefix("missing: ").split(",")


def synthetic_data(folder: Path, spacing: int) -> Data:
    plate, provinces = folder / "plate.tif", folder / "pattern.gpkg"
    run("synthesize", {"TE": "ellipse", "SPACING": spacing, "SIZE": 5120 // spacing,
                       "OUTPUT": plate, "PROVINCES": provinces})
    return Data({"TOPOGRAPHY": plate, "GRAVITY": plate}, "a synthetic plate under fractal loads",
                provinces, "name", "name")


def show(layer: QgsMapLayer, visible: bool = True) -> None:
    """Puts a layer on top of the group that the print map has made."""
    project = QgsProject.instance()
    group = project.layerTreeRoot().findGroup("Temap")
    group.insertLayer(0, project.addMapLayer(layer, False)).setItemVisibilityChecked(visible)


def build(recipe: Recipe, folder: Path, is_draft: bool) -> Path:
    spacing = 40 if is_draft else 20
    data = real_data(missing_data()) if recipe.region else synthetic_data(folder, spacing)
    grid: Settings = {"REGION": recipe.region, "SPACING": spacing} if recipe.region else {}
    inputs = {**data.inputs, **grid}
    te, provinces, axes = folder / "te.tif", folder / "provinces.gpkg", folder / "axes.gpkg"
    page: Settings = {"TE": te, "TITLE": recipe.title, "SOURCES": data.credit,
                      "OUTPUT": folder / "map.pdf", "PNG": folder / "map.png", **recipe.page}
    if recipe.is_a_study:
        run("study", {**data.inputs, "AREA": recipe.region, "SPACING": spacing,
                      "PROVINCES": data.provinces or "none", "OUTPUT": folder})
        # The study has its own printed map. This page is one that can be edited in QGIS.
        page.update({"OUTPUT": folder / "layout.pdf", "PNG": None})
    else:
        run("estimate", {**inputs, **recipe.estimate, "OUTPUT": te})
    if is_draft:
        page.update({"DPI": 60, "RELIEF": "none"})
    if data.provinces and not recipe.is_a_study:
        run("provinces", {"TE": te, "PROVINCES": data.provinces, "GROUP_BY": data.group_field,
                          "OUTPUT": provinces, "FIGURE": folder / "provinces.png"})
    if data.provinces:
        page.update({"PROVINCES": provinces, "LABEL_FIELD": data.name_field})
    if recipe.anisotropy:
        run("anisotropy", {**inputs, **recipe.anisotropy, "OUTPUT": folder / "anisotropy.tif",
                           "AXES": axes, **({"NULL_PLATES": 10} if is_draft else {})})
        page["OVERLAY"] = axes
    run("layout", page)

    project = QgsProject.instance()
    te_layer = QgsRasterLayer(str(te), "Elastic thickness")
    show(te_layer)
    for coast in project.mapLayersByName("Coastlines"):
        show(coast.clone())
    if data.provinces:
        show(QgsVectorLayer(f"{provinces}|layername=provinces", "Te by province"), False)
    if recipe.anisotropy:
        show(QgsVectorLayer(f"{axes}|layername=axes", "Weak axes"))
    crs = te_layer.crs() if recipe.region else QgsCoordinateReferenceSystem()
    project.setCrs(crs)
    project.setTitle(recipe.title)
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(te_layer.extent(), crs))
    project.writeEntry("Paths", "/Absolute", False)
    path = folder / f"{folder.name}.qgz"
    if not project.write(str(path)):
        raise SystemExit(f"{path} could not be written: {project.error()}")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("name", nargs="?", default="north-america", choices=RECIPES)
    parser.add_argument("--plugins", type=Path, default=HERE.parent / "build" / "plugin",
                        help="the folder that holds the temap plugin")
    parser.add_argument("--output", type=Path, default=HERE / "output",
                        help="where the sample's folder goes")
    parser.add_argument("--draft", action="store_true", help="make it coarse and quick")
    options = parser.parse_args()
    folder = options.output.resolve() / options.name
    folder.mkdir(parents=True, exist_ok=True)

    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, str(options.plugins))
    import temap
    temap.register_provider()
    project = build(RECIPES[options.name], folder, options.draft)
    shutil.copy(HERE / "prepare-estimate-overlay.model3", folder)
    QgsProject.instance().clear()
    application.exitQgis()
    if RECIPES[options.name].is_a_study:
        print(f"Read the report:   xdg-open {folder / 'report.html'}")
    print(f"The Te map:        {folder / 'te.tif'}\n"
          f"See it printed:    xdg-open {folder / 'map.png'}\n"
          f"Open it in QGIS:   qgis {project}\n"
          "Add Temap to QGIS: scripts/install-plugin")


main()
