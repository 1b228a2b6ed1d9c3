"""Reads what a release's commands and results hold."""

import shlex

from tests.support import gdal

EARTH = "--topography relief.tif --gravity geoid.tif --gravity-kind geoid --spacing 30"
INPUTS = ("relief.tif", "geoid.tif", "shapes.geojson", "stress.csv")


def commands_of(release):
    text = (release / "commands.txt").read_text().replace("$EARTH", EARTH)
    return [shlex.split(line) for line in text.splitlines()]


def outputs_of(words):
    flags = ("--output", "--axes", "--cube", *(("--provinces",) * (words[0] == "synthesize")))
    return [words[n + 1] for n, word in enumerate(words) if word in flags]


def names_in(path):
    """The names in a result, in order, by part: bands with units, variables, or layers' fields."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR if path.suffix not in (".tif", ".nc") else 0)
    if path.suffix == ".tif":
        bands = (dataset.GetRasterBand(n + 1) for n in range(dataset.RasterCount))
        return {"bands": [f"{band.GetDescription()} [{band.GetUnitType()}]" for band in bands]}
    if path.suffix == ".nc":
        return {"variables": [name.split(":")[-1] for name, _ in dataset.GetSubDatasets()]}
    layers = (dataset.GetLayer(n) for n in range(dataset.GetLayerCount()))
    return {layer.GetName(): [field.name for field in layer.schema] for layer in layers}
