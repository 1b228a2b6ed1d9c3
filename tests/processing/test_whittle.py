from pathlib import Path

import numpy as np

from tests.support import PLATE, Case, box, rows_of, write_raster, write_shapes

PLANE = 'LOCAL_CS["plane",UNIT["metre",1]]'


def write_plate(te, f, r, deviation, smoothness, reach, size=(140, 170), spacing=20e3):
    """A part of a periodic plate under Matérn loads, in the notation of Simons & Olhede."""
    random, count = np.random.default_rng(1), 384
    k = np.hypot(*np.meshgrid(*[2 * np.pi * np.fft.fftfreq(count, spacing)] * 2))
    density = (deviation ** 2 * smoothness ** (smoothness + 1) * 4 ** smoothness / np.pi /
               (np.pi * reach) ** (2 * smoothness) *
               (4 * smoothness / (np.pi * reach) ** 2 + k ** 2) ** (-smoothness - 1))
    top, other = (np.fft.fft2(random.normal(size=k.shape)) * np.sqrt(density) * 2 * np.pi / spacing
                  for _ in "ab")
    moho = f * 2800 / 500 * (r * top + np.sqrt(1 - r * r) * other)
    w = -(2800 * top + 500 * moho) / (3300 + 1e11 * (te * 1e3) ** 3 / 11.25 * k ** 4 / 9.79)
    for name, own in {"h": top + w, "g": 4.1925e-5 * 500 * (moho + w) * np.exp(-k * 35e3)}.items():
        values = np.fft.ifft2(own).real[:size[0], :size[1]]
        values[60:63, 30:35] = np.nan
        write_raster(f"{name}.tif", values, (0, spacing, 0, size[0] * spacing, 0, -spacing), PLANE)
    return ("--topography h.tif --topography-kind equivalent --gravity g.tif --setting continental "
            "--gravity-kind bouguer --reduction-density 2800")


class Whittle(Case):
    def test_recovers_all_six_unknowns_within_their_errors(self):
        inputs = write_plate(30, 0.7, -0.4, 400, 1.5, 50e3)
        self.temap(f"whittle {inputs} --output w.gpkg --figure w.png")
        found, = rows_of("w.gpkg", "whittle")
        for field, truth in {"te": 30, "rigidity": 2.4e23, "f": 0.7, "load_correlation": -0.4,
                             "load_amplitude": 400, "matern_smoothness": 1.5,
                             "matern_range": 50}.items():
            self.assertLess(abs(found[field] - truth), 3 * found[f"{field}_error"], field)
        self.assertLess(found["te_error"], 0.06 * 30)
        self.assert_close(found["rigidity_error"] / found["rigidity"],
                          3 * found["te_error"] / found["te"], 1e-4)
        self.assertLess(found["correlation_p_value"], 1e-6)
        self.assertEqual(found["flags"], 0)
        residuals = [row["mean_residual"] for row in rows_of("w.gpkg", "whittle_residuals")]
        self.assert_close(residuals[-3:], 2, 0.25)
        self.assertGreater(Path("w.svg").stat().st_size, 10_000)

    def test_each_polygon_gets_its_own_plate(self):
        grids = [self.plate(f"--te {te} --size 90 --matern-range 60 --seed {te}")
                 for te in (15, 40)]
        for name, band in (("h", "topography"), ("g", "bouguer")):
            write_raster(f"{name}.tif", np.hstack([own[band] for own in grids]),
                         grids[0].transform, PLANE)
        triangle = "POLYGON((0 0,1700000 0,0 1800000,0 0))"
        write_shapes("p.gpkg", [(triangle, {"name": "=weak'"}),
                                (box(1.9e6, 7e6, 0, 1.8e6), {"name": "strong"}),
                                (box(0, 1e5, 0, 1e5), {"name": "small"}),
                                (box(9e6, 1e7, 0, 1e6), {"name": "away"})], PLANE)
        inputs = ("--topography h.tif --topography-kind equivalent --gravity g.tif --gravity-kind "
                  "bouguer --reduction-density 2800 --polygons p.gpkg --output p.gpkg")
        said = self.temap(f"whittle {inputs}")["notes"]
        weak, strong, small = rows_of("p.gpkg", "whittle")
        for found, te in ((weak, 15), (strong, 40)):
            self.assertLess(abs(found["te"] - te), 3 * found["te_error"])
            self.assertLess(found["te_error"], 0.15 * te)
            self.assertGreater(found["correlation_p_value"], 0.001)
        self.assertEqual((weak["name"], small["te"]), ("=weak'", None))
        self.assert_close([weak["coverage"], strong["coverage"]], [1, 1 / 3], 0.01)
        self.assertRegex(said, "(?s)1 polygons lie off the map.*too few harmonics.*under half")
        self.temap(f"whittle {inputs} --polygons-layer shapes --threads 1")
        self.assertEqual(rows_of("p.gpkg", "whittle"), [weak, strong, small])

    def test_loads_that_it_does_not_model_fail_its_test(self):
        self.plate("--te 25 --size 96 --shallow-share 0.5")
        found = self.temap(f"whittle {PLATE} --output w.csv")
        self.assertLess(found["fit_p_value"], 0.01)
        self.assertGreaterEqual(found["flags"], 512)
        self.assertIn("reject the model", found["notes"])

    def test_refuses_bad_input(self):
        self.plate("--size 16")
        write_shapes("away.gpkg", [(box(9e6, 1e7, 0, 1e6), {})], PLANE)
        write_shapes("points.gpkg", [("POINT(1 1)", {})], PLANE)
        for reason, flags in {"enough harmonics": "", "no polygon lies": "--polygons away.gpkg",
                              "must be polygons": "--polygons points.gpkg",
                              "bounds on Te": "--min-te 300"}.items():
            self.refused(reason, f"whittle {PLATE} {flags}", output="w.gpkg")
        self.refused("needs --matern-range", "synthesize --matern-smoothness 2")
        self.refused("no fractal dimension", "synthesize --matern-range 50 --surface-dimension 2")
