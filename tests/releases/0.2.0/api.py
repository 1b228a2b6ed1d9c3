"""A script against pytemap 0.2.0, run beside that release's results. Never edit it to make a later
build pass."""

import pathlib
import warnings

import pytemap
from pytemap.command import Command, Listener

stored = pytemap.read("te.tif")
assert stored.te.units == "km" and stored.te.dims == ("y", "x") and stored.spatial_ref.crs_wkt
assert stored.attrs["temap_algorithm"] == "estimate"
assert "geometry_wkt" in pytemap.read("provinces.gpkg")["provinces"]

plate = pytemap.synthesize(te=25, size=48, progress=False)
with warnings.catch_warnings():
    warnings.simplefilter("ignore", pytemap.TemapWarning)
    te = pytemap.estimate(topography=plate.topography, gravity=plate, step=80,
                          progress=lambda percent: None)
assert 15 < te.attrs["median_te_km"] < 35
assert isinstance(pytemap.report(te=te, output="report.html"), pathlib.Path)
assert pytemap.import_(input="relief.tif").sizes == {"lat": 64, "lon": 64}
assert len(pytemap.provinces(te=stored, provinces="shapes.geojson").te_median) == 2

result = pytemap.run("curves", te=[10, 40], output="own.gpkg")
assert isinstance(result, pytemap.Result) and result.grids is None
assert result.summary["algorithm"] == "curves" and list(result.tables) == ["curves", "plates"]
assert result.files["output"].name == "own.gpkg"
try:
    pytemap.estimate(topography="missing.tif", gravity="missing.tif")
except pytemap.TemapError as error:
    assert error.status == 2
else:
    raise AssertionError("a missing file was not refused")

command = Command.find()
assert command.describe().algorithms["estimate"].parameters[0].name == "topography"
assert command.run("curves", {"te": "40", "output": "own.csv"}, Listener())["summary"]
