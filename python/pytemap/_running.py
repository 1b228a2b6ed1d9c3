"""One run of an algorithm, from Python's values to Python's results."""

from __future__ import annotations

import difflib
import logging
import sys
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Union

import pandas as pd
import xarray as xr

from ._inputs import Inputs
from ._installed import command, description
from ._results import read_grids, read_tables
from ._scratch import Scratch
from .command import Algorithm, Listener, Parameter, TemapError

Progress = Union[bool, None, Callable[[int], object]]


class TemapWarning(UserWarning):
    """What a run says should be distrusted."""


@dataclass
class Result:
    """All that a run made."""

    summary: dict[str, Any]
    """Its figures and warnings, as `temap --json` prints them."""
    grids: xr.Dataset | None = None
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """By name, with the main one first."""
    files: dict[str, Path] = field(default_factory=dict)
    """The outputs that were given a name, by keyword."""


def _keyword(parameter: Parameter) -> str:
    return parameter.name.replace("-", "_")


class _Shown(Listener):
    WIDTH = 40

    def __init__(self, algorithm: Algorithm, progress: Progress) -> None:
        self.algorithm, self.is_drawn = algorithm, False
        is_watched = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()
        self.shown = is_watched if progress is None else progress

    def progress(self, percent: int) -> None:
        if callable(self.shown):
            self.shown(percent)
        elif self.shown:
            self.is_drawn = True
            bar = "#" * (percent * self.WIDTH // 100)
            print(f"\r[{bar:{self.WIDTH}}] {percent:3}%", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self.is_drawn:
            print("\r" + " " * (self.WIDTH + 7), end="\r", file=sys.stderr, flush=True)

    def note(self, message: str) -> None:
        logging.getLogger("pytemap").info("%s", self.algorithm.reworded(message, _keyword))


def _algorithm(name: str) -> Algorithm:
    known = description().algorithms
    if name not in known:
        raise TemapError(f"There is no algorithm '{name}'. There are: {', '.join(known)}.")
    return known[name]


def _inputs(algorithm: Algorithm, values: dict[str, Any], scratch: Scratch) -> dict[str, str]:
    parameters, inputs = {_keyword(own): own for own in algorithm.parameters}, Inputs(scratch)
    for keyword, value in values.items():
        if keyword not in parameters:
            near = difflib.get_close_matches(keyword, parameters, 1)
            raise TemapError(f"{algorithm.id} has no parameter {keyword}."
                             + (f" Did you mean {near[0]}?" if near else ""))
        inputs.add(parameters[keyword], value)
    return {**inputs.implied, **inputs.given}


def _collect_folder(parameter: Parameter, folder: Path, result: Result) -> None:
    for own in parameter.files:
        name, _, layer = own["file"].partition("|layername=")
        path = result.files[own["name"]] = folder / name
        if own["type"] == "raster_output":
            result.grids = read_grids(path)
        elif own["type"] == "vector_output":
            result.tables.update(read_tables(path, [layer]))


def _collect(algorithm: Algorithm, texts: dict[str, str], summary: dict[str, Any],
             scratch: Scratch) -> Result:
    result = Result(summary)
    for parameter in algorithm.parameters:
        if not parameter.is_output or not texts.get(parameter.name):
            continue
        path = Path(texts[parameter.name]).absolute()
        if scratch.folder in path.parents:
            del summary[parameter.name]
        else:
            result.files[_keyword(parameter)] = path
        if parameter.subtype == "folder":
            _collect_folder(parameter, path, result)
        elif path.suffix.lower() in (".tif", ".tiff"):
            result.grids = read_grids(path, scratch)
        elif path.suffix.lower() in (".gpkg", ".sqlite"):
            layers = summary["layers"].split(",") if "layers" in summary else []
            result.tables.update(read_tables(path, layers))
        elif path.suffix.lower() == ".csv":
            result.tables[path.stem] = pd.read_csv(path, keep_default_na=False, na_values=[""])
    return result


def run_algorithm(name: str, values: dict[str, Any], progress: Progress) -> Result:
    algorithm, scratch = _algorithm(name), Scratch()
    texts = _inputs(algorithm, values, scratch)
    for own in algorithm.parameters:
        if own.use == "required" and own.type in ("raster_output", "vector_output"):
            texts[own.name] = texts.get(own.name) or str(
                scratch.folder / f"{name}.{own.choices[0]}")
    shown = _Shown(algorithm, progress)
    try:
        summary = command().run(name, texts, shown, str(Scratch.root))["summary"]
    except TemapError as error:
        raise TemapError(algorithm.reworded(str(error), _keyword), error.status) from None
    finally:
        shown.erase()
    summary["warnings"] = [algorithm.reworded(text, _keyword) for text in summary["warnings"]]
    for text in summary["warnings"]:
        warnings.warn(text, TemapWarning, stacklevel=3)
    return _collect(algorithm, texts, summary, scratch)


def run(algorithm: str, /, *, progress: Progress = None, **values: Any) -> Result:
    """Runs the algorithm of this name, and returns all its outputs, not just the main one."""
    return run_algorithm(algorithm, values, progress)
