"""An algorithm of the description as a function, with a signature and a docstring."""

from __future__ import annotations

import functools
import inspect
import keyword
import textwrap
from typing import Any, Callable

from ._installed import description
from ._running import Progress, run_algorithm
from .command import Algorithm, Parameter

# The stubs define these names.
TYPES = {"number": "float", "integer": "int", "flag": "bool", "choice": "str", "text": "Text",
         "region": "Region", "field": "str", "value_or_raster": "NumberOrGrid", "raster": "Grid",
         "vector": "Shapes", "layer": "Layer", "file": "Grid", "area": "Area"}
RETURNED = {"raster_output": ("xarray.Dataset",
                              "The bands, with their coordinates, CRS and units."),
            "vector_output": ("pandas.DataFrame",
                              "The main table. pytemap.run gives the others too."),
            "file_output": ("pathlib.Path", "The file."),
            "folder": ("xarray.Dataset", "The Te map, with the run's figures in attrs. pytemap.run "
                       "gives the provinces and the other files too."),
            "": ("dict[str, Any]", "The run's summary.")}


def keyword_of(name: str) -> str:
    return name.replace("-", "_") + ("_" if keyword.iskeyword(name) else "")


class _Written(str):
    """It stands in a signature without quotes."""

    def __repr__(self) -> str:
        return str(self)


def _main_output(algorithm: Algorithm) -> str:
    """Its key in RETURNED."""
    return next((own.subtype or own.type for own in algorithm.parameters if own.is_output), "")


def _type(parameter: Parameter) -> str:
    return TYPES.get(parameter.subtype or parameter.type, "File")


def _is_required(parameter: Parameter) -> bool:
    return parameter.use == "required" and parameter.type not in ("raster_output", "vector_output")


def _default(parameter: Parameter) -> Any:
    if _is_required(parameter):
        return inspect.Parameter.empty
    if parameter.type == "flag":
        return False
    kind = {"number": float, "integer": int}.get(parameter.type, str)
    return kind(parameter.default) if parameter.default else None


def _in_order(algorithm: Algorithm) -> list[Parameter]:
    return sorted(algorithm.parameters,
                  key=lambda own: (not _is_required(own), own.use == "hidden"))


def signature_of(algorithm: Algorithm) -> inspect.Signature:
    def declared(name: str, kind: str, default: Any) -> inspect.Parameter:
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default,
                                 annotation=_Written(kind + (" | None" if default is None else "")))

    return inspect.Signature(
        [*(declared(keyword_of(own.name), _type(own), _default(own))
           for own in _in_order(algorithm)), declared("progress", "Progress", None)],
        return_annotation=_Written(RETURNED[_main_output(algorithm)][0]))


def _entry(parameter: Parameter) -> str:
    facts = [" | ".join(parameter.choices) if parameter.type == "choice"
             else _type(parameter), parameter.unit,
             f"default {parameter.default}" if parameter.default else ""]
    text = textwrap.fill(f"{parameter.label}. {parameter.help}", 92)
    return (f"{keyword_of(parameter.name)} : {', '.join(filter(None, facts))}\n"
            + textwrap.indent(text, "    "))


def docstring_of(algorithm: Algorithm) -> str:
    kind, meaning = RETURNED[_main_output(algorithm)]
    return algorithm.reworded("\n".join([
        *(textwrap.fill(paragraph, 96) + "\n" for paragraph in algorithm.help.split("\n\n")),
        "Parameters\n----------", *map(_entry, _in_order(algorithm)),
        "progress : bool or callable\n    Whether to draw a bar, or a function of the percentage. "
        "By default a terminal or a\n    notebook gets the bar.",
        f"\nReturns\n-------\n{kind}\n    {meaning}",
        "\nRaises\n------\nTemapError\n    For bad input, with the cause."
    ]), lambda own: keyword_of(own.name))


@functools.lru_cache(maxsize=None)
def function_of(name: str) -> Callable[..., Any]:
    """It is made once, so that a pool of processes can pickle it."""
    algorithm = description().algorithms[name]

    def function(*, progress: Progress = None, **values: Any) -> Any:
        result = run_algorithm(name, values, progress)
        if not _main_output(algorithm):
            return result.summary
        if _main_output(algorithm) == "file_output":
            return next(iter(result.files.values()))
        made = next(iter(result.tables.values())) if result.grids is None else result.grids
        # These leave a Dataset fit for to_netcdf.
        made.attrs.update({key: "\n".join(own) if isinstance(own, list) else own
                           for key, own in result.summary.items() if own is not None})
        return made

    function.__name__ = function.__qualname__ = keyword_of(name)
    function.__module__, function.__doc__ = "pytemap", docstring_of(algorithm)
    setattr(function, "__signature__", signature_of(algorithm))
    return function
