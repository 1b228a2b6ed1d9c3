"""Prints the plugin's strings for Qt Linguist. Give it the folder that holds the plugin."""

import ast
import re
import sys
from pathlib import Path
from typing import Optional
from xml.sax.saxutils import escape

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTranslator

ROOT = Path(__file__).resolve().parent.parent
found: dict[str, None] = {}


class Recorder(QTranslator):  # type: ignore[misc]
    def isEmpty(self) -> bool:
        return False

    def translate(self, context: str, text: str, comment: Optional[str] = None,
                  count: int = -1) -> None:
        if context == "Temap":
            found[text] = None


def literals_translated_in(module: Path) -> list[str]:
    calls = (node for node in ast.walk(ast.parse(module.read_text(encoding="utf-8")))
             if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "translated")
    return [call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)]


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    recorder = Recorder()
    application.installTranslator(recorder)
    sys.path.insert(0, sys.argv[1])
    __import__("temap").register_provider()
    for own in application.processingRegistry().providerById("temap").algorithms():
        own.displayName(), own.group(), own.shortDescription(), own.shortHelpString(), own.tags()
    application.removeTranslator(recorder)
    for source in sorted(ROOT.glob("qgis_plugin/python/**/*.py")):
        found.update(dict.fromkeys(literals_translated_in(source)))
    for source in sorted(ROOT.glob("qgis_plugin/*/*.?pp")) + [
            ROOT / "processing/results/band_table.cpp"]:
        found.update(dict.fromkeys(re.findall(r'(?:translated\(|\.title =)\s*"([^"]+)"',
                                              source.read_text(encoding="utf-8"))))
    layers = (ROOT / "processing/cartography/te_layers.cpp").read_text(encoding="utf-8")
    found.update(dict.fromkeys(re.findall(r'layers.push_back\({"\w+", "([^"]+)"', layers)))
    print('<?xml version="1.0" encoding="utf-8"?>\n<TS version="2.1"><context><name>Temap</name>')
    for text in found:
        print(f'<message><source>{escape(text)}</source><translation type="unfinished"/></message>')
    print("</context></TS>")
    application.exitQgis()


main()
