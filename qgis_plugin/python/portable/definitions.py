"""The command's parameters as QGIS's, of the same types as the native provider's."""

from __future__ import annotations

import html
import os
import re
import sys
from typing import Any

from qgis import core
from qgis.core import QgsProcessing, QgsProcessingContext, QgsProcessingParameterDefinition

from ..command import Parameter
from ..words import key_of, translated


def numbers_in(text: str, separator: str) -> list[float]:
    """Every piece as a number, or else none."""
    try:
        return [float(piece) for piece in text.split(separator)]
    except ValueError:
        return []


def names_a_file(value: Any) -> bool:
    """It may be wrapped as GDAL and QGIS wrap them, or followed by #BAND."""
    if not isinstance(value, str):
        return False
    pieces = [value, value.split("|")[0], value.rpartition("#")[0], *re.findall('"([^"]+)"', value)]
    return any(map(os.path.exists, pieces))


def _also_taking(base: Any, test: Any) -> Any:
    class Wider(base):  # type: ignore[misc]
        def clone(self) -> Any:
            return Wider(self)

        def checkValueIsAcceptable(self, value: Any,
                                   context: QgsProcessingContext | None = None) -> bool:
            is_named = isinstance(value, str) and value.lower() in self.metadata().get(
                "temap_names", ())
            return bool(is_named or test(value) or super().checkValueIsAcceptable(value, context))

    return Wider


# Temap reads files that QGIS does not, such as ICGEM's, and takes a region as W/E/S/N.
Raster = _also_taking(core.QgsProcessingParameterRasterLayer, names_a_file)
Vector = _also_taking(core.QgsProcessingParameterFeatureSource, names_a_file)
Layer = _also_taking(core.QgsProcessingParameterMapLayer, names_a_file)
Region = _also_taking(core.QgsProcessingParameterExtent,
                      lambda value: isinstance(value, str) and len(numbers_in(value, "/")) == 4)
# An area is text, or a layer, some of its features, or an extent.
Area = _also_taking(core.QgsProcessingParameterString,
                    lambda value: value is not None and not isinstance(value, str))


def _number(own: Parameter, key: str, label: str, optional: bool) -> Any:
    kinds, whole = core.QgsProcessingParameterNumber.Type, own.type == "integer"
    largest = 2**31 - 1 if whole else sys.float_info.max
    default = (int if whole else float)(own.default) if own.default else None
    number = core.QgsProcessingParameterNumber(
        key, label, kinds.Integer if whole else kinds.Double, default, optional,
        -largest if own.minimum is None else own.minimum,
        largest if own.maximum is None else own.maximum)
    if not whole:
        number.setMetadata({"widget_wrapper": {"decimals": 3}})
    return number


def _of_type(own: Parameter) -> Any:
    key, default, optional = key_of(own.name), own.default or None, own.use != "required"
    label = translated(own.label) + (f" ({own.unit})" if own.unit and own.type != "region" else "")
    sources, made = QgsProcessing.SourceType, own.use != "advanced"
    if own.subtype == "area":
        return Area(key, label, default, False, optional)
    if own.subtype == "folder":
        return core.QgsProcessingParameterFolderDestination(key, label, default, optional)
    if own.type in ("number", "integer"):
        return _number(own, key, label, optional)
    if own.type in ("region", "raster", "layer"):
        return {"region": Region, "raster": Raster, "layer": Layer}[own.type](
            key, label, default, optional)
    if own.type in ("file", "folder"):
        behaviour = getattr(core.QgsProcessingParameterFile.Behavior, own.type.capitalize())
        return core.QgsProcessingParameterFile(key, label, behaviour, None, default, optional)
    if own.type == "flag":
        return core.QgsProcessingParameterBoolean(key, label, False, optional)
    if own.type == "choice":
        return core.QgsProcessingParameterEnum(key, label, own.choices, False, default, optional,
                                               True)
    if own.type == "vector":
        return Vector(key, label, [sources.TypeVector], default, optional)
    if own.type == "field":
        return core.QgsProcessingParameterField(key, label, default, key_of(own.parent),
                                                optional=optional)
    if own.type == "raster_output":
        return core.QgsProcessingParameterRasterDestination(key, label, default, optional, made)
    if own.type == "vector_output":
        return core.QgsProcessingParameterVectorDestination(
            key, label, sources.TypeVectorAnyGeometry, default, optional, made)
    if own.type == "file_output":
        filters = ";;".join(f"{word.upper()} files (*.{word})" for word in own.choices)
        return core.QgsProcessingParameterFileDestination(key, label, filters, default, optional,
                                                          made)
    return core.QgsProcessingParameterString(key, label, default, False, optional)


def _field_kind(own: Parameter) -> str:
    """Which of the fields in widgets.py it gets; or none, for QGIS's own."""
    if own.subtype == "area":
        return "area"
    if own.type == "text":
        return "value" if own.unit.startswith("km") or own.unit == "kg/m³" else ""
    return own.type.replace("_", " ") if own.type in ("region", "choice", "value_or_raster") else ""


def define_file(file: dict[str, str]) -> Any:
    """The output for a file of an output folder."""
    kind = {"raster_output": core.QgsProcessingOutputRasterLayer,
            "vector_output": core.QgsProcessingOutputVectorLayer,
            "file_output": core.QgsProcessingOutputHtml}[file["type"]]
    return kind(key_of(file["name"]), translated(file["label"]))


def define(own: Parameter, heading: str) -> QgsProcessingParameterDefinition:
    definition = _of_type(own)
    definition.setHelp(html.escape(translated(own.help), False).replace('"', "&quot;"))
    metadata = definition.metadata()
    if heading:
        metadata["temap_heading"] = translated(heading)
    if own.data_names:
        metadata["temap_names"] = own.data_names
    if kind := _field_kind(own):
        metadata["widget_wrapper"] = {"class": __package__.rpartition(".")[0] + ".widgets.Chooser"}
        metadata["temap_field"] = {"kind": kind, "is_list": own.is_list,
                                   "labels": list(map(translated, own.choice_labels))}
    definition.setMetadata(metadata)
    flags = QgsProcessingParameterDefinition.Flag
    if own.use == "advanced" and not own.is_output:
        definition.setFlags(definition.flags() | flags.FlagAdvanced)
    if own.use == "hidden":
        definition.setFlags(definition.flags() | flags.FlagHidden)
    return definition
