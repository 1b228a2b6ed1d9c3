"""What QGIS gives an algorithm, as the command's text. It reads layers, so it runs before the
algorithm moves to its own thread."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import (QgsMapLayer, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingParameters,
                       QgsProcessingUtils, QgsProperty, QgsRasterLayer, QgsRectangle,
                       QgsVectorLayer)

from ..command import Parameter, TemapError
from ..words import key_of
from . import sources
from .definitions import numbers_in


def _is_empty(value: Any) -> bool:
    is_null = type(value).__name__ == "QVariant" and value.isNull()
    return value is None or is_null or isinstance(value, str) and not value


def _is_a_part(source: QgsProcessingFeatureSourceDefinition) -> bool:
    return bool(source.selectedFeaturesOnly or source.featureLimit >= 0
                or getattr(source, "filterExpression", ""))


class Reader:
    def __init__(self, algorithm: QgsProcessingAlgorithm, given: dict[str, Any],
                 context: QgsProcessingContext) -> None:
        self.algorithm, self.given, self.context = algorithm, given, context
        self.values: dict[str, str] = {}

    def read(self, parameter: Parameter) -> None:
        name, kind = parameter.name, parameter.type
        value = self.given.get(key_of(name))
        if _is_empty(value) or self.values.get(name):
            return
        if kind == "layer":
            layer = value if isinstance(value, QgsMapLayer) else self._loaded(self._text(name))
            kind = "vector" if isinstance(layer, QgsVectorLayer) else "file"
        if parameter.subtype == "area":
            text = self._area(name, value)
        elif isinstance(value, str) and value.lower() in parameter.data_names and not (
                os.path.isfile(value) or self._loaded(value) is not None):
            text = value
        elif kind == "flag":
            text = "true" if self._as("Boolean", name) else ""
        elif kind == "region":
            text = self._region(name, value)
        elif kind in ("raster", "file"):
            text = self._raster(name, value, kind == "raster")
        elif kind == "vector":
            text = self._vector(name, value)
        elif kind == "value_or_raster":
            text = self._values_or_rasters(parameter, value)
        elif parameter.is_output:
            text = self._as("FileOutput" if kind == "file_output" else "OutputLayer", name)
        elif isinstance(value, QgsMapLayer):
            raise TemapError(f"--{name} is a layer, but cannot be one here")
        else:
            text = self._text(name)
        self.values[name] = text

    def _as(self, kind: str, name: str) -> Any:
        return getattr(QgsProcessingParameters, f"parameterAs{kind}")(
            self.algorithm.parameterDefinition(key_of(name)), self.given, self.context)

    def _text(self, name: str) -> str:
        return str(self._as("String", name))

    def _loaded(self, reference: str) -> QgsMapLayer | None:
        return QgsProcessingUtils.mapLayerFromString(reference, self.context, False)

    def _raster_in(self, item: Any, name: str) -> QgsRasterLayer | None:
        if not isinstance(item, QgsMapLayer):
            item = QgsProcessingUtils.mapLayerFromString(item, self.context, False,
                                                         QgsProcessingUtils.LayerHint.Raster)
            return item if isinstance(item, QgsRasterLayer) else None
        if not isinstance(item, QgsRasterLayer):
            raise TemapError(f"--{name} is the layer '{item.name()}', which is not a raster")
        return item

    def _companion(self, name: str, text: str) -> None:
        """What the user typed outranks what the layer says."""
        if text and not self._text(name):
            self.values[name] = text

    def _settings(self, name: str, rasters: list[tuple[QgsRasterLayer | None, str]]) -> None:
        """One set of companions serves every raster of a parameter."""
        settings = {(sources.crs_of(own),
                     sources.no_data_of(own, band or self._text(f"{name}-band")))
                    if own is not None and own.isValid() else ("", "") for own, band in rasters}
        if len(settings) > 1:
            raise TemapError(f"the layers of --{name} differ in the CRS or the no-data values that "
                             "are set on them: set the same on each, or export them first")
        for crs, no_data in settings:
            self._companion(f"{name}-crs", crs)
            self._companion(f"{name}-nodata", no_data)

    def _raster(self, name: str, value: Any, may_open: bool) -> str:
        reference = self._text(name)
        layer = self._raster_in(value if isinstance(value, QgsMapLayer) else reference, name)
        if layer is None and may_open and not os.path.exists(reference):
            layer = self._as("RasterLayer", name)
        self._settings(name, [(layer, "")])
        return reference if layer is None else sources.file_of(layer)

    def _values_or_rasters(self, parameter: Parameter, value: Any) -> str:
        name = parameter.name
        items = list(value) if isinstance(value, (list, tuple)) else [value]
        if not isinstance(value, (list, tuple, QgsMapLayer)):
            text = self._text(name)
            if not text and not isinstance(value, QgsProperty):
                raise TemapError(f"--{name} must be a number, a word, a raster layer or a file")
            is_one = os.path.exists(text) or self._raster_in(text, name) is not None
            items = [text] if is_one else [piece.strip() for piece in text.split(",")]
        pieces, rasters = [], []
        for item in items:
            text = "" if isinstance(item, QgsMapLayer) else str(item)
            # A parameter's own word must not be taken for a layer of that name.
            if not isinstance(item, QgsMapLayer) and (text in ("", parameter.default)
                                                      or numbers_in(text, ",")):
                pieces.append(text)
                continue
            layer, band = self._raster_in(text or item, name), ""
            if layer is None and "#" in text:
                source, _, band = text.rpartition("#")
                layer = self._raster_in(source, name)
            pieces.append(text if layer is None
                          else sources.file_of(layer) + (f"#{band}" if band else ""))
            rasters.append((layer, band))
        self._settings(name, rasters)
        return ",".join(pieces)

    def _area(self, name: str, value: Any) -> str:
        if isinstance(value, (QgsMapLayer, QgsProcessingFeatureSourceDefinition)):
            return self._vector(name, value)
        text = "" if isinstance(value, QgsRectangle) else self._text(name)
        if not text or text.endswith("]") and len(numbers_in(text.split("[")[0], ",")) == 4:
            return self._region(name, value)
        layer = text.removesuffix("|selected")
        if not isinstance(self._loaded(layer), QgsVectorLayer):
            return text
        return self._vector(name, QgsProcessingFeatureSourceDefinition(layer, layer != text))

    def _vector(self, name: str, value: Any) -> str:
        definition = self.algorithm.parameterDefinition(key_of(name))
        source = QgsProcessingParameters.parameterAsSource(definition, {key_of(name): value},
                                                           self.context)
        if source is None:  # A table that only Temap reads.
            return self._text(name)
        if source.sourceCrs().isValid():
            self._companion(f"{name}-crs", sources.wkt_of(source.sourceCrs()))
        is_defined = isinstance(value, QgsProcessingFeatureSourceDefinition)
        layer = QgsProcessingParameters.parameterAsVectorLayer(
            definition, {key_of(name): value.source if is_defined else value}, self.context)
        if layer is None or sources.differs_from_file(layer) or is_defined and _is_a_part(value):
            return sources.exported(source, self.context)
        path, _, table = str(layer.source()).partition("|layername=")
        self._companion(f"{name}-layer", table)
        return path

    def _region(self, name: str, value: Any) -> str:
        text = value if isinstance(value, str) else ""
        if len(numbers_in(text, "/")) == 4:
            return text
        if "/" in text.split("[")[0] and not os.path.exists(text):
            raise TemapError(f"--{name} is '{text}', but must be four numbers, as W/E/S/N")
        # QGIS would sort the ends of an extent that crosses 180°, and take the rest of the world.
        ends = numbers_in(text.split("[")[0], ",")
        if len(ends) != 4:
            box = self._as("Extent", name)
            ends = [box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()]
        crs = self._as("ExtentCrs", name)
        if crs.isValid():
            self._companion(f"{name}-crs", sources.wkt_of(crs))
        return "/".join(map(repr, ends))
