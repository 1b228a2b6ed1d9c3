"""Reads the evidence on the plate's strength that Temap's maps are scored against."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from scipy.io import netcdf_file

from .bench import Array


@dataclass
class Evidence:
    """Values at points. Errors are taken to be independent only between different blocks."""
    longitude: Array
    latitude: Array
    value: Array
    block: Any
    # For a Te: the ends of the published range.
    low: Any = None
    high: Any = None


def nearest(path: Path, longitude: Array, latitude: Array) -> Array:
    """Of a grid in longitude and latitude. It is NaN outside the grid."""
    dataset = gdal.Open(str(path))
    west, dx, _, north, _, dy = dataset.GetGeoTransform()
    values = np.pad(dataset.ReadAsArray().astype(float), 1, constant_values=np.nan)
    rows = np.clip(np.floor((latitude - north) / dy) + 1, 0, values.shape[0] - 1)
    columns = np.clip(np.floor((longitude - west) % 360 / dx) + 1, 0, values.shape[1] - 1)
    return np.array(values[rows.astype(int), columns.astype(int)])


def even_points(count: int) -> tuple[Array, Array]:
    """A Fibonacci lattice, in which each point stands for the same area of the globe."""
    order = np.arange(count) + 0.5
    return order * 137.50776405 % 360 - 180, np.degrees(np.arcsin(1 - 2 * order / count))


def unit_vectors(longitude: Array, latitude: Array) -> Array:
    east, north = np.radians(longitude), np.radians(latitude)
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east),
                            np.sin(north)])


def _blocks(longitude: Array, latitude: Array, km: float) -> Any:
    centres = unit_vectors(*even_points(round(5.1e8 / km ** 2)))
    return np.argmax(unit_vectors(longitude, latitude) @ centres.T, axis=1)


def _on_land(data: Path, longitude: Array, latitude: Array, value: Array, km: float) -> Evidence:
    height = nearest(data / "global" / "earth-topography-10arcmin.nc", longitude, latitude)
    kept = (height > 0) & np.isfinite(value)
    return Evidence(longitude[kept], latitude[kept], value[kept],
                    _blocks(longitude[kept], latitude[kept], km))


def tomography(data: Path) -> Evidence:
    points = even_points(40_000)
    thickness = nearest(data / "evidence" / "hoggard2020_LAB_SL2013sv.nc", *points)
    return _on_land(data, *points, thickness, 2000)


def heat_flow(data: Path) -> Evidence:
    """The median of each degree square, so that a dense survey does not outweigh the rest."""
    lines = (data / "evidence" / "heatflow_points.txt").read_text(encoding="utf-8").splitlines()
    rows = np.array([line.split() for line in lines[1:] if len(line.split()) == 3], dtype=float)
    rows = rows[np.isfinite(rows).all(axis=1)]
    squares, which = np.unique(np.floor(rows[:, :2]) + 0.5, axis=0, return_inverse=True)
    flow = np.array([np.median(rows[which.ravel() == n, 2]) for n in range(len(squares))])
    return _on_land(data, squares[:, 0], squares[:, 1], flow, 2000)


def _published_map(data: Path, te: Array, points: tuple[Array, Array]) -> Evidence:
    found = _on_land(data, *points, np.where(te > 0, te, np.nan), 1000)
    found.low = found.high = found.value
    return found


def wavelet_map(data: Path) -> Evidence:
    """The file is in GMT's old format, with its rows from the north."""
    with netcdf_file(data / "evidence" / "tassara2007_te_SA.grd", mmap=False) as file:
        columns, rows = file.variables["dimension"][:]
        te = file.variables["z"][:].reshape(rows, columns).astype(float)
        (west, east), (south, north) = file.variables["x_range"][:], file.variables["y_range"][:]
    longitude, latitude = points = even_points(100_000)
    row = np.rint((north - latitude) / (north - south) * (rows - 1)).astype(int)
    column = np.rint((longitude - west) % 360 / (east - west) * (columns - 1)).astype(int)
    is_inside = (row >= 0) & (row < rows) & (column < columns)
    return _published_map(data, np.where(is_inside, te[row % rows, column % columns], np.nan),
                          points)


def multitaper_map(data: Path) -> Evidence:
    points = even_points(100_000)
    return _published_map(
        data, nearest(data / "evidence" / "perezgussinye2007_te_600.grd", *points), points)


def _table(path: Path) -> dict[str, Any]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def sites(data: Path, kind: str = "") -> Evidence:
    """Of one kind, such as volcano; or all."""
    own = _table(data / "evidence" / "forward_te_sites.csv")
    kept = (own["kind"] == kind) | (kind == "")
    longitude, latitude, low, high = (own[name][kept].astype(float)
                                      for name in ("lon", "lat", "te_min", "te_max"))
    return Evidence(longitude, latitude, np.sqrt(low * high), own["name"][kept], low, high)


def trenches(data: Path) -> Evidence:
    """Points on the axes. Only their places are used."""
    own = _table(data / "evidence" / "lemenkova2026_trench_profiles.csv")
    longitude, latitude = own["lon"].astype(float), own["lat"].astype(float)
    return Evidence(longitude, latitude, np.ones_like(latitude), own["trench"])
