"""--area: what it takes, and that every figure is of the area alone."""

import json
from pathlib import Path

import numpy as np

from tests.processing.test_report import Page
from tests.support import DEBIAN, PLATE, Case, Raster, box, rows_of, write_raster, write_shapes

COARSE = f"estimate {DEBIAN.replace('etopo5', 'etopo20')} --spacing 60 --limits chi-squared"


class Areas(Case):
    def te_of_longitude_and_latitude(self):
        """Whole degrees tell which cells a figure came from."""
        latitude, longitude = np.mgrid[89.75:-90:-0.5, 0.25:360:0.5]
        write_raster("east.tif", longitude, (0, 0.5, 0, 90, 0, -0.5))
        write_raster("north.tif", latitude + 90, (0, 0.5, 0, 90, 0, -0.5))

    def median(self, grid, area, *more):
        return self.temap(f"report --te {grid}.tif --output r.html --area", area,
                          *more)["median_te_km"]

    def test_the_median_is_weighted_by_true_area_across_180_and_round_a_pole(self):
        self.te_of_longitude_and_latitude()
        self.assertAlmostEqual(self.median("east", "160/-140/-10/10"), 190, delta=0.5)
        # Half of a zone's area lies south of the latitude whose sine is the mean of its edges'.
        for area, south, north in (("0/40/0/80", 0, 80), ("-180/180/-90/-50", -90, -50)):
            half = np.degrees(np.arcsin(np.sin(np.radians([south, north])).mean()))
            self.assertAlmostEqual(self.median("north", area), half + 90, delta=0.5)

    def test_names_are_found_in_any_case_and_without_accents(self):
        self.te_of_longitude_and_latitude()
        write_shapes("p.gpkg", [(box(west, west + 4, 0, 4), {"name": name, "prov_group": group})
                                for west, name, group in ((10, "São Francisco Craton", ""),
                                                          (20, "Kırşehir Block", ""),
                                                          (30, "Kasai Block", "Congo Craton"),
                                                          (34, "Angola Block", "Congo Craton"),
                                                          (40, "Angola Basin", ""))])
        for name, middle in (("SAO FRANCISCO craton", 12), ("kirsehir", 22), ("Congo", 34),
                             ("kasai, angola block, angola basin", 36)):
            self.assertAlmostEqual(self.median("east", name, "--provinces", "p.gpkg"), middle,
                                   delta=0.5)
        words = "report --te east.tif --provinces p.gpkg --area"
        self.refused('nearest names are "Kasai Block"', words, "kassai", output="r.html")
        self.refused('any of "Angola Basin", "Angola Block"', words, "angola", output="r.html")

    def test_estimate_report_and_provinces_give_one_median(self):
        write_shapes("p.gpkg", [("POLYGON((68 8,90 12,78 32,68 8))", {"name": "Triangle"})])
        te = self.raster(f"{COARSE} --area p.gpkg --margin 600", output="te.tif")
        found = self.report
        self.assertEqual((found["area"], te.metadata["temap_format_version"]), ("Triangle", "3"))
        self.temap("provinces --te te.tif --provinces p.gpkg --output p.csv")
        for other in (self.temap("report --te te.tif --output r.html")["median_te_km"],
                      float(rows_of("p.csv")[0]["te_median"])):
            self.assertAlmostEqual(other / found["median_te_km"], 1, 3)
        self.assertIn(f"median Te is {found['median_te_km']:.0f} km", Page("r.html").text)

        x, y = te.nodes()
        inside = (y > 8 + (x - 68) * 4 / 22) & (y < 8 + (x - 68) * 2.4) & (y < 32 - (x - 78) / 0.6)
        # Cells on the outline count here as whole or not at all.
        self.assertAlmostEqual(np.median(te["te"][inside]) / found["median_te_km"], 1, delta=0.03)
        self.assertLess(found["median_te_sea_km"], found["median_te_km"])
        self.assertLess(found["median_te_km"], found["median_te_land_km"])

    def test_the_margin_may_pass_a_pole_or_180(self):
        for area, place in (("-60/60/75/85", (0, 80)), ("170/-170/-25/-10", (-179, -17))):
            te = self.raster(f"{COARSE} --margin 1000 --area", area)
            self.assertTrue(np.isfinite(te.at([place])[0]))
            self.assertEqual(self.report["share_near_edge"], 0)
        self.refused("too large for one plane", COARSE, "--area", "-180/180/-60/60")

    def test_an_area_of_a_plain_grid_is_in_its_own_coordinates(self):
        self.plate("--te 25 --size 96")
        whole = self.raster(f"estimate {PLATE} --max-wavelength 1500", output="whole.tif")
        part = self.raster(f"estimate {PLATE} --max-wavelength 1500 --area 6e5/1e6/8e5/12e5")
        x, y = whole.nodes(whole.crs)
        inside = whole["te"][(abs(x - 8e5) < 2e5) & (abs(y - 1e6) < 2e5)]
        self.assertAlmostEqual(self.report["median_te_km"], np.median(inside), delta=0.05)
        self.assertLess(part.first.size, whole.first.size / 4)
        self.refused("lies outside", f"estimate {PLATE} --area 5e6/6e6/0/1e6")

    def test_compare_keeps_to_the_area(self):
        self.te_of_longitude_and_latitude()
        Path("a.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [
            [[20, -5], [40, -5], [40, 5], [20, 5], [20, -5]]]}))
        found = self.temap("compare --te east.tif --other north.tif --other-is-te --area a.geojson "
                           "--output d.tif")
        self.assertAlmostEqual(found["median_difference_km"], 30 - 90, delta=0.5)
        self.assertAlmostEqual(Raster("d.tif").at([(30.1, 0.1)], "difference")[0], -60, 3)
