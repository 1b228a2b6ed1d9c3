import re
from pathlib import Path

import numpy as np
from scipy import ndimage

from tests.support import (BUILD, DATA, Case, box, needs_data, rows_of, write_raster,
                           write_shapes)

SHELL = "--topography shell.tif --gravity shell.tif"
MARS = "IAU_2015:49900"
RADIUS, GM = 3389.5e3, 4.282837e13
PLANETS = DATA / "planets"


def turned(values):
    """A quarter turn about the axis through 0°, 0°, which takes the poles to the equator."""
    rows = len(values)
    lat, lon = np.radians(np.array([90, -180])[:, None, None] + np.array([-1, 1])[:, None, None]
                          * (np.indices(values.shape) + 0.5) * 180 / rows)
    x, y, z = np.cos(lat) * np.cos(lon), np.sin(lat), -np.cos(lat) * np.sin(lon)
    torus = np.vstack([values, np.roll(values[::-1], rows, axis=1)])
    return ndimage.map_coordinates(torus, [np.arccos(z) * rows / np.pi - 0.5, (
        np.arctan2(y, x) + np.pi) * rows / np.pi - 0.5], order=5, mode="grid-wrap")


def model(highest=60):
    """Rigid relief of 2900 kg/m³, too low for its amplitude to count: l, m, shape, potential."""
    random = np.random.default_rng(1)
    rows = []
    for degree in range(1, highest + 1):
        for order in range(degree + 1):
            shape = 100 * degree**-1.5 * random.normal(size=2) * [1, order > 0]
            potential = 4 * np.pi * 6.67259e-11 * 2900 * RADIUS**2 / GM / (2 * degree + 1) * shape
            rows.append((degree, order, *shape, *potential))
    return np.array(rows)


def write_shape(path, rows, mean=RADIUS, factor=1):
    np.savetxt(path, [(0, 0, mean, 0), *np.column_stack([rows[:, :2], factor * rows[:, 2:4]])],
               "%4d %4d %.9e %.9e")


def write_gravity(path, rows, errors=0, radius=RADIUS, gm=GM):
    highest = int(rows[-1, 0])
    np.savetxt(path, np.column_stack([rows[:, [0, 1, 4, 5]], np.full((len(rows), 2), errors)]),
               "%5d,%5d,%.9E,%.9E,%.3E,%.3E", comments="",
               header=f"{radius / 1e3}, {gm / 1e9}, 0, {highest}, {highest}, 1, 0, 0")


class Shell(Case):
    def test_reads_a_synthetic_mars_from_either_gravity_with_every_method(self):
        self.raster("synthesize --body mars --degree 60 --te 60", output="shell.tif")
        linear = self.raster(f"shell {SHELL} --gravity-kind bouguer --method likelihood")
        te = self.raster(f"shell {SHELL} --method likelihood")
        self.assertLess(np.median(np.abs(te["te"] / linear["te"] - 1)), 0.01)
        self.assertIn("Mars", te.crs.GetName())
        self.assertEqual(te.transform, (-180, 3, 0, 90, 0, -3))
        # One shell's median scatters by 5%, and the default method reads some 10% low.
        for method in ("bcd", "fqu", "joint", "likelihood", "posterior"):
            own = self.raster(f"shell {SHELL} --method {method} --step 900")
            self.assertAlmostEqual(np.median(own["te"]) / 60, 1, delta=0.2, msg=method)

    def test_turning_the_inputs_turns_the_map(self):
        shell = self.raster("synthesize --body mars --degree 45 --te 80", output="shell.tif")
        for name in ("topography", "bouguer"):
            write_raster(f"{name}.tif", turned(shell[name]), shell.transform, MARS)
        flags = "--gravity-kind bouguer --reduction-density 2900 --topography-datum geoid"
        for method in ("bcd", "posterior"):
            te, other = (self.raster(f"shell {inputs} {flags} --method {method}")["te"] for inputs
                         in (SHELL, "--topography topography.tif --gravity bouguer.tif"))
            self.assertLess(np.median(np.abs(other / turned(te) - 1)), 0.03, method)

    def test_a_result_serves_the_later_steps(self):
        self.raster("synthesize --body moon --degree 36 --te 30", output="shell.tif")
        te = self.raster(f"shell {SHELL} --moho-depth 34", output="te.tif")
        inspected = self.call([BUILD / "bin/inspect_result", "te.tif", 177.5, -87.5]).stdout.split()
        self.assertAlmostEqual(float(inspected[0]), te["te"][-1, -1], 2)
        write_shapes("p.gpkg", [(box(0, 40, 0, 30), {"name": "Mare"})], "IAU_2015:30100")
        self.temap("provinces --te te.tif --provinces p.gpkg --output p.csv")
        self.assertAlmostEqual(float(rows_of("p.csv")[0]["te_mean"]), te["te"][12:18, 36:44].mean(),
                               delta=0.3)
        self.raster("compare --te te.tif --other shell.tif#topography")
        self.assertFalse(self.temap("report --te te.tif --output r.html")["warnings"])
        page = Path("r.html").read_text(encoding="utf-8")
        self.assertRegex(page, "shell for the Moon.*2550 kg")
        self.assertNotIn("sea level", page)
        self.raster("recovery --body moon --degree 24 --te 30 --plates 2")
        self.refused("one Te|uniform", "synthesize --body mars --te ellipse")


class Coefficients(Case):
    FILES = "--topography shape.txt --gravity gravity.tab --rotation-period 0"

    def admittance(self, flags=""):
        self.report = self.temap(
            f"cap {self.FILES} --relief shape --load-ratio 0 --output c.csv {flags}")
        return np.array([float(row["admittance"]) for row in rows_of("c-spectra.csv")])

    def test_every_form_gives_the_admittance_of_rigid_relief(self):
        rows = model()
        write_shape("shape.txt", rows)
        write_gravity("gravity.tab", rows)
        degrees = np.arange(3, 61)
        rigid = 4e8 * np.pi * 6.67259e-11 * 2900 * (degrees + 1) / (2 * degrees + 1)
        self.assert_close(self.admittance(), rigid, 0.01)
        self.raster("import --input shape.txt", output="shape.tif")
        self.assertAlmostEqual(self.report["mean"], 0, delta=300)

        Path("gravity.tab").write_text(f"C a note\nPOTFIELD 60 60  0 {GM} {RADIUS} 1.0\n" + "".join(
            f"RECOEF  {row[0]:3.0f}{row[1]:3.0f}   {row[4]:21.14e}{row[5]:21.14e}\n"
            for row in rows))
        write_shape("km.txt", rows, RADIUS / 1e3, 1e-3)
        Path("shape.txt").write_text("3389.5, 1, 0, 60, 60, 2, 0, 0\n"
                                     + re.sub(r"(?<=\d) +", ", ", Path("km.txt").read_text()))
        self.assert_close(self.admittance(), rigid, 0.01)
        Path("shape.tif").replace("shape.txt")
        self.assert_close(self.admittance("--topography-datum sphere"), rigid, 0.01)

    def test_noise_is_found_by_the_errors_or_by_the_correlation(self):
        rows = model()
        write_shape("shape.txt", rows)
        at_40 = np.sqrt(np.mean(rows[rows[:, 0] == 40, 4:] ** 2))
        write_gravity("gravity.tab", rows, at_40)
        self.admittance()
        self.assertAlmostEqual(self.report["highest_degree"], 40, delta=2)
        direct = self.admittance()
        self.raster("import --input gravity.tab", output="gravity.tif")
        Path("gravity.tif").replace("gravity.tab")
        self.assert_close(self.admittance(), direct, 0.01)
        noisy = rows[:, 0] > 45
        rows[noisy, 4:] = np.random.default_rng(2).permutation(rows[noisy, 4:])
        write_gravity("gravity.tab", rows)
        self.admittance()
        self.assertAlmostEqual(self.report["highest_degree"], 44, delta=2)
        self.admittance("--max-degree 55")
        self.assertIn("goes further", self.report["warnings"][0])

    def test_bad_files_are_refused_with_the_cause(self):
        rows = model()
        degree, order = rows[:, :1], rows[:, 1:2]
        write_gravity("gravity.tab", rows)
        for reason, shape, mean, factor in (
                ("orthonormal", rows, RADIUS * np.sqrt(4 * np.pi), np.sqrt(4 * np.pi)),
                ("Schmidt", rows, RADIUS, np.sqrt(2 * degree + 1)),
                ("not normalised", rows, RADIUS, degree**-order),
                ("Condon-Shortley", rows, RADIUS, (-1)**order),
                ("other way", rows, RADIUS, [1, -1]),
                ("degree 7 .* 0 orders", rows[rows[:, 0] != 7], RADIUS, 1),
                ("no mean radius", rows, 0, 1), ("of Venus, and not of Mars", rows, 6051.8e3, 1)):
            write_shape("shape.txt", shape, mean, factor)
            self.refused(reason, f"shell {self.FILES}")
        write_shape("shape.txt", rows)
        self.refused("of Mars, and not of the Moon", f"shell --body moon {self.FILES}")
        self.refused("swapped", "shell --topography gravity.tab --gravity shape.txt")
        write_raster("earth.tif", np.ones((90, 180)), (-180, 2, 0, 90, 0, -2))
        self.refused("of the Earth.*--topography-crs",
                     "shell --topography earth.tif --gravity gravity.tab")
        write_raster("half.tif", np.random.default_rng(1).normal(size=(90, 90)),
                     (0, 2, 0, 90, 0, -2), MARS)
        self.refused("covers only 5.%", "shell --topography half.tif --gravity gravity.tab")
        write_gravity("gravity.tab", rows, gm=2 * GM)
        self.refused("GM of", f"shell {self.FILES}")


class Cap(Case):
    def test_a_grid_from_0_to_360_has_no_gap_at_its_seam(self):
        shell = self.raster("synthesize --body mars --degree 180 --te 70", output="shell.tif")
        write_raster("east.tif", np.roll(shell["topography"], 360, axis=1),
                     (0, *shell.transform[1:]), MARS)
        Path("p.csv").write_text("lon,lat\n180,0\n")
        found = []
        for name in ("shell", "east"):
            report = self.temap(f"cap --topography {name}.tif --topography-datum geoid --gravity "
                                "shell.tif --places p.csv --load-ratio 0 --output c.csv")
            self.assertNotIn("lacks", str(report["warnings"]))
            found.append([float(row["admittance"]) for row in rows_of("c-spectra.csv")])
        self.assert_close(np.divide(*found), 1, 0.01)

    def test_finds_the_shell_under_a_surface_load(self):
        self.raster("synthesize --body mars --degree 60 --te 70 --load-ratio 0 "
                    "--crust-density 3100", output="shell.tif")
        write_shapes("p.gpkg",
                     [("POINT(-130 20)", {"name": "Mons"}), ("POINT(0 90)", {"name": ""})],
                     MARS)
        self.temap(f"cap {SHELL} --places p.gpkg --cap-radius 35 --load-ratio 0 "
                   "--crust-density 3100 --output c.gpkg --figure c.png")
        places = rows_of("c.gpkg", "estimates")
        self.assertEqual([own["name"] for own in places], ["Mons", "0.00°E 90.00°N"])
        for own in places:
            self.assertTrue(55 < own["te_lower"] < 70 < own["te_upper"] < 90, own)
            self.assertTrue(own["load_density_lower"] < 3100 < own["load_density_upper"], own)
        self.assertTrue(Path("c-2.svg").exists())
        self.refused("larger --cap-radius", f"cap {SHELL} --points 0/0 --cap-radius 3",
                     output="c.csv")


@needs_data
class RealPlanets(Case):
    def test_global_admittances_are_the_published_files(self):
        for shape, gravity, degree, admittance, correlation in (
                ("MarsTopo120.shape", "gmm3_120_sha.tab", 50, 123.1, 0.834),
                ("VenusTopo180.txt", "shgj180u.a01", 30, 30.7, 0.765),
                ("gtmes_150v05_sha.tab", "jgmess_160a_sha.tab", 10, 29.9, 0.535)):
            self.temap("cap --relief shape --load-ratio 0 --max-degree 60 --output c.csv",
                       "--topography",
                       PLANETS / shape, "--gravity", PLANETS / gravity)
            row = rows_of("c-spectra.csv")[degree - 3]
            self.assertAlmostEqual(float(row["admittance"]) / admittance, 1, delta=0.005)
            self.assertAlmostEqual(float(row["correlation"]) / correlation, 1, delta=0.005)
