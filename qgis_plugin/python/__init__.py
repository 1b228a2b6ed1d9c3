"""Temap for QGIS. The plugin is C++; this package only loads it."""

from typing import Optional

from qgis.gui import QgisInterface

from .plugin import Plugin, register_provider

__all__ = ["classFactory", "register_provider"]


def classFactory(iface: Optional[QgisInterface]) -> Plugin:
    return Plugin(iface)
