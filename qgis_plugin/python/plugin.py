"""Chooses the provider, and loads Temap's libraries. qgis_process loads Python plugins only."""

from __future__ import annotations

import configparser
import ctypes
import hashlib
import html
import os
import tempfile
from pathlib import Path
from typing import Optional

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsProcessingProvider
from qgis.gui import QgisInterface, QgsMessageBar, QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

from .portable.provider import Provider
from .words import translated

FOLDER = Path(__file__).resolve().parent
ICON = os.fsencode(FOLDER / "icon.svg")
# What the user is yet to be told.
_remarks: list[str] = []


def _private_copy(library: Path) -> Path:
    """A copy named by its hash, since installing over a loaded library crashes QGIS."""
    content = library.read_bytes()
    cache = Path(QgsApplication.qgisSettingsDirPath()) / "temap-libraries"
    copy = cache / f"{library.stem}-{hashlib.sha256(content).hexdigest()[:16]}{library.suffix}"
    if not copy.exists():
        cache.mkdir(parents=True, exist_ok=True)
        # Removing a file does not disturb a process that has it loaded.
        for stale in cache.glob(f"{library.stem}-*"):
            if stale != copy:
                stale.unlink(missing_ok=True)
        with tempfile.NamedTemporaryFile(dir=cache, delete=False) as partial:
            partial.write(content)
        os.replace(partial.name, copy)
    return copy


def _load(name: str) -> ctypes.CDLL:
    """Raises OSError if it does not fit this QGIS."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    built_for = metadata["general"].get("builtForQgis", "")
    # Another release's libraries may be there still, and two in one process would crash it.
    if built_for.split(".")[:2] != Qgis.version().split(".")[:2]:
        raise OSError(f"they were built for QGIS {built_for}")
    return ctypes.CDLL(str(_private_copy(FOLDER / f"lib{name}.so")))


def _translate() -> None:
    translator = QTranslator(QCoreApplication.instance())
    if translator.load(QLocale(QgsApplication.locale()), "temap", "_", str(FOLDER / "i18n")):
        QCoreApplication.installTranslator(translator)


def register_provider() -> None:
    """Adds the temap provider to Processing. Standalone PyQGIS scripts call this themselves."""
    registry = QgsApplication.processingRegistry()
    if registry.providerById("temap") is not None:
        return
    _translate()
    if (FOLDER / "libtemap_provider.so").exists():
        try:
            _load("temap_provider").temap_register_provider(ICON)
            return
        except OSError as error:
            _remarks.append(translated(
                "Temap's libraries do not load in this QGIS, so it runs the temap command instead. "
                "For the inspector and the print map, run scripts/install-plugin in Temap's source "
                "folder.") + f" ({error})")
    provider = Provider()
    registry.addProvider(provider)
    _remarks.extend(filter(None, [provider.trouble]))
    for remark in _remarks:
        QgsMessageLog.logMessage(remark, "Temap", Qgis.MessageLevel.Warning, False)


def _remark_on(bar: QgsMessageBar, remark: str, provider: QgsProcessingProvider) -> None:
    """What the provider warns of goes away when it is mended."""
    item = QgsMessageBarItem("Temap", html.escape(remark), Qgis.MessageLevel.Warning, 0)
    bar.pushItem(item)

    def review() -> None:
        if remark != provider.warningMessage() and item in bar.items():
            bar.popWidget(item)

    if remark == provider.warningMessage():
        provider.algorithmsLoaded.connect(review)


class Plugin:
    def __init__(self, iface: Optional[QgisInterface]) -> None:
        self.iface = iface
        self.dock_library: Optional[ctypes.CDLL] = None
        self.inspector = ctypes.c_void_p()

    def initProcessing(self) -> None:
        register_provider()

    def initGui(self) -> None:
        register_provider()
        if self.iface is None:
            return
        provider = QgsApplication.processingRegistry().providerById("temap")
        while _remarks:
            _remark_on(self.iface.messageBar(), _remarks.pop(), provider)
        if provider.algorithm("layout") is None or not (FOLDER / "libtemap_dock.so").exists():
            return
        self.dock_library = _load("temap_dock")
        open_inspector = self.dock_library.temap_open_inspector
        open_inspector.restype = ctypes.c_void_p
        desktop = ctypes.c_void_p(sip.unwrapinstance(self.iface))
        self.inspector = ctypes.c_void_p(open_inspector(desktop, ICON))

    def unload(self) -> None:
        """The provider stays until QGIS exits: an open dialog would crash without it."""
        if self.dock_library is not None:
            self.dock_library.temap_close_inspector(self.inspector)
            self.dock_library = None
