"""What becomes of an output: which of its layers are loaded, and which are only reloaded."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any, Callable

from qgis.core import (QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingLayerPostProcessorInterface, QgsProcessingUtils)
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..command import Command, Parameter
from ..words import key_of, translated
from . import layers


class _MainThread(QObject):  # type: ignore[misc]
    asked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.asked.connect(self.do)

    def do(self, work: Callable[[], None]) -> None:
        work()


_main_thread = _MainThread()


class _Presenter(QgsProcessingLayerPostProcessorInterface):  # type: ignore[misc]
    # Some versions of QGIS let Python's side of it be collected.
    waiting: list[_Presenter] = []

    def __init__(self, shown: dict[str, Any]) -> None:
        super().__init__()
        self.shown = shown
        self.waiting.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> None:
        layers.place(layer, context.project(), self.shown)
        self.shown = {"layers": []}


class Output:
    """It is made while the algorithm is prepared, when the project may be read."""

    def __init__(self, parameter: Parameter, path: str, context: QgsProcessingContext) -> None:
        self.parameter, self.project = parameter, context.project()
        self.is_vector = parameter.type == "vector_output"
        files = {key_of(own["name"]): os.path.join(os.path.abspath(path), own["file"])
                 for own in parameter.files}
        self.results = {key_of(parameter.name): path, **files}
        # A folder is shown by its main file.
        self.path = path = next(iter(files.values()), path)
        # On the desktop the run gets a context of its own, so the wish to load is carried over.
        pending = context.layersToLoadOnCompletion()
        self.wish = pending.pop(path, None)
        context.setLayersToLoadOnCompletion(pending)
        if files and self.project is not None:
            self.wish = QgsProcessingContext.LayerDetails("", self.project, next(iter(files)),
                                                          QgsProcessingUtils.LayerHint.Raster)
        found = [] if self.project is None else layers.layers_from(self.project, path)
        self.open_tables = {layers.table_of(own) for own in found}
        self.has_group = any(layers.te_group_of(own, self.project) is not None for own in found)
        self.te_maps = [] if self.project is None else [
            own.source() for own in self.project.mapLayers().values()
            if own.customProperty(layers.ROLE) == "te"]

    def present(self, command: Command, tables: list[str], context: QgsProcessingContext) -> None:
        is_a_layer = self.parameter.type != "file_output" or self.parameter.files
        if not is_a_layer or self.wish is None and not self.open_tables:
            return
        tables = tables if self.is_vector else []
        shown = json.loads(command.ask("--layers", self.path, *self.te_maps))
        if self.open_tables:
            _main_thread.asked.emit(
                lambda: layers.reload(self.project, command, self.path, tables, shown))
        if self.wish is None:
            return
        title = translated(self.parameter.label)
        if not tables and not (self.has_group if shown["layers"] else self.open_tables):
            self._load(context, self.path, title, self.wish.layerTypeHint, shown)
        for table in tables:
            name = title if table == tables[0] else table.replace("_", " ").capitalize()
            if table not in self.open_tables:
                self._load(context, f"{self.path}|layername={table}", name,
                           QgsProcessingUtils.LayerHint.Vector, shown)

    def _load(self, context: QgsProcessingContext, source: str, name: str, hint: Any,
              shown: dict[str, Any]) -> None:
        name += "" if layers.is_temporary(self.path) else f" ({Path(self.path).stem})"
        details = QgsProcessingContext.LayerDetails(name, self.wish.project, self.wish.outputName,
                                                    hint)
        details.forceName = True
        context.addLayerToLoadOnCompletion(source, details)
        context.layerToLoadOnCompletionDetails(source).setPostProcessor(_Presenter(shown))
