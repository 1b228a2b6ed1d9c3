from pathlib import Path

import numpy as np

from tests.support import EIGEN, PLATE, Case, Raster, needs_data, write_raster

CONVOLVE = "convolution --step 200"
OWN = ("--topography h.tif --topography-kind equivalent --input-crs m --setting continental")
GRAVITY = "--gravity g.tif --gravity-kind bouguer --reduction-density 2800"


def bent(te, shape=(97, 113), spacing=(15e3, 18e3), depth=15e3):
    """Writes a part of a periodic plate, which has a sheet of rock within its crust."""
    random = np.random.default_rng(1)
    k = np.hypot(*np.meshgrid(*(2 * np.pi * np.fft.fftfreq(256, step) for step in spacing[::-1])))
    k[0, 0] = np.inf
    top, sheet = (np.fft.fft2(random.normal(size=k.shape)) * 2e-5 * k ** -1.5 for _ in "ab")
    k[0, 0] = 0
    w = -2800 * (top + sheet) / (3300 + 1e11 * (te * 1e3) ** 3 / 11.25 * k ** 4 / 9.79)
    gravity = 4.1925e-5 * (500 * w * np.exp(-k * 35e3) + 2800 * sheet * np.exp(-k * depth))
    grids = {name: np.fft.ifft2(own).real[:shape[0], :shape[1]] for name, own in
             {"h": top + w, "g": gravity, "sheet": sheet, "moho": -w / 1e3}.items()}
    grids["moho"] += 35
    grids["moho"][40:54, 50:61] = np.nan
    for name, values in grids.items():
        write_raster(f"{name}.tif", values, (0, spacing[1], 0, 0, 0, -spacing[0]), None)


class Convolution(Case):
    def test_recovers_surface_loaded_plates(self):
        for te in (8, 25, 60):
            self.plate(f"--te {te} --load-ratio 0 --size 150 --rows 131")
            found = self.raster(f"{CONVOLVE} {PLATE}")
            sound = found["flags"] == 0
            self.assertGreater(sound.mean(), 0.4)
            self.assert_close(np.mean(found["te"][sound]) / te, 1, 0.05)
            self.assertTrue(np.all(found["te_lower"] <= found["te"]))
            self.assertTrue(np.all(found["te"] <= found["te_upper"]))
        self.assertEqual(found.units["misfit"], "mGal")
        self.assertTrue(Path("out.qml").exists())

    def test_a_known_load_mends_the_fit_to_gravity_and_to_a_moho(self):
        bent(20)
        known = "--internal-load sheet.tif --load-depth 15"
        for fitted in (GRAVITY, "--moho-observed moho.tif"):
            found = self.raster(f"{CONVOLVE} {OWN} {fitted} {known}")
            self.assert_close(np.nanmedian(found["te"]) / 20, 1, 0.02)
        self.assertEqual(found.units["misfit"], "km")
        self.assertEqual(found["flags"][np.isnan(found["te"])].tolist(), [4])
        self.temap("report --te out.tif --output report.html")
        self.assertIn("best fits the observed Moho", Path("report.html").read_text("utf-8"))

    def test_an_unknown_load_lowers_te_and_is_measured_and_flagged(self):
        self.plate("--te 25 --load-ratio 0.5 --size 128")
        found = self.raster(f"{CONVOLVE} {PLATE}")
        self.assertLess(np.median(found["te"]), 18)
        self.assert_close(np.median(found["load_ratio"]), 0.5 / 1.5, 0.05)
        self.assert_close(found["flags"] >= 512, found["load_ratio"] > 0.4 / 1.4)
        self.assertRegex(self.report["notes"], "warning: .* loads that were not given")

    def test_a_small_unknown_load_is_not_flagged_but_the_limits_allow_for_it(self):
        self.plate("--te 10 --load-ratio 0.2 --size 128")
        found = self.raster(f"{CONVOLVE} {PLATE}")
        self.assertLess(np.median(found["te"]), 9)
        self.assertGreater(np.mean(found["te_upper"] > 10), 0.9)
        self.assertLess(np.mean(found["flags"] >= 512), 0.1)

    def test_limits_hold_under_noise(self):
        self.plate("--te 15 --load-ratio 0 --unexpressed-ratio 0.3 --size 300")
        found = self.raster(f"convolution {PLATE} --window 400 --step 400")
        # Of 225 windows, so that chance moves it by about 0.015.
        self.assert_close(np.mean((found["te_lower"] < 15) & (15 < found["te_upper"])), 0.94, 0.05)

    def test_refuses_bad_input(self):
        bent(20)
        write_raster("flat.tif", np.full((97, 113), 35.0), Raster("h.tif").transform, None)
        for reason, flags in {
            "either --gravity or": "",
            "give either": f"{GRAVITY} --moho-observed moho.tif",
            "Moho is flat": "--moho-observed flat.tif",
            "--moho-observed-sign": "--moho-observed moho.tif --moho-observed-sign reverse",
            "does not fit": f"{GRAVITY} --window 5000",
            "needs 6 a side": f"{GRAVITY} --window 50",
            "needs --internal-load": f"{GRAVITY} --internal-load-density 100",
            "no thickness": f"{GRAVITY} --internal-load sheet.tif --internal-load-unit km",
            "mantle": f"{GRAVITY} --mantle-density 2000",
        }.items():
            with self.subTest(reason):
                self.refused(reason, f"convolution {OWN} {flags}")


@needs_data
class Hawaii(Case):
    def test_the_islands_have_the_published_te_and_no_flags(self):
        found = self.raster("convolution --region -172/-146/11/31", *EIGEN)
        islands = [(-155.5, 19.6), (-156.3, 20.8), (-158, 21.5)]
        self.assert_close(found.at(islands), 32.5, 7.5)
        self.assertFalse(found.at(islands, "flags").any())
