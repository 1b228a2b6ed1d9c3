"""Python's values as the command's text. Arrays and tables become files, which the command then
reads with all the care that it gives to any other."""

from __future__ import annotations

import json
import math
import numbers
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ._results import ORIGIN, digest_of
from ._scratch import Origin, Scratch
from .command import Parameter, TemapError

GRIDS = ("raster", "file", "layer", "value_or_raster")
TABLES = ("raster", "file", "vector", "layer")


def _plain(attributes: dict[Any, Any]) -> dict[str, Any]:
    """Those that netCDF can hold, and that arithmetic cannot have made stale."""
    def fits(value: Any) -> bool:
        return isinstance(value,
                          str) or np.asarray(value).dtype.kind in "iuf" and np.ndim(value) < 2

    return {key: value if isinstance(value, str) else np.asarray(value, "f8")
            for key, value in attributes.items()
            if str(key).isascii() and str(key).isidentifier() and fits(value)
            and key not in ("actual_range", "coordinates", "GeoTransform", "main_band")}


def _unpacked(array: xr.DataArray) -> xr.Variable:
    """What the array shows is written, not the integers that its file once packed it in."""
    attributes = _plain(array.attrs)
    scale, offset = array.encoding.get("scale_factor", 1), array.encoding.get("add_offset", 0)
    if (scale, offset) != (1, 0):
        for key in {"valid_range", "valid_min", "valid_max"} & attributes.keys():
            if np.asarray(array.attrs[key]).dtype.kind in "iu":
                attributes[key] = attributes[key] * scale + offset
    values = array.values.astype("f8")
    for key in ("_FillValue", "missing_value"):
        if key in attributes:
            values[np.isin(values, attributes.pop(key))] = np.nan
    mappings = [name for name, own in array.coords.items() if own.ndim == 0
                and {"crs_wkt", "spatial_ref", "grid_mapping_name"} & own.attrs.keys()]
    if mapping := array.encoding.get("grid_mapping") or next(iter(mappings), None):
        attributes.setdefault("grid_mapping", mapping)
    return xr.Variable(array.dims, values, attributes)  # type: ignore[no-untyped-call]


def _write_grids(value: xr.DataArray | xr.Dataset, name: str, path: Path) -> None:
    given = value.to_dataset(name=value.name if isinstance(value.name, str) and value.name.isascii()
                             and value.name.isidentifier() else "values") \
        if isinstance(value, xr.DataArray) else value
    grids = {key: own for key, own in given.data_vars.items() if own.ndim >= 2}
    if not grids or any(own.dtype.kind not in "biuf" for own in grids.values()):
        raise TemapError(f"{name} must hold a grid of real numbers, with two dimensions.")
    axes = {axis for own in grids.values() for axis in own.dims if own.sizes[axis] > 1}
    if bare := sorted(str(axis) for axis in axes if axis not in given.coords):
        raise TemapError(f"{name} has no coordinates along {' or '.join(bare)}, so its nodes have "
                         "no place. Give it lon and lat, or x and y.")
    placing = {key: (own.dims, own.values.astype("f8"), _plain(own.attrs))
               for key, own in given.variables.items()
               if key not in grids and own.dtype.kind in "iuf" and own.dims in ((), (key,))}
    # A changed result is no longer what its run recorded.
    stated = {key: own for key, own in _plain(given.attrs).items()
              if not key.startswith(("temap_", "parameter_", "fingerprint_", "relative_"))}
    xr.Dataset({**placing, **{key: _unpacked(own) for key, own in grids.items()}},
               attrs=stated).to_netcdf(path, format="NETCDF3_64BIT", engine="scipy")


class Inputs:
    def __init__(self, scratch: Scratch) -> None:
        self.scratch = scratch
        # By flag. Those that the arrays and tables imply yield to any that the user gives.
        self.given: dict[str, str] = {}
        self.implied: dict[str, str] = {}
        self.count = 0

    def add(self, parameter: Parameter, value: Any) -> None:
        if value is None:
            return
        name = parameter.name.replace("-", "_")
        if parameter.type == "flag":
            if not isinstance(value, (bool, np.bool_)):
                raise TemapError(f"{name} is {value!r}, but must be True or False.")
            self.given[parameter.name] = "true" if value else ""
        elif isinstance(value, (list, tuple)) or isinstance(value, np.ndarray) and value.ndim == 1:
            is_a_box = parameter.type == "region" or parameter.subtype == "area" and not any(
                isinstance(own, str) for own in value)
            between = "/" if is_a_box else ","
            self.given[parameter.name] = between.join(self._text(parameter, own) for own in value)
        else:
            self.given[parameter.name] = self._text(parameter, value)

    def _new_file(self, parameter: Parameter, extension: str) -> Path:
        self.count += 1
        return self.scratch.folder / f"{parameter.name}-{self.count}{extension}"

    def _text(self, parameter: Parameter, value: Any) -> str:
        name = parameter.name.replace("-", "_")
        if isinstance(value, xr.DataArray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, (str, os.PathLike)):
            return os.path.expanduser(os.fsdecode(value))
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            return str(int(value)) if math.isfinite(value) and value == int(value) else repr(
                float(value))
        if isinstance(value, (xr.DataArray, xr.Dataset)) and parameter.type in GRIDS:
            return str(self._grid_file(parameter, value))
        if hasattr(value, "__geo_interface__") and (parameter.type in ("vector", "layer")
                                                    or parameter.subtype == "area"):
            return str(self._shape_file(parameter, value))
        if isinstance(value, pd.DataFrame) and parameter.type in TABLES:
            path = self._new_file(parameter, ".csv")
            value.to_csv(path, index=any(value.index.names), encoding="utf-8", na_rep="nan")
            return str(path)
        if hasattr(value, "to_wkt") and parameter.name.endswith(("crs", "projection")):
            return str(value.to_wkt())
        advice = (" Make it an xarray.DataArray with coordinates, which say where its nodes are."
                  if isinstance(value, np.ndarray) and parameter.type in GRIDS else "")
        raise TemapError(f"{name} cannot be a {type(value).__name__}.{advice}")

    def _grid_file(self, parameter: Parameter, value: xr.DataArray | xr.Dataset) -> Path:
        origin = value.encoding.get(ORIGIN)
        if (isinstance(value, xr.Dataset) and isinstance(origin, Origin) and origin.is_whole()
                and origin.digest == digest_of(value)):
            self.scratch.earlier += [origin.scratch] if origin.scratch else []
            return origin.path
        path = self._new_file(parameter, ".nc")
        try:
            _write_grids(value, parameter.name.replace("-", "_"), path)
        except (ValueError, TypeError) as error:
            raise TemapError(f"{parameter.name} cannot be written as netCDF: {error}") from error
        if isinstance(value.attrs.get("crs"), str):
            self.implied[f"{parameter.name}-crs"] = value.attrs["crs"]
        return path

    def _shape_file(self, parameter: Parameter, value: Any) -> Path:
        path = self._new_file(parameter, ".geojson")
        path.write_text(json.dumps(value.__geo_interface__, default=str), encoding="utf-8")
        if crs := getattr(value, "crs", None):
            self.implied[f"{parameter.name}-crs"] = crs if isinstance(crs, str) else crs.to_wkt()
        return path
