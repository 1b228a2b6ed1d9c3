"""An algorithm of the command as QGIS sees it."""

from __future__ import annotations

import os
from typing import Any
from urllib.parse import quote

from qgis.core import (QgsNetworkAccessManager, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingFeedback, QgsProcessingUtils)
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtNetwork import QNetworkProxy

from ..command import Algorithm, Command, Listener, Parameter, TemapError
from ..words import key_of, translated
from .definitions import define, define_file
from .outputs import Output
from .values import Reader


def _in_dialog_terms(own: Parameter) -> str:
    where = ""
    if own.use == "hidden":
        where = (", or set on the layer" if own.name.endswith(("-crs", "-nodata", "-layer"))
                 else ", in a script, or beforehand in Import a grid")
    return f"“{translated(own.label)}” ({key_of(own.name)}{where})"


def _proxy_of_qgis() -> str:
    proxy = QgsNetworkAccessManager.instance().fallbackProxy()
    if not proxy.hostName():
        return ""
    scheme = "socks5h" if proxy.type() == QNetworkProxy.ProxyType.Socks5Proxy else "http"
    login = f"{quote(proxy.user(), '')}:{quote(proxy.password(), '')}@" if proxy.user() else ""
    return f"{scheme}://{login}{proxy.hostName()}:{proxy.port()}"


class _Relay(Listener):
    def __init__(self, algorithm: Algorithm, feedback: QgsProcessingFeedback) -> None:
        self.algorithm, self.feedback = algorithm, feedback

    def progress(self, percent: int) -> None:
        self.feedback.setProgress(percent)

    def note(self, message: str) -> None:
        self.feedback.pushInfo(self.algorithm.reworded(message, _in_dialog_terms))

    def warning(self, message: str) -> None:
        self.feedback.pushWarning(self.algorithm.reworded(message, _in_dialog_terms))

    def is_cancelled(self) -> bool:
        return bool(self.feedback.isCanceled())


class CommandAlgorithm(QgsProcessingAlgorithm):  # type: ignore[misc]
    def __init__(self, own: Algorithm, command: Command | None, trouble: str) -> None:
        super().__init__()
        self.own, self.command, self.trouble = own, command, trouble
        self.values: dict[str, str] = {}
        self.outputs: list[Output] = []

    def createInstance(self) -> CommandAlgorithm:
        return CommandAlgorithm(self.own, self.command, self.trouble)

    def name(self) -> str:
        return self.own.id

    def displayName(self) -> str:
        return translated(self.own.title)

    def group(self) -> str:
        return translated(self.own.group)

    def groupId(self) -> str:
        return self.own.group.lower().replace(" ", "_")

    def shortDescription(self) -> str:
        return translated(self.own.summary)

    def shortHelpString(self) -> str:
        return translated(self.own.help).replace("\n\n", "\n")

    def tags(self) -> list[str]:
        shared = translated("elastic thickness, te, gravity, lithosphere, flexure, isostasy")
        return f"{shared}, {translated(self.own.tags)}".split(", ")

    def icon(self) -> QIcon:
        return QIcon() if self.provider() is None else self.provider().icon()

    def canExecute(self) -> tuple[bool, str]:
        return self.command is not None, self.trouble

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        heading = ""
        for parameter in self.own.parameters:
            self.addParameter(define(parameter, parameter.heading * (parameter.heading != heading)))
            heading = parameter.heading
        for file in (file for own in self.own.parameters for file in own.files):
            self.addOutput(define_file(file))

    def _failure(self, error: TemapError) -> Exception:
        failure: Exception = QgsProcessingException(self.own.reworded(str(error), _in_dialog_terms))
        return failure

    def prepareAlgorithm(self, given: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> bool:
        reader = Reader(self, given, context)
        try:
            for parameter in self.own.parameters:
                reader.read(parameter)
        except TemapError as error:
            raise self._failure(error) from None
        self.values = reader.values
        if self.command is not None:
            self.command.proxy = _proxy_of_qgis()
        self.outputs = [Output(own, self.values[own.name], context) for own in self.own.parameters
                        if own.is_output and self.values.get(own.name)]
        return True

    def processAlgorithm(self, given: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback | None) -> dict[str, str]:
        relay = _Relay(self.own, QgsProcessingFeedback() if feedback is None else feedback)
        adds_to_a_file = os.path.exists(self.values.get("output", ""))
        try:
            if self.command is None:
                raise TemapError(self.trouble)
            result = self.command.run(self.own.id, self.values, relay,
                                      QgsProcessingUtils.tempFolder())
            for line in result["lines"]:
                relay.note(line.replace("summary: ", "\n", line.startswith("summary: ")))
            tables = [name for name in result["summary"].get("layers", "").split(",") if name]
            for output in self.outputs:
                output.present(self.command, tables, context)
        except TemapError as error:
            raise self._failure(error) from None
        # In a database that was there before, the first layer may be another.
        table = f"|layername={tables[0]}" if adds_to_a_file and tables else ""
        return {key: path + (table if own.is_vector else "")
                for own in self.outputs for key, path in own.results.items()}
