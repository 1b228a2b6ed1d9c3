import json
import os
import re
import subprocess
from pathlib import Path
from unittest import mock

import numpy as np

from tests.loopback import served_earth
from tests.processing.test_report import Page
from tests.support import (DATA, PLATE, TEMAP, Case, Raster, box, gdal, needs_data, rows_of,
                           write_shapes)

FILES = {"te.tif", "te.qml", "provinces.gpkg", "provinces.csv", "map.pdf", "map.png",
         "report.html", "references.bib", "command.txt"}
ON_A_PLATE = f"study {PLATE} --area 4e5/9e5/4e5/9e5"


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


class Study(Case):
    def test_a_name_alone_gives_the_whole_folder(self):
        write_shapes("p.gpkg", [(box(24, 31, -30, -24), {"name": "Kaapvaal Craton"}),
                                (box(17, 24, -32, -26), {"name": "Namaqua Belt"})])
        self.enterContext(mock.patch.dict(os.environ, served_earth(self, "p.gpkg")[1]))
        found = self.temap("study --area kaapvaal,namaqua --spacing 40 --output s")
        self.assertEqual(set(contents("s")), FILES)
        te = Raster("s/te.tif")
        self.assertEqual(list(te.bands)[-2:], ["range_lower", "range_upper"])

        rows = rows_of("s/provinces.gpkg", "provinces")
        self.assertEqual([row["name"] for row in rows], ["Kaapvaal Craton", "Namaqua Belt"])
        for row, text in zip(rows, rows_of("s/provinces.csv"), strict=True):
            self.assertTrue(row["range_lower"] < row["te_median"] < row["range_upper"])
            self.assertAlmostEqual(float(text["range_upper"]), row["range_upper"], 3)

        text = Page("s/report.html").text
        order = [text.index(words) for words in (
            "The median Te is {median_te_km:.0f} km, with a range of {range_lower_km:.0f} to "
            "{range_upper_km:.0f} km".format(**found), "not a 95% confidence", "Share of area",
            "How much the assumptions matter", "2670")]
        self.assertEqual(order, sorted(order))
        self.assertIn("the geoid of eigen-6c4 (NOAA 1988)", text)
        self.assertIn("10.1029/2007GC001773", Path("s/references.bib").read_text())

        # The sizes are three times those in points.
        page = self.call("pdftohtml -xml -stdout -i -zoom 3 -noroundcoord s/map.pdf".split()).stdout
        self.assertAlmostEqual(float(re.search('<page .* width="([0-9.]+)"', page)[1]) / 3,
                               180 / 25.4 * 72, delta=1)
        self.assertGreaterEqual(min(map(float, re.findall('size="([0-9.]+)"', page))), 7 * 3)
        for words in ("Kaapvaal", "Namaqua", "30°S", "25°E", " km"):
            self.assertIn(words, page)
        self.assertGreater(gdal.Open("s/map.png").RasterXSize, 2000)

    def test_its_figures_are_those_of_estimate(self):
        self.plate("--te 25 --size 64")
        found = self.temap(f"{ON_A_PLATE} --output s")
        te, words = Raster("s/te.tif"), ON_A_PLATE.replace("study", "estimate")
        maps = {}
        for row, flags in {"bcd": "", "likelihood": "--method likelihood", "fqu": "--method fqu",
                           "other_load": "--load-depth 15", "other_k0": "--k0 2.668",
                           "heavier_crust": "--crust-density 2900"}.items():
            maps[row] = self.raster(f"{words} {flags}")
            self.assertAlmostEqual(found[f"te_{row}_km"], self.report["median_te_km"], 2, row)
        self.assert_close(te["te"], maps["bcd"]["te"])
        for end, outer in (("lower", np.minimum), ("upper", np.maximum)):
            self.assert_close(te[f"range_{end}"],
                              outer(maps["bcd"][f"te_{end}"], maps["likelihood"][f"te_{end}"]))

    def test_its_command_repeats_it_and_other_files_are_kept(self):
        self.plate("--te 25 --size 64")
        os.mkdir("it's $here")
        Path("it's $here/notes.txt").write_text("mine")
        self.temap(f"{ON_A_PLATE} --moho-depth 30 --output", "it's $here")
        first = Raster("it's $here/te.tif")["range_upper"]
        os.remove("it's $here/te.tif")
        self.call(["sh", Path("it's $here/command.txt").resolve()], cwd="/",
                  env={**os.environ, "PATH": f"{TEMAP.parent}:/usr/bin"})
        self.assert_close(Raster("it's $here/te.tif")["range_upper"], first)
        self.assertEqual(set(contents("it's $here")), FILES | {"notes.txt"})

        os.mkdir("theirs")
        Path("theirs/map.pdf").write_text("mine")
        self.refused("no study wrote it", ON_A_PLATE, output="theirs")

    def test_a_failed_or_cancelled_run_leaves_the_earlier_study_whole(self):
        self.plate("--te 25 --size 64")
        self.temap(f"{ON_A_PLATE} --output s")
        earlier = contents("s")
        self.refused("bounds on Te", f"{ON_A_PLATE} --min-te 300", output="s")
        with subprocess.Popen([TEMAP, *ON_A_PLATE.split(), "--moho-depth=20", "--output=s",
                               "--events"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
            # By then it is writing its files.
            next(line for line in run.stdout if json.loads(line).get("percent", 0) > 80)
            run.communicate(b"x")
        self.assertNotEqual(run.returncode, 0)
        self.assertEqual(contents("s"), earlier)

    def test_a_weak_plate_is_at_most_and_an_assumption_that_matters_is_named(self):
        self.plate("--te 2 --size 64")
        self.temap(f"{ON_A_PLATE} --min-wavelength 200 --output s")
        self.assertIn("The median Te is at most", Page("s/report.html").text)
        self.plate("--te 25 --size 64 --load-depth 15 --load-ratio 3")
        found = self.temap(f"{ON_A_PLATE} --output s")
        self.assertLess(found["misfit_other_load"], found["misfit_bcd"])
        first_screen = Page("s/report.html").text.split("How much the assumptions")[0]
        self.assertGreater(found["te_fqu_km"], found["range_upper_km"])
        self.assertRegex(first_screen, f"out of the range.* {found['te_fqu_km']:.0f} km with the "
                         "free-air admittance")


@needs_data
class RealStudy(Case):
    def test_india_is_strong_on_land_and_weak_at_sea(self):
        self.enterContext(mock.patch.dict(os.environ, TEMAP_DATA=str(DATA)))
        found = self.temap("study --area 68/90/6/32 --output india")
        self.assertGreater(found["median_te_land_km"], 2 * found["median_te_sea_km"])
        # Karner & Watts (1983) give 80 to 100 km for the Ganges basin.
        te = Raster("india/te.tif")
        self.assertTrue(te.at([(82, 27)], "range_lower") < 90 < te.at([(82, 27)], "range_upper"))
        self.assertIn("Dharwar", Page("india/report.html").text)
