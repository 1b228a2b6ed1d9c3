"""Writes a release's fixtures with that release's own build, which TEMAP_BUILD names.

    python3 -m tests.releases.pin 0.2.0 /survey

The release's folder must hold its commands.txt. Results record where their inputs lay, so they are
made in the second folder, which is new and says nothing of the machine.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from tests.qgis_plugin.environment import qgis_environment
from tests.releases import interfaces
from tests.releases.contents import INPUTS, commands_of, names_in, outputs_of
from tests.support import BUILD, TEMAP, Raster, gdal, write_raster

HERE = Path(__file__).resolve().parent


def run(*words, **options):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def write_inputs():
    """An ocean beside a plateau, with a geoid that lacks the shortest wavelengths."""
    run(TEMAP, *"synthesize --te 25 --size 64 --spacing 33 --periodic --output made.tif".split())
    plate, cells = Raster("made.tif"), (0.4, 0.3, 0, 19.6, 0, -0.3)
    k = 2 * np.pi * np.hypot(*np.meshgrid(*[np.fft.fftfreq(64, 33e3)] * 2))
    gain = (k < 2 * np.pi / 130e3) * 1e-5 / 9.79 / np.where(k > 0, k, np.inf)
    geoid = np.fft.ifft2(np.fft.fft2(plate["free_air"]) * gain).real
    relief = plate["topography"] + 4000 * np.tanh((np.arange(64) - 32) / 6)
    for name, values in (("relief.tif", relief), ("geoid.tif", geoid)):
        write_raster(name, values, cells, kind=gdal.GDT_Float32)
    Path("shapes.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": name}, "geometry": {
            "type": "Polygon", "coordinates": [[[x, 4], [x + 7, 4], [x + 7, 16], [x, 16], [x, 4]]]}}
        for name, x in (("Sea", 3), ("Plateau", 10))]}) + "\n")
    Path("stress.csv").write_text("lon,lat,azimuth\n" + "".join(
        f"{x},{y},{(17 * x + 31 * y) % 180}\n" for x in range(3, 19, 3) for y in range(3, 19, 3)))


def main():
    release, folder = HERE / sys.argv[1], Path(sys.argv[2])
    folder.mkdir()
    os.chdir(folder)
    write_inputs()
    names, summaries = {}, {}
    for words in commands_of(release):
        summaries[words[-1]] = list(json.loads(run(TEMAP, *words, "--json", "--quiet")))
        names.update({name: names_in(Path(name)) for name in outputs_of(words)})
    for name in (*INPUTS, *names):
        shutil.copy(name, release)
    provider = run("/usr/bin/python3", HERE / "qgis_interface.py", BUILD / "plugin",
                   env=qgis_environment())
    run("cmake", "--install", BUILD, "--prefix", "prefix")
    headers = sorted(str(path.relative_to("prefix/include"))
                     for path in Path("prefix/include").rglob("*.hpp"))
    for name, value in {"flags": interfaces.flags(), "protocol": interfaces.protocol(),
                        "python": interfaces.python(), "qgis": json.loads(provider), "names": names,
                        "summaries": summaries, "headers": {"installed": headers}}.items():
        lines = (f" {json.dumps(key)}: {json.dumps(own)}" for key, own in value.items())
        (release / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
