"""A result's layers in the project. All of this runs on the main thread."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis import utils
from qgis.core import (QgsDataProvider, QgsLayerTreeGroup, QgsMapLayer, QgsProcessingUtils,
                       QgsProject, QgsRasterLayer, QgsVectorLayer)
from qgis.PyQt.QtCore import QTimer

from ..command import Command
from ..words import translated
from .band_styles import SEEN, apply_style, drawn, has_users_ramp, look_of

# It marks a Te map's group, and says what each layer shows. The native plugin reads it too.
ROLE = "temap/role"


def is_temporary(path: str) -> bool:
    return Path(QgsProcessingUtils.tempFolder()) in Path(path).parents


def layers_from(project: QgsProject, path: str) -> list[QgsMapLayer]:
    files = {own: own.source().split("|")[0] for own in project.mapLayers().values()}
    return [own for own, file in files.items()
            if os.path.exists(path) and os.path.exists(file) and os.path.samefile(file, path)]


def table_of(layer: QgsMapLayer) -> str:
    return str(layer.source()).partition("|layername=")[2].split("|")[0]


def te_group_of(layer: QgsMapLayer, project: QgsProject) -> QgsLayerTreeGroup | None:
    node = project.layerTreeRoot().findLayer(layer.id())
    return node.parent() if node is not None and node.parent().customProperty(ROLE) else None


def _describe(group: QgsLayerTreeGroup, path: str, shown: dict[str, Any]) -> None:
    run = shown["title"] + ("" if is_temporary(path)
                            else f" ({shown.get('place', Path(path).stem)})")
    titles = {own["role"]: own["title"] for own in shown["layers"]}
    group.setName(run)
    for layer in (node.layer() for node in group.findLayers()):
        if layer is None or layer.customProperty(ROLE) not in titles:
            continue
        layer.setName(f"{translated(titles[layer.customProperty(ROLE)])}: {run}")
        metadata = layer.metadata()
        metadata.setTitle(layer.name())
        metadata.setAbstract(shown["methods"])
        layer.setMetadata(metadata)
        if layer.customProperty(ROLE) == "flags":
            layer.setDisplayExpression("meaning")


def _te_group(thickness: QgsMapLayer, project: QgsProject, shown: dict[str, Any]) -> Any:
    group = QgsLayerTreeGroup()
    group.setCustomProperty(ROLE, "te")
    for own in shown["layers"]:
        is_te = own["role"] == "te"
        layer = thickness if is_te else project.addMapLayer(
            (QgsRasterLayer if own["style"] else QgsVectorLayer)(own["source"]), False)
        if own["style"]:
            apply_style(layer, own["style"])
        layer.setCustomProperty(ROLE, own["role"])
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(own.get("visible", is_te))
        node.setExpanded(is_te)
    _describe(group, thickness.source(), shown)
    return group


def place(layer: QgsMapLayer, project: QgsProject | None, shown: dict[str, Any]) -> None:
    """Styles a layer that Processing has loaded, and moves it to the group Temap."""
    layer.loadDefaultStyle()
    layer.triggerRepaint()
    node = None if project is None else project.layerTreeRoot().findLayer(layer)
    if project is None or node is None:
        return
    root = project.layerTreeRoot()
    results = root.findGroup("Temap")
    results = root.insertGroup(0, "Temap") if results is None else results
    results.insertChildNode(0, _te_group(layer, project, shown) if shown["layers"]
                            else node.clone())
    node.parent().removeChildNode(node)
    if shown["layers"] and utils.iface is not None:
        # The next dialog then starts with this map.
        layer_id = layer.id()
        QTimer.singleShot(0, lambda: utils.iface.setActiveLayer(project.mapLayer(layer_id)))


def _band_name(layer: QgsRasterLayer, number: float) -> str:
    return str(layer.bandName(int(number))).rpartition(": ")[2] if number else ""


def _reload(layer: QgsMapLayer, command: Command) -> None:
    number = drawn(layer)[0] if isinstance(layer, QgsRasterLayer) else 0
    band = _band_name(layer, number)
    kept = layer.renderer().clone() if number and has_users_ramp(layer) else None
    layer.setDataSource(layer.source(), layer.name(), layer.providerType(),
                        QgsDataProvider.ProviderOptions(), True)
    layer.setCrs(layer.dataProvider().crs())
    if kept is not None and number <= layer.bandCount() and _band_name(layer, number) == band:
        layer.setRenderer(kept)
        layer.setProperty(SEEN, drawn(layer))
    elif look := band and look_of(command, layer, band):
        apply_style(layer, look["style"])
    else:
        layer.loadDefaultStyle()
    layer.triggerRepaint()


def reload(project: QgsProject, command: Command, path: str, tables: list[str],
           shown: dict[str, Any]) -> None:
    """Layers that show a file, or these tables of it, would else keep the old pixels and CRS."""
    for layer in layers_from(project, path):
        if table_of(layer) in ("", *tables):
            _reload(layer, command)
        group = te_group_of(layer, project)
        if group is not None and shown["layers"]:
            _describe(group, path, shown)
    for own in shown["layers"]:
        for layer in [] if own["style"] else layers_from(project, own["source"].split("|")[0]):
            if own["source"].endswith(f"={table_of(layer)}"):
                _reload(layer, command)
