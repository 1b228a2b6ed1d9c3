"""Runs the temap command for the experiments, and keeps what it has already computed."""

import hashlib
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Sequence

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, osr

Array = NDArray[np.float64]
K0 = (2.668, 3.081, 3.773, 5.336, 7.547)
# No plate from this seed up is used to choose a constant of any method.
FIRST_SEED = 500_001

gdal.UseExceptions()


@dataclass
class Result:
    report: dict[str, Any]
    path: Path

    def __getitem__(self, name: str) -> float:
        return float(self.report[name])

    def band(self, name: str) -> Array:
        dataset = gdal.Open(str(self.path))
        bands = (dataset.GetRasterBand(n + 1) for n in range(dataset.RasterCount))
        band = next(band for band in bands if band.GetDescription() == name)
        return np.array(band.ReadAsArray(), dtype=float)

    def at(self, name: str, longitude: Any, latitude: Any) -> Array:
        """The band at the nodes nearest to points."""
        dataset = gdal.Open(str(self.path))
        lonlat = osr.SpatialReference()
        lonlat.SetFromUserInput("OGC:CRS84")
        points = np.column_stack([np.ravel(longitude), np.ravel(latitude)]).astype(float)
        project = osr.CoordinateTransformation(lonlat, dataset.GetSpatialRef())
        x, y, _ = np.transpose(project.TransformPoints(points))
        return self.on_plane(name, x, y)

    def on_plane(self, name: str, x: Array, y: Array) -> Array:
        """The same for points in the result's own coordinates."""
        west, dx, _, north, _, dy = gdal.Open(str(self.path)).GetGeoTransform()
        rows, columns = ((y - north) / dy).astype(int), ((x - west) / dx).astype(int)
        return np.array(self.band(name)[rows, columns])


@dataclass
class Bench:
    command: Path
    cache: Path
    pictures: Path
    data: Path
    plates: int

    def run(self, algorithm: str, flags: str, extension: str = "tif", **files: Path) -> Result:
        words = [algorithm, *flags.split()]
        for name, path in files.items():
            words += [f"--{name}", str(path)]
        key = hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]
        output, report = self.cache / f"{key}.{extension}", self.cache / f"{key}.json"
        if not report.exists():
            done = subprocess.run([self.command, *words, "--output", output, "--json", "--quiet"],
                                  capture_output=True, text=True, check=False,
                                  env={**os.environ, "TEMAP_DATA": str(self.data)})
            if done.returncode != 0:
                raise RuntimeError(f"temap {' '.join(words)}: {done.stderr}")
            report.write_text(done.stdout)
        return Result(json.loads(report.read_text()), output)

    def recover(self, flags: str) -> Result:
        return self.run("recovery", f"{flags} --plates {self.plates} --seed {FIRST_SEED}")

    def on_plates(self, algorithm: str, flags: str, plate_flags: str, plates: int,
                  extension: str = "tif") -> list[Result]:
        """For an algorithm that `recovery` does not run."""
        made = (self.run("synthesize", f"{plate_flags} --seed {FIRST_SEED + n}").path
                for n in range(plates))
        return [self.run(algorithm, flags, extension, topography=own, gravity=own) for own in made]

    def on_earth(self, algorithm: str, flags: str, **files: Path) -> Result:
        folder = self.data / "global"
        return self.run(algorithm, f"--gravity-kind observed --gravity-height 10 {flags}", "tif",
                        topography=folder / "earth-topography-10arcmin.nc",
                        gravity=folder / "earth-gravity-10arcmin.nc", **files)

    def written(self, name: str, like: Result, **bands: Array) -> Path:
        """A raster on the nodes of another."""
        path, model = self.cache / f"{name}.tif", gdal.Open(str(like.path))
        dataset = gdal.GetDriverByName("GTiff").Create(
            str(path), model.RasterXSize, model.RasterYSize, len(bands), gdal.GDT_Float32)
        dataset.SetGeoTransform(model.GetGeoTransform())
        dataset.SetProjection(model.GetProjection())
        for number, (band, values) in enumerate(bands.items(), 1):
            dataset.GetRasterBand(number).SetDescription(band)
            dataset.GetRasterBand(number).WriteArray(values)
        return path

    def picture(self, name: str, caption: str) -> str:
        """Saves the current figure, and gives the Markdown that shows it."""
        plt.tight_layout()
        plt.savefig(self.pictures / f"{name}.png", dpi=90)
        plt.close()
        return f"![{caption}](images/{name}.png)"


def data_folder(root: Path) -> Path:
    return Path(os.environ.get("TEMAP_DATA", root.parent / "shared" / "data"))


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(str(cell) for cell in line) + " |" for line in lines)


def signed(value: float, digits: int = 1) -> str:
    return f"{value:+.{digits}f}".replace("-", "−")


def rms_percent(result: Result) -> float:
    return 100 * result["rms_error_km"] / result["mean_model_km"]


@dataclass
class Errors:
    """Of estimates of one Te. The first two are in %."""
    mean: float
    rms: float
    coverage: float

    @classmethod
    def of(cls, runs: Sequence[Result], te: float) -> "Errors":
        """The runs give maps, or one estimate each."""
        found, lower, upper = (
            np.array([run[f"{name}_km"] if "te_km" in run.report else run.band(name)
                      for run in runs]) for name in ("te", "te_lower", "te_upper"))
        return cls(100 * (found.mean() / te - 1), 100 * np.sqrt(np.mean((found / te - 1) ** 2)),
                   float(np.mean((lower <= te) & (te <= upper))))

    def __str__(self) -> str:
        return f"{signed(self.mean, 0)} / {self.rms:.0f} / {100 * self.coverage:.0f}"


def middle(values: Array) -> float:
    """The mean of the four nodes at a grid's centre."""
    row, column = values.shape[0] // 2, values.shape[1] // 2
    return float(values[row - 1:row + 1, column - 1:column + 1].mean())
