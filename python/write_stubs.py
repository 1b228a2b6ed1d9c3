"""Prints pytemap/__init__.pyi from the description of the command that pytemap finds."""

import textwrap

from pytemap._functions import keyword_of, signature_of
from pytemap._installed import description

HEAD = '''\
# write_stubs.py prints this file from `temap --describe`.
import os
import pathlib
from typing import Any, Callable, Protocol, Sequence, Union

import pandas
import xarray

from ._results import read as read
from ._running import Result as Result, TemapWarning as TemapWarning, run as run
from .command import TemapError as TemapError

class _HasShapes(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...

class _Crs(Protocol):
    def to_wkt(self) -> str: ...

File = Union[str, os.PathLike[str]]
Grid = Union[File, xarray.DataArray, xarray.Dataset, pandas.DataFrame]
Shapes = Union[File, pandas.DataFrame, _HasShapes]
Layer = Union[Grid, Shapes]
NumberOrGrid = Union[float, Grid, Sequence[Union[float, Grid]]]
Region = Union[str, Sequence[float]]
Area = Union[Region, Shapes, Sequence[str]]
Text = Union[str, float, Sequence[Union[str, float]], _Crs]
Progress = Union[bool, Callable[[int], object]]'''


def main() -> None:
    print(HEAD)
    for algorithm in description().algorithms.values():
        signature = signature_of(algorithm)
        # A line breaks only between parameters.
        words = ", ".join(str(own).replace(" ", "\0") for own in signature.parameters.values())
        lines = textwrap.fill(f"*, {words}", 100, initial_indent="    ", subsequent_indent="    ",
                              break_on_hyphens=False).replace("\0", " ")
        print(f"\ndef {keyword_of(algorithm.id)}(\n{lines}\n) -> {signature.return_annotation}:\n"
              f'    """{algorithm.title}."""')


if __name__ == "__main__":
    main()
