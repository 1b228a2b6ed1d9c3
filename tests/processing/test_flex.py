import re
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.special import kei, keip, ker

from tests.support import DATA, EIGEN, PLATE, ROOT, Case, Raster, needs_data, write_raster

PLANE = 'LOCAL_CS["plane",UNIT["metre",1]]'
FLEX = "flex --load load.tif --load-density 2800"
SLAB = 4.1925e-5


def rigidity(te):
    return 1e11 * (te * 1e3) ** 3 / 11.25


def length(te, contrast=3300):
    return (rigidity(te) / (contrast * 9.79)) ** 0.25


def kelvin(distance, mass, te, contrast=3300):
    """Under a point load (Brotchie & Silvester 1969)."""
    own = length(te, contrast)
    return mass * kei(distance / own) / (2 * np.pi * contrast * own ** 2)


def in_space(longitude, latitude):
    """On WGS 84."""
    x, y = np.radians(longitude), np.radians(latitude)
    normal = 6378137 / np.sqrt(1 - 0.00669438 * np.sin(y) ** 2)
    return np.stack([normal * np.cos(y) * np.cos(x), normal * np.cos(y) * np.sin(x),
                     normal * (1 - 0.00669438) * np.sin(y)], axis=-1)


def write(name, values, dx, dy=None):
    write_raster(name, values, (0, dx, 0, len(values) * (dy or dx), 0, -(dy or dx)), PLANE)


def point_load(shape, at, dx, dy):
    """Its distance from each node, and its mass."""
    load = np.full(shape, np.nan)
    load[at] = 1000
    write("load.tif", load, dx, dy)
    rows, columns = np.indices(shape)
    return np.hypot((rows - at[0]) * dy, (columns - at[1]) * dx), 2800 * 1000 * dx * dy


class Flex(Case):
    def assert_matches(self, found, expected, share=0.005):
        self.assert_close(found, expected, share * np.abs(expected).max())

    def test_point_load_gives_the_kelvin_function_and_does_not_wrap_round(self):
        """The second grid is much smaller than the plate's bend, and finer than it is solved on."""
        for dx, dy in ((5e3, 4e3), (300, 400)):
            distance, mass = point_load((67, 81), (2, 3), dx, dy)
            found = self.raster(f"{FLEX} --te 30")
            self.assert_matches(found["deflection"], kelvin(distance, mass, 30))
        self.assertEqual(found.units, {"deflection": "m", "gravity_change": "mGal",
                                       "bending_stress": "MPa", "rigidity": "N m"})
        self.assert_close(found["rigidity"] / rigidity(30), 1, 1e-6)

    def test_stress_is_the_kelvin_functions(self):
        distance, mass = point_load((101, 101), (50, 50), 4e3, 4e3)
        found = self.raster(f"{FLEX} --te 30")["bending_stress"]
        near = (distance > 16e3) & (distance < 60e3)
        x = distance[near] / length(30)
        hoop, radial = keip(x) / x, ker(x) - keip(x) / x
        moment = mass * 9.79 / (2 * np.pi) * (hoop + 0.25 * radial)
        self.assert_matches(found[near], -6 * moment / 30e3 ** 2 / 1e6, 0.01)

    def test_distances_are_true_on_any_map(self):
        load = np.zeros((80, 160))
        load[20, 100] = 1000
        write_raster("load.tif", load, (170, 0.125, 0, 70, 0, -0.1))
        centre = (170 + 100.5 * 0.125, 70 - 20.5 * 0.1)
        mass = 2800e3 * np.prod([np.linalg.norm(in_space(*(centre + half)) -
                                                in_space(*(centre - half)))
                                 for half in np.diag([0.0625, 0.05])])
        for flags in ("", "--projection mercator --spacing 6"):
            found = self.raster(f"{FLEX} --te 60 {flags}")
            # Chords are within 0.03% of arcs, as far as the plate bends.
            distance = np.linalg.norm(in_space(*found.nodes()) - in_space(*centre), axis=-1)
            self.assert_matches(found["deflection"], kelvin(distance, mass, 60))

    def test_variable_plate_matches_finite_differences(self):
        count, step = 110, 7e3
        y, x = (np.indices((count, count)) - count / 2) * step
        te = 14 + 6 * np.tanh((x + y / 2) / 6e4)
        load = 2000 * np.exp(-(x ** 2 + (y - 2e4) ** 2) / 4e4 ** 2)
        write("te.tif", te, step)
        write("load.tif", load, step)
        one = sparse.identity(count)
        first, second = (sparse.diags(weights, range(-2, 3), (count, count)) / 12 for weights in
                         (np.array([1, -8, 0, 8, -1]) / step,
                          np.array([-1, 16, -30, 16, -1]) / step ** 2))
        xx, yy, xy = sparse.kron(one, second), sparse.kron(second, one), sparse.kron(first, first)
        d = sparse.diags(rigidity(te).ravel() / 9.79)
        plate = xx @ d @ (xx + yy / 4) + yy @ d @ (yy + xx / 4) + 1.5 * xy @ d @ xy
        expected = spsolve((plate + 3300 * sparse.identity(count ** 2)).tocsc(),
                           -2800 * load.ravel())
        self.assert_matches(self.raster(f"{FLEX} --te te.tif")["deflection"].ravel(), expected)

    def test_the_moment_is_continuous_across_a_jump_and_a_strip_of_no_strength_converges(self):
        x = np.tile(np.arange(100) - 49.5, (120, 1))
        write("load.tif", 1000 * np.exp(-((x + 4) / 8) ** 2), 5e3)
        te = np.where(x < 0, 10.0, 40.0)
        write("te.tif", te, 5e3)
        found = self.raster(f"{FLEX} --te te.tif")
        moment = (found["bending_stress"] * te ** 2)[60, 47:53]
        # Along a line load, its second difference is the force that is left on each node.
        left = 6 * 9.79 * (2800 * 1000 * np.exp(-((x + 4) / 8) ** 2) + 3300 * found.first)
        self.assert_close(np.diff(moment, 2), left[60, 48:52] * 5e3 ** 2 / 1e12,
                          0.03 * np.abs(moment).max())
        write("te.tif", np.where(np.abs(x) < 4, 0, te), 5e3)
        self.assertLess(self.raster(f"{FLEX} --te te.tif").first.min(), -500)

    def test_a_load_amid_no_data_keeps_its_mass_on_a_coarse_grid(self):
        point_load((200, 200), (93, 107), 2e3, 2e3)
        found = self.raster(f"{FLEX} --te 0 --spacing 40")
        self.assert_close(found.first.sum() * 20 ** 2 * 3300 / 2800, -1000, 10)

    def test_water_fills_only_below_sea_level(self):
        distance, mass = point_load((41, 41), (20, 20), 2e3, 2e3)
        for flags, expected in {
            "water --topography 5000": kelvin(distance, mass, 30),
            "water --topography -5000": kelvin(distance, mass * 1770 / 2800, 30, 2270),
            "sediment --infill-density 2300": kelvin(distance, mass, 30, 1000),
        }.items():
            self.assert_matches(self.raster(f"{FLEX} --te 30 --infill {flags}").first, expected)

        # With no strength, each column floats by itself.
        write("load.tif", np.tile([-2000.0, -500, 500], (4, 1)), 1e4)
        write("ground.tif", np.tile([100.0, 100, -3000], (4, 1)), 1e4)
        found = self.raster(f"{FLEX} --te 0 --infill water --topography ground.tif").first[0]
        self.assert_close(found, [(2800 * 2000 - 1030 * 1900) / 2270, 2800 * 500 / 3300,
                                  -1770 * 500 / 2270], 0.5)
        ice = self.raster("flex --load load.tif --load-density 917 --te 0 --infill water "
                          "--topography ground.tif").first[0]
        self.assert_close(ice[2], 0, 0.5)

    def test_gravity_follows_the_admittance(self):
        k = 2 * np.pi / 300e3
        wave = np.tile(500 * np.cos(k * 1e4 * np.arange(240)), (160, 1))
        write("load.tif", wave, 1e4)
        found = self.raster(f"{FLEX} --te 20 --moho-depth 30 --gravity-height 5")
        bend = -2800 / (3300 + rigidity(20) * k ** 4 / 9.79)
        gain = SLAB * np.exp(-k * 5e3) * (2800 * (1 + bend) + 500 * bend * np.exp(-k * 30e3))
        self.assert_matches(found["gravity_change"][80, 90:150], gain * wave[80, 90:150])

    def test_a_load_beyond_the_region_counts(self):
        distance, mass = point_load((60, 60), (30, 5), 5e3, 5e3)
        found = self.raster(f"{FLEX} --te 30 --region 100000/300000/0/300000")
        self.assert_matches(found.first, kelvin(distance, mass, 30)[:, 20:])

    def test_a_result_gives_its_limits_and_its_modulus(self):
        self.plate("--te 25 --size 48")
        self.raster(f"estimate {PLATE} --youngs-modulus 70 --max-te 80", output="te.tif")
        point_load((48, 48), (20, 25), 20e3, 20e3)
        found = self.raster(f"{FLEX} --te te.tif")
        self.assertIn("Taking --youngs-modulus 70", self.report["notes"])
        for band in ("te_lower", "te_upper"):
            own = self.raster(f"{FLEX} --te te.tif --te-band {band}")
            self.assert_close(found[f"deflection_{band}"], own["deflection"])
        self.assertLess(found["deflection_te_lower"].min(), found["deflection"].min())
        self.assertLess(found["deflection"].min(), found["deflection_te_upper"].min())
        self.refused("must be a Te", f"{FLEX} --te te.tif --te-band noise")

    def test_refuses_bad_input(self):
        write("load.tif", np.ones((8, 8)), 1e4)
        write("zero.tif", np.zeros((8, 8)), 1e4)
        write("gaps.tif", np.where(np.eye(8), -9999, 1), 1e4)
        write("metres.tif", np.full((8, 8), 30e3), 1e4)
        write_raster("away.tif", np.ones((8, 8)), (9e6, 1e4, 0, 0, 0, -1e4), PLANE)
        for reason, flags in {
            "must be 0 to 1000": f"{FLEX} --te -5",
            "neither a number": f"{FLEX} --te none.tif",
            "--te-unit m": f"{FLEX} --te metres.tif",
            "no data where the load is": f"{FLEX} --te away.tif",
            "are for a raster": f"{FLEX} --te 9 --infill water --topography 4 --topography-unit km",
            "above the load": f"{FLEX} --te 9 --infill water --topography -4500 --moho-depth 3",
            "add --infill water": f"{FLEX} --te 9 --topography 0",
            "needs --infill sediment": f"{FLEX} --te 9 --infill-density 2400",
            "lighter than the mantle": f"{FLEX} --te 9 --infill sediment --infill-density 3500",
            "100 to 6000": "flex --te 9 --load load.tif --load-density 2.8",
            "load-density": "flex --te 9 --load load.tif",
            "zero or missing": "flex --te 9 --load zero.tif --load-density 917",
            "--load-nodata -9999": "flex --te 9 --load gaps.tif --load-density 917",
        }.items():
            with self.subTest(reason):
                self.refused(reason, flags)


@needs_data
class Greenland(Case):
    def test_the_manuals_commands_raise_it_by_the_mass_of_its_ice(self):
        Path("relief.nc").symlink_to(EIGEN[1])
        Path("gravity.nc").symlink_to(EIGEN[3])
        Path("bedmachine.tif").symlink_to(DATA / "earth/bedmachine_greenland_3km.tif")
        page = (ROOT / "docs/flex.md").read_text("utf-8").split("## Greenland")[1]
        for words in re.findall(r"^    temap (.*)", page.replace("\\\n", ""), re.MULTILINE):
            self.temap(words, "--spacing", 40)
        rise = Raster("rebound.tif")["deflection"]
        self.assert_close(rise.max(), 880, 30)
        # 2.97 million km³ of ice on the map. The sea gives back a few per cent of its weight.
        self.assert_close(rise.sum() * 40e3 ** 2 * 3300 / (2.97e15 * 917), 1, 0.05)
