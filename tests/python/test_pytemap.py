import contextlib
import gc
import inspect
import io
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from tests.support import DEBIAN, PLATE, ROOT, TEMAP, Case, Raster, rows_of

os.environ["TEMAP_COMMAND"] = str(TEMAP)
sys.path.insert(0, str(ROOT / "python"))
pytemap = __import__("pytemap")
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "python")}


class Grids(Case):
    def test_arrays_give_the_commands_map_in_any_order_of_axes(self):
        self.plate("--te 25 --size 53 --rows 47")
        own = self.raster(f"estimate {PLATE}#free_air --method fqu")
        plate = pytemap.read("plate.tif")
        te = pytemap.estimate(topography=plate.topography.T[::-1], gravity=plate.free_air,
                              gravity_kind="free-air", method="fqu")
        self.assertEqual({name: te[name].attrs.get("units", "") for name in te}, own.units)
        for name in ("te", "te_upper", "flags"):
            self.assert_close(te[name][::-1], own[name])
        self.assert_close(np.meshgrid(te.x, te.y[::-1]), own.nodes(own.crs))
        self.assertEqual(te.attrs["median_te_km"], self.report["median_te_km"])
        te.to_netcdf("saved.nc", engine="scipy")
        self.assert_close(self.raster("import --input saved.nc#te").first, own["te"])
        self.assertTrue(pickle.loads(pickle.dumps(te)).identical(te))

    def test_a_study_of_arrays_gives_its_map_and_keeps_its_folder(self):
        self.plate("--te 25 --size 48")
        own = self.raster(f"estimate {PLATE} --area 3e5/7e5/3e5/7e5")
        plate = pytemap.read("plate.tif")
        te = pytemap.study(topography=plate.topography, gravity=plate.bouguer,
                           area=(3e5, 7e5, 3e5, 7e5), output="study")
        self.assert_close(te.te[::-1], own["te"])
        self.assertLess(te.attrs["range_lower_km"], self.report["median_te_km"])
        self.assertFalse(self.temap("report --te study/te.tif --output r.html")["warnings"])

    def test_the_call_for_plateflexs_users_reads_bare_arrays(self):
        plate = self.plate("--te 20 --size 48 --rows 40 --crust-density 2700 --mantle-density 3200")
        names = {"np": np, "xr": xr, "pytemap": pytemap, "dx": 20, "dy": 20,
                 **{name: plate[name][::-1] for name in ("topography", "bouguer")}}
        exec((ROOT / "docs/plateflex.md").read_text().split("```")[1][len("python"):], names)
        own = self.raster(f"estimate {PLATE} --method joint --setting continental "
                          "--topography-kind elevation --crust-density 2700 "
                          "--mantle-density 3200 --surface-gravity 9.81")
        self.assert_close(names["te"].te[::-1], own["te"], 0.01)

    def test_a_packed_array_is_read_as_it_shows(self):
        values = np.arange(20.0).reshape(4, 5) * 100
        axes = {"lat": np.arange(4.0), "lon": np.arange(5.0)}
        array = xr.DataArray(values, axes, name="z", attrs={
            "units": "ft", "valid_range": np.array([0, 3000], "i2"), "crs": "EPSG:4269"})
        array.encoding = {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -1}
        array.to_netcdf("packed.nc", engine="scipy")
        with xr.open_dataarray("packed.nc", engine="scipy") as packed:
            found = pytemap.import_(input=packed)
        self.assert_close(found.z, np.where(values > 1500, np.nan, values))
        self.assertEqual(found.z.units, "ft")
        self.assertIn("NAD83", found.spatial_ref.crs_wkt)

    def test_a_result_is_an_input_until_it_is_changed_and_leaves_no_files(self):
        plate = pytemap.synthesize(te=25, size=48)
        te = pytemap.estimate(topography=plate, gravity=plate)
        pytemap.estimate(topography=plate.topography, gravity=plate, output="kept.tif")
        del plate
        gc.collect()
        self.assertIn("Spectra", pytemap.report(te=te.copy(deep=True), output="r.html").read_text())
        changed = te.copy()
        changed["te"] = changed.te.copy(data=2 * te.te.values)
        self.assert_close(pytemap.import_(input=changed, input_band="te").te, 2 * te.te)
        del te, changed
        gc.collect()
        self.assertFalse(list(pytemap._scratch.Scratch.root.iterdir()))
        self.assertFalse(self.temap("report --te kept.tif --output r.html")["warnings"])


class Tables(Case):
    def test_come_back_as_frames_and_go_in_as_frames_or_shapes(self):
        class Shapes:
            __geo_interface__ = {"type": "FeatureCollection", "features": [
                {"type": "Feature", "properties": {"name": "=Köln, \"NA\""}, "geometry": {
                    "type": "Polygon", "coordinates": [[[1, 1], [7, 1], [7, 7], [1, 1]]]}}]}

        stations = pd.DataFrame([(x, y, 10.0 + x) for x in range(9) for y in range(9)],
                                columns=["lon", "lat", "g"])
        grid = pytemap.grid(input=stations, value_field="g", spacing=30)
        table = pytemap.provinces(te=grid, provinces=Shapes(), output="p.gpkg")
        (row,) = rows_of("p.gpkg", "provinces")
        self.assertEqual((table.name[0], table.te_mean[0]), ('=Köln, "NA"', row["te_mean"]))
        self.assertAlmostEqual(table.te_mean[0], 15, delta=0.2)
        self.assertIn("POLYGON", table.geometry_wkt[0])
        self.assertEqual(list(pytemap.run("curves", te=[10, 40]).tables), ["curves", "plates"])


class Manners(Case):
    def test_bad_input_raises_one_type_in_pythons_terms(self):
        self.plate("--te 25 --size 32")
        plate = {"topography": "plate.tif", "gravity": "plate.tif"}
        for values, reason in (
                ({"min_tee": 3}, "Did you mean min_te"),
                ({"gravity": None}, "^gravity is required"),
                ({"gravity_kind": "--help"}, "^gravity_kind is '--help'"),
                ({"k0": np.nan}, "k0 is"),
                ({"gravity": np.ones((9, 9))}, "DataArray with coordinates"),
                ({"marine": "no"}, "True"),
                ({"gravity": xr.DataArray(np.ones((9, 9)))}, "no coordinates"),
                ({"k0": "\0"}, "null")):
            with self.assertRaisesRegex(pytemap.TemapError, reason):
                pytemap.estimate(**{**plate, **values})
        script = "import pytemap\ntry: pytemap.estimate\nexcept pytemap.TemapError as e: print(e)"
        said = self.call([sys.executable, "-c", script],
                         env={"PYTHONPATH": str(ROOT / "python"), "PATH": "/nowhere"}).stdout
        self.assertRegex(said, "not found.*Windows.*TEMAP_COMMAND")

    def test_progress_and_warnings_are_shown(self):
        self.plate("--te 150 --size 32")
        bar = io.StringIO()
        with contextlib.redirect_stderr(bar), self.assertWarns(pytemap.TemapWarning):
            pytemap.estimate(topography="plate.tif", gravity="plate.tif", progress=True)
        self.assertRegex(bar.getvalue(), r"\[#+ *\] +\d+%")

    def test_ctrl_c_stops_the_run_and_leaves_nothing(self):
        script = ("import pytemap\n"
                  "try: pytemap.recovery(te=25, size=512, method='joint', output='o.tif',"
                  " progress=lambda percent: print(percent, flush=True))\n"
                  "except KeyboardInterrupt: print('stopped')")
        with tempfile.TemporaryDirectory() as scratch, subprocess.Popen(
                [sys.executable, "-c", script], env={**ENVIRONMENT, "TMPDIR": scratch}, text=True,
                stdout=subprocess.PIPE,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as python:
            python.stdout.readline()
            python.send_signal(signal.SIGINT)
            self.assertEqual(python.stdout.read().split()[-1], "stopped")
            self.assertEqual(os.listdir() + os.listdir(scratch), [])

    def test_signatures_docstrings_and_stubs_are_the_commands(self):
        described = json.loads(self.call([TEMAP, "--describe"]).stdout)
        for algorithm in described["algorithms"]:
            function = getattr(pytemap, algorithm["id"])
            names = {own["name"].replace("-", "_") for own in algorithm["parameters"]}
            self.assertEqual(set(inspect.signature(function).parameters), names | {"progress"})
            self.assertTrue(all(f"\n{name} : " in function.__doc__ for name in names))
        self.assertEqual(self.call([sys.executable, ROOT / "python/write_stubs.py"]).stdout,
                         (ROOT / "python/pytemap/__init__.pyi").read_text(encoding="utf-8"))
        self.assertIn(f'version = "{described["version"]}"', (ROOT / "pyproject.toml").read_text())


class Notebook(Case):
    def test_runs_on_a_copy_that_pip_took_from_git(self):
        self.call(["git", "init", "-q", "source"])
        for words in (["add", "pyproject.toml", "python", "docs/python.md"],
                      ["commit", "-qm", "."]):
            self.call(["git", "--git-dir", Path("source/.git").resolve(), "--work-tree", ROOT, "-C",
                       ROOT, "-c", "user.name=Test", "-c", "user.email=", *words])
        self.call([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index",
                   "--no-build-isolation", "--target", "site",
                   f"git+{Path('source').resolve().as_uri()}"])
        self.assertTrue(Path("site/pytemap/__init__.pyi").exists())
        cells = json.loads((ROOT / "python/north-america.ipynb").read_bytes())["cells"]
        code = "\n".join("".join(own["source"]) for own in cells if own["cell_type"] == "code")
        self.call([sys.executable, "-c", code], env={
            **os.environ, "PYTHONPATH": "site", "MPLBACKEND": "agg", "TEMAP_COMMAND": "",
            "PATH": f"{TEMAP.parent}:{os.environ['PATH']}"})
        own = self.raster(f"estimate {DEBIAN} --region -135/-60/25/75 --spacing 30")
        self.assert_close(Raster("north-america.tif")["te"], own["te"], 0.01)
