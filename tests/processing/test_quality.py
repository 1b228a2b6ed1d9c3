"""Each reason to distrust a map reaches its flags, the log, the file and the report."""

import numpy as np

from tests.processing.test_real_earth import (FREE_AIR, MANTLE_SUPPORT, NEAR_TRENCH, PAIR, POOR_FIT,
                                              QUICK, write_pair)
from tests.processing.test_report import Page
from tests.support import DEBIAN, PLATE, Case, write_raster
from validation.plates import SUBMERGED, filtered

ON_BOUND, OPEN_LIMIT = 1, 16


def flagged(te, bit):
    return te["flags"].astype(int) & bit > 0


class Quality(Case):
    def assert_is_told(self, te, words):
        self.assertRegex(self.report["notes"], f"warning: .*{words}")
        self.temap("report --te out.tif --output r.html")
        for text in (self.report["summary"], te.metadata["quality"], Page("r.html").text):
            self.assertIn(words, text)

    def test_a_plate_beyond_the_search_is_on_its_bound(self):
        self.plate("--te 70 --size 128")
        for method in ("bcd", "posterior"):
            te = self.raster(f"estimate {PLATE} --step 160 --method {method} --max-te 25")
            self.assertGreater(flagged(te, ON_BOUND).mean(), 0.9, method)
        self.assert_close(flagged(te, POOR_FIT), te["fit_p_value"] < 0.001)
        self.assertTrue(flagged(te, POOR_FIT).any())
        self.assert_is_told(te, "lies on a bound")

    def test_plates_that_follow_the_model_are_seldom_flagged(self):
        self.plate("--te 30 --size 160")
        for flags in ("", "--k0 2.668", "--method likelihood"):
            te = self.raster(f"estimate {PLATE} {QUICK} {flags}")
            self.assertLess(flagged(te, POOR_FIT).mean(), 0.1, flags)
            self.assertFalse(flagged(te, MANTLE_SUPPORT | NEAR_TRENCH).any())

    def test_coherence_that_no_plate_explains_is_a_poor_fit(self):
        plate = self.plate("--te 80 --size 128")
        mirror = filtered(plate.first, lambda length: -0.1 * ((length > 120) & (length < 240)))
        write_pair(plate, plate.first, plate["free_air"] + mirror)
        te = self.raster(f"estimate {FREE_AIR} {QUICK} --short-wavelengths trust")
        self.assertGreater(flagged(te, POOR_FIT).mean(), 0.9)
        self.assert_is_told(te, "fits the data poorly")

    def test_land_that_the_mantle_holds_up(self):
        self.plate("--te 20 --size 160 --mantle-flow 1000")
        te = self.raster(f"estimate {PLATE} {QUICK}")
        self.assertGreater(flagged(te, MANTLE_SUPPORT).mean(), 0.8)
        self.assert_is_told(te, "the mantle may hold the land up")

    def test_a_long_gravity_low_at_sea_is_a_trench_and_a_round_one_is_not(self):
        plate = self.plate(f"--te 25 --size 96 {SUBMERGED}")
        y, x = 20 * np.indices(plate.first.shape)
        lows = np.exp(-((x - 500) / 60) ** 2) + np.exp(-(np.hypot(x - 1500, y - 900) / 60) ** 2)
        write_pair(plate, plate.first - 4500, plate["bouguer"] + 330 - 220 * lows)
        te = self.raster(f"estimate {PAIR} --gravity-kind bouguer {QUICK}")
        distance = np.abs(160 * np.arange(12) + 80 - 500)
        self.assertTrue(flagged(te, NEAR_TRENCH)[:, distance < 280].all())
        self.assertFalse(flagged(te, NEAR_TRENCH)[:, distance > 380].any())
        self.assert_is_told(te, "The model does not apply")

    def test_coherence_that_never_falls_leaves_the_lower_limit_open(self):
        plate = self.plate("--te 30 --size 128")
        mirror = filtered(plate.first, lambda length: -0.02 * (length < 200))
        write_pair(plate, plate.first, plate["free_air"] + mirror)
        for method in ("likelihood", "posterior"):
            te = self.raster(f"estimate {FREE_AIR} --step 160 --short-wavelengths trust "
                             f"--method {method}")
            self.assertTrue(flagged(te, OPEN_LIMIT).all() and np.all(te["te_lower"] == 1), method)

    def test_a_planet_repeats_the_warnings_of_the_tiles_that_it_reuses(self):
        words = (f"planet {DEBIAN.replace('etopo5', 'etopo20')} --region -42/-38/71/73 "
                 f"--tile-size 4000 --spacing 60 {QUICK}")
        for _ in range(2):
            te = self.raster(words)
            self.assertEqual(self.report["notes"].count("Greenland ice sheet"), 1)
        self.assertEqual(self.report["tiles_computed"], 0)
        self.assertIn("Greenland ice sheet", te.metadata["warnings"])


class LocalLimits(Case):
    def test_a_distant_moho_does_not_move_them(self):
        plate = self.plate("--te 15 --size 96")
        words = f"estimate {PLATE} --step 80 --moho-depth"
        for west, east in ((45, 12), (12, 60)):
            write_raster("moho.tif", np.where(np.indices((96, 96))[1] < 48, west, east),
                         plate.transform, plate.crs.ExportToWkt())
            own, mixed = self.raster(words, west), self.raster(words, "moho.tif")
            for band in ("te_lower", "te_upper"):
                self.assertLess(np.abs(mixed[band] / own[band] - 1)[:, :8].max(), 0.01, band)
