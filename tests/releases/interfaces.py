"""Reads what a build offers to programs: its flags, its JSON protocol and its Python package."""

import json
import os
import subprocess
import sys

from tests.support import ROOT, TEMAP

KINDS = {"flag": "", "number": "NUMBER", "integer": "NUMBER", "region": "W/E/S/N", "text": "VALUE",
         "value_or_raster": "VALUE", "field": "NAME", "folder": "FOLDER"}
PYTHON = {**os.environ, "PYTHONPATH": str(ROOT / "python"), "TEMAP_COMMAND": str(TEMAP)}
SIGNATURES = """
import inspect, json, pytemap
functions = {name: getattr(pytemap, name) for name in dir(pytemap)}
print(json.dumps({name: {key: own.default is own.empty
                         for key, own in inspect.signature(function).parameters.items()}
                  if inspect.isfunction(function) else {}
                  for name, function in functions.items()}))
"""


def printed(*words):
    return subprocess.run([TEMAP, *words], stdout=subprocess.PIPE).stdout


def described():
    return json.loads(printed("--describe"))


def flags():
    """By algorithm, each flag with its choices or its kind of value."""
    def value(own):
        kind = own["type"]
        return "|".join(own["choices"]) if kind == "choice" else KINDS.get(kind, "FILE")

    return {algorithm["id"]: {**{f"--{own['name']}": value(own) for own in algorithm["parameters"]},
                              "--json": "", "--quiet": ""}
            for algorithm in described()["algorithms"]}


def members(value, path=""):
    """Each member of some JSON, with the kind of value that it holds."""
    if isinstance(value, list):
        return {own for item in value for own in members(item, f"{path}[]")}
    if not isinstance(value, dict):
        kind = {bool: "boolean", str: "text", type(None): "null"}.get(type(value), "number")
        return {f"{path}: {kind}"}
    return {own for key, item in value.items() if key != "metadata"
            for own in members(item, f"{path}.{key}")}


def protocol():
    """The members of each answer to a program. It needs te.tif and provinces.gpkg."""
    found = {words: members(json.loads(printed(*words.split()).partition(b"\n")[0]))
             for words in ("--describe", "--export te.tif", "--export provinces.gpkg",
                           "--layers te.tif", "--style te.tif noise")}
    run = "estimate --events --topography=plate.tif --gravity=plate.tif --step=160 --output=run.tif"
    for more in ("--max-te=2", "--k0=1"):
        for line in printed(*run.split(), more, "--temporary-folder=scratch").splitlines():
            event = json.loads(line)
            found.setdefault(f"event {event['event']}", set()).update(members(event))
    description = described()
    found["protocol"] = {description["protocol"]}
    found["types"] = {own["type"] for algorithm in description["algorithms"]
                      for own in algorithm["parameters"]}
    return {name: sorted(own) for name, own in found.items()}


def python():
    """Each public name of pytemap. A function has its keywords, and whether each is required."""
    return json.loads(subprocess.run([sys.executable, "-c", SIGNATURES], env=PYTHON, check=True,
                                     stdout=subprocess.PIPE).stdout)
